// The controls, and what they have chosen.

// The colours of the charts. Mixed with the text's colour, they suit a light page and a dark one.
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#aa3377", "currentColor"];
const MOST_BUTTONS = 12; // a control with more values is a menu

/** @param {Axis} axis @param {number} value */
function lineStyle(axis, value) {
  const baseline = axis.values.indexOf("none");
  if (value === baseline) return { color: "#888", dashes: "5 4" };
  const i = baseline !== NONE && value > baseline ? value - 1 : value;
  return { color: `color-mix(in srgb, ${COLORS[i % COLORS.length]} 85%, currentColor)`, dashes: i < COLORS.length ? "none" : "2 3" };
}

/** A row of radio buttons, or a menu. @param {Axis} axis @param {string} group @param {boolean} colored @param {(value: number) => void} choose */
function newControl(axis, group, colored, choose) {
  const name = html("span", { class: "name" }, axis.name);
  if (axis.values.length > MOST_BUTTONS) {
    const menu = html("select", {}, ...axis.values.map((value) => html("option", {}, value)));
    menu.addEventListener("change", () => choose(menu.selectedIndex));
    return {
      element: html("label", { class: "control" }, name, menu),
      set: (/** @type {number} */ value) => void (menu.selectedIndex = value),
    };
  }
  const buttons = axis.values.map(() => html("input", { type: "radio", name: group }));
  const labels = buttons.map((button, value) => {
    button.addEventListener("change", () => choose(value));
    const key = colored ? [html("i", { class: "key", style: `border-color: ${lineStyle(axis, value).color}` })] : [];
    return html("label", { class: "choice" }, button, ...key, axis.values[value]);
  });
  return {
    element: html("div", { class: "control", role: "radiogroup", "aria-label": axis.name }, name, ...labels),
    set: (/** @type {number} */ value) => void (buttons[value].checked = true),
  };
}

/** @param {View} view @param {HTMLElement} root */
function start(view, root) {
  let instance = view.instances[0];
  let current = instance.methods[instance.best];
  let before = instance.methods[instance.plain]; // changes are marked against this method's tree
  let settled = current; // the method at the start of the next move
  let stop = Math.max(current.stop, 0);
  const sliding = view.slider.values.length >= 2;

  const tooltip = newTooltip(root);
  let network = newNetwork(instance, tooltip);
  const curve = newCurve(view.slider, tooltip, (method, to, done) => move(method, to, done));
  const slider = html("input", { type: "range", min: 0, max: view.slider.values.length - 1, step: 1, "aria-label": view.slider.name });
  const pin = html("input", { type: "checkbox" });
  const [position, cost, gap, change, remark, pipeline, shading] = [
    "position",
    "cost",
    "gap",
    "change",
    "remark",
    "pipeline",
    "shading",
  ].map((name) => html("span", { class: name }));

  /** The method that is nearest to some choices and to the slider's stop. It keeps the choice on one control if any does. @param {number[]} choices @param {number} kept */
  function nearest(choices, kept = NONE) {
    const stops = view.slider.values.length;
    return least(instance.methods, (method) => {
      const differences = method.choices.reduce((sum, value, i) => sum + (value === choices[i] ? 0 : i === kept ? choices.length : 1), 0);
      return differences * stops + (method.stop === NONE ? 0.5 : Math.abs(method.stop - stop));
    });
  }
  const withChoice = (/** @type {number} */ control, /** @type {number} */ value) =>
    nearest(
      current.choices.map((old, i) => (i === control ? value : old)),
      control,
    );

  /** @param {Method} method @param {number} to @param {boolean} done is false during a drag */
  function move(method, to, done) {
    if (!pin.checked && method !== current) before = settled;
    [current, stop] = [method, method.stop === NONE ? to : method.stop];
    if (done) settled = current;
    draw();
  }

  const controls = view.controls.map((axis, i) =>
    newControl(axis, `control${i}`, i === 0 && sliding, (value) => move(withChoice(i, value), stop, true)),
  );
  const instances = newControl({ name: "instance", values: view.instances.map(({ name }) => name) }, "instance", false, (value) => {
    instance = view.instances[value];
    const old = network.picture;
    network = newNetwork(instance, tooltip);
    old.replaceWith(network.picture);
    [before, settled] = [instance.methods[instance.plain], nearest(current.choices)];
    current = settled;
    pin.checked = false;
    draw();
  });
  slider.addEventListener("input", () => {
    stop = slider.valueAsNumber;
    move(nearest(current.choices), stop, false);
  });
  // A drag that comes back to its start sends no change event, and leaves settled right as it is.
  slider.addEventListener("change", () => void (settled = current));
  pin.addEventListener("change", () => {
    if (pin.checked) before = current;
    draw();
  });

  /** @returns {Line[]} */
  function lines() {
    const [first] = view.controls;
    const alike = (/** @type {Method} */ one) => instance.methods.filter((method) => String(method.choices) === String(one.choices));
    if (!first) return [{ label: "", color: COLORS[0], dashes: "none", chosen: true, methods: instance.methods }];
    return first.values.flatMap((label, value) => {
      const one = withChoice(0, value);
      return one.choices[0] === value
        ? [{ label, ...lineStyle(first, value), chosen: value === current.choices[0], methods: alike(one) }]
        : [];
    });
  }

  /** Names a method by how it differs from the current one. @param {Method} method */
  function nameOf(method) {
    const parts = view.controls.flatMap((axis, i) => (method.choices[i] === current.choices[i] ? [] : [axis.values[method.choices[i]]]));
    if (method.stop !== NONE && method.stop !== current.stop) parts.push(`${view.slider.name} = ${view.slider.values[method.stop]}`);
    return parts.join(", ");
  }

  function draw() {
    const { came, went } = network.draw(current, before);
    if (sliding) curve.draw(lines(), current, stop);
    controls.forEach((control, i) => control.set(current.choices[i]));
    instances.set(view.instances.indexOf(instance));
    slider.valueAsNumber = stop;
    position.textContent = current.stop === NONE ? `no ${view.slider.name}` : `${view.slider.name} = ${view.slider.values[stop]}`;
    cost.textContent = current.tree === NONE ? "failed" : `cost ${current.cost}`;
    gap.textContent =
      current.tree === NONE ? "" : `gap ${percent(current.gap)}` + (current.runs > 1 ? `, the lightest of ${current.runs} runs` : "");
    slider.setAttribute("aria-valuetext", `${position.textContent}, ${cost.textContent}`);
    pipeline.textContent = `${current.pipeline}, on ${instance.name}`;
    shading.textContent = current.newWeights === NONE ? "weight, high to low" : "new weight, high to low";

    const difference = Number((Number(current.cost) - Number(before.cost)).toPrecision(6));
    const costs = difference === 0 ? "same cost" : `cost ${difference < 0 ? "−" : "+"}${Math.abs(difference)}`;
    const edges = came + went === 0 ? "the same tree" : `${came} ${came === 1 ? "edge" : "edges"} came, ${went} went, ${costs}`;
    const comparable = before !== current && current.tree !== NONE && before.tree !== NONE;
    change.textContent = comparable ? `Against ${nameOf(before)}: ${edges}` : "";
    remark.textContent = current.remark;
  }

  const key = (/** @type {string} */ kind, /** @type {Node | string} */ text) =>
    html("span", {}, html("i", { class: `key ${kind}-key` }), text);
  const inset = (/** @type {number} */ units) => `calc(${(100 * units) / CURVE.width}% - var(--thumb) / 2)`; // the thumb stands under the curve's cursor
  slider.style.cssText = `margin-left: ${inset(CURVE.left)}; width: calc(${(100 * (CURVE.right - CURVE.left)) / CURVE.width}% + var(--thumb))`;
  const left = html("div", { class: "left" }, html("div", { class: "heading" }, position), curve.picture, slider);
  const right = html(
    "div",
    { class: "right" },
    html("div", { class: "heading" }, cost, gap),
    html("div", { "aria-live": "polite" }, change),
    network.picture,
    html(
      "div",
      { class: "legend" },
      key("terminal", "terminal"),
      ...(instance.roots ? [key("root", "root")] : []),
      ...(instance.groups ? [key("group", "groups, by colour")] : []),
      ...(instance.lone ? [key("lone", "tree of one vertex")] : []),
      key("stayed", "tree"),
      key("came", "came"),
      key("went", "went"),
      key("shade", shading),
    ),
    remark,
  );
  const allControls = [...controls, ...(view.instances.length > 1 ? [instances] : [])].map(({ element }) => element);
  left.append(
    ...allControls,
    ...(instance.methods.length > 1 ? [html("label", { class: "pin" }, pin, "Pin this tree, to compare the others with it")] : []),
  );
  left.classList.toggle("no-slider", !sliding);
  root.append(
    ...(view.title ? [html("div", { class: "title" }, view.title)] : []),
    html("div", { class: "panes" }, ...(left.childElementCount > 3 || sliding ? [left] : []), right),
    html("div", { class: "notes" }, pipeline, ...(view.notes ?? []).map((note) => html("div", {}, note))),
  );
  draw();
}

// A shadow root hides the still picture, and keeps the page's styles and MathJax out.
// Some front ends run a script apart from its element, so then every view is tried.
const own = document.currentScript?.closest(".steinerbook-explore");
for (const host of own ? [own] : document.querySelectorAll(".steinerbook-explore")) {
  const data = host.querySelector('script[type="application/json"]')?.textContent;
  if (data && !host.shadowRoot) {
    const root = html("div", { class: "view" });
    start(JSON.parse(data), root);
    host.attachShadow({ mode: "open" }).append(html("style", {}, STYLE), root);
  }
}
