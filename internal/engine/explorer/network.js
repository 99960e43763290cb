// The graph, shaded by the weights that the builder saw, and the tree with the edges that came and went.

const SHADES = 8;

/** Splits the edges into SHADES groups by the rank of their weights, the lightest last. Equal weights stay together. @param {number[]} weights */
function byRank(weights) {
  const order = weights.map((_, edge) => edge).sort((a, b) => weights[b] - weights[a]);
  const groups = Array.from({ length: SHADES }, () => /** @type {number[]} */ ([]));
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && weights[order[to]] === weights[order[from]]) to++;
    const group = groups[Math.floor((SHADES * (from + to)) / 2 / order.length)];
    for (let i = from; i < to; i++) group.push(order[i]);
  }
  return groups;
}

/** @param {{x: number, y: number}} point @param {number[]} from @param {number[]} to */
function distanceToSegment({ x, y }, [x1, y1], [x2, y2]) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const share = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - x1 - share * dx, y - y1 - share * dy);
}

/** Moves an arc to its right, clear of its opposite. @param {number[][]} ends @param {number} gap */
function keepRight([[x1, y1], [x2, y2]], gap) {
  const scale = gap / (Math.hypot(x2 - x1, y2 - y1) || 1);
  const [dx, dy] = [Math.round((y1 - y2) * scale), Math.round((x2 - x1) * scale)];
  return [
    [x1 + dx, y1 + dy],
    [x2 + dx, y2 + dy],
  ];
}

/** Returns the path of an arrowhead past the middle of an arc. @param {number[][]} ends @param {number} size */
function arrowhead([[x1, y1], [x2, y2]], size) {
  const scale = Math.min(0.25, size / (Math.hypot(x2 - x1, y2 - y1) || 1));
  const [dx, dy] = [(x2 - x1) * scale, (y2 - y1) * scale];
  const [x, y] = [x1 + 0.65 * (x2 - x1), y1 + 0.65 * (y2 - y1)];
  return [0.5, -0.5].map((side) => `M${Math.round(x)} ${Math.round(y)}l${Math.round(side * dy - dx)} ${Math.round(-side * dx - dy)}`).join("");
}

/** @param {Instance} instance @param {Tooltip} tooltip */
function newNetwork(instance, tooltip) {
  const { points, edges, names } = instance;
  const [width, height] = [0, 1].map((i) => points.reduce((most, point) => Math.max(most, point[i]), 0));
  const unit = Math.max(width, height, 1) / 440; // about a pixel
  const pad = (instance.showNames ? 28 : 10) * unit;
  const picture = svg("svg", {
    class: "network",
    viewBox: `${-pad} ${-pad} ${width + 2 * pad} ${height + 2 * pad}`,
    tabindex: 0,
    role: "group",
    "aria-label": `The tree in ${instance.name}. The arrow keys go through its edges.`,
  });
  const terminals = new Set(instance.terminals);
  const arcs = new Set(instance.directed ? edges.map(String) : []);
  const lines = edges.map(([u, v]) => (arcs.has(`${v},${u}`) ? keepRight([points[u], points[v]], 2.5 * unit) : [points[u], points[v]]));
  const ends = (/** @type {number} */ edge) => lines[edge];
  const length = (/** @type {number[]} */ list) =>
    list.reduce((sum, edge) => sum + Math.hypot(...[0, 1].map((i) => ends(edge)[0][i] - ends(edge)[1][i])), 0) / unit;
  const segments = (/** @type {number[]} */ list) =>
    list.map((edge) => "M" + ends(edge).join("L") + (instance.directed ? arrowhead(ends(edge), 7 * unit) : "")).join("");
  // The more ink, the finer the lines, so that a dense graph stays behind its tree.
  const fineness = Math.min(1, 22000 / (length(edges.map((_, edge) => edge)) || 1));
  const boldness = Math.max(0.35, Math.min(1, 5000 / (length(instance.trees[0] ?? []) || 1)));
  const radius = unit * Math.max(1.5, Math.min(4.5, 40 / Math.sqrt(terminals.size || 1)));
  picture.style.setProperty("--tree-width", `${3 * boldness}px`);

  const shades = Array.from({ length: SHADES }, (_, i) => {
    const level = (i / (SHADES - 1)) ** 2;
    return svg("path", {
      class: "shade",
      "stroke-opacity": (0.27 + 0.55 * level) * Math.sqrt(fineness),
      "stroke-width": (0.8 + 1.7 * level) * Math.sqrt(fineness),
    });
  });
  const [glow, went, stayed, came, steiner, pointed] = ["glow", "went", "stayed", "came", "steiner", "pointed"].map((name) =>
    svg("path", { class: name }),
  );
  const squares = (/** @type {number[]} */ vertices, r = radius) =>
    vertices.map((vertex) => `M${points[vertex]}m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`).join("");
  const circles = (/** @type {number[]} */ vertices, /** @type {number} */ r) =>
    vertices.map((vertex) => `M${points[vertex]}m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`).join("");
  const patches = (instance.groups ?? []).map((members, i) =>
    svg("path", { class: "group", fill: `hsl(${(150 + 137.5 * i) % 360} 70% 50%)`, d: circles(members, 1.6 * radius) }),
  );
  const lone = svg("path", { class: "lone" });
  const labels = (instance.showNames ? names : []).map((name, vertex) =>
    svg(
      "text",
      { x: points[vertex][0], y: points[vertex][1] - 9 * unit, "font-size": 11 * unit },
      name.length > 16 ? name.slice(0, 15) + "…" : name,
    ),
  );
  picture.append(...patches, ...shades, glow, went, stayed, came, pointed, steiner, lone);
  picture.append(svg("path", { class: "terminal", d: squares(instance.terminals) }));
  picture.append(svg("path", { class: "root", d: squares(instance.roots ?? [], 1.2 * radius) }), ...labels);

  /** @type {Map<number, string>} what each edge of the two trees is */
  let roles = new Map();
  /** @type {number[] | undefined} */
  let newWeights;

  /** @param {number} edge @param {number} x @param {number} y */
  function describeEdge(edge, x, y) {
    pointed.setAttribute("d", segments([edge]));
    const facts = [edges[edge].map((vertex) => names[vertex]).join(instance.directed ? " → " : " – "), `weight ${instance.weights[edge]}`];
    tooltip.show(x, y, [...facts, ...(newWeights ? [`new weight ${newWeights[edge]}`] : []), roles.get(edge) ?? "not in the tree"]);
  }
  function forget() {
    pointed.setAttribute("d", "");
    tooltip.hide();
  }
  picture.addEventListener("pointermove", (event) => {
    const point = pointerIn(picture, event);
    const reach = 6 / (picture.getScreenCTM()?.a ?? 1);
    const vertex = points.findIndex(([x, y], vertex) => Math.hypot(x - point.x, y - point.y) < (terminals.has(vertex) ? reach : reach / 2));
    const distances = lines.map(([from, to], edge) => distanceToSegment(point, from, to) - (roles.has(edge) ? reach / 2 : 0));
    const nearest = distances.reduce((best, distance, edge) => (distance < distances[best] ? edge : best), 0);
    forget();
    const role = instance.remarks?.[vertex] ?? (terminals.has(vertex) ? "terminal" : "not a terminal");
    if (vertex !== NONE) tooltip.show(event.clientX, event.clientY, [names[vertex], role]);
    else if (distances[nearest] < reach) describeEdge(nearest, event.clientX, event.clientY);
  });
  let visited = NONE;
  picture.addEventListener("keydown", (event) => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") forget();
    if (!step || roles.size === 0) return;
    event.preventDefault();
    visited = (Math.max(visited + step, -1) + roles.size) % roles.size;
    const edge = [...roles.keys()][visited];
    const [[x1, y1], [x2, y2]] = ends(edge);
    const middle = new DOMPoint((x1 + x2) / 2, (y1 + y2) / 2).matrixTransform(picture.getScreenCTM() ?? undefined);
    describeEdge(edge, middle.x, middle.y);
  });
  for (const type of ["pointerleave", "blur"]) picture.addEventListener(type, forget);

  return {
    picture,
    /** Draws a method's tree, and returns how many edges came and went since another's. @param {Method} method @param {Method} before */
    draw(method, before) {
      const tree = instance.trees[method.tree] ?? [];
      const [now, earlier] = [new Set(tree), new Set(method.tree === NONE ? [] : (instance.trees[before.tree] ?? tree))];
      const changes = { came: tree.filter((edge) => !earlier.has(edge)), went: [...earlier].filter((edge) => !now.has(edge)) };
      const kept = tree.filter((edge) => earlier.has(edge));
      roles = new Map();
      for (const edge of changes.came) roles.set(edge, "came into the tree");
      for (const edge of changes.went) roles.set(edge, "went from the tree");
      for (const edge of kept) roles.set(edge, "in the tree");
      newWeights = instance.newWeights[method.newWeights];
      visited = NONE;
      forget();

      byRank(newWeights ?? instance.weights).forEach((group, i) => shades[i].setAttribute("d", segments(group)));
      stayed.setAttribute("d", segments(kept));
      for (const path of [came, glow]) path.setAttribute("d", segments(changes.came));
      went.setAttribute("d", segments(changes.went));
      const inner = new Set(tree.flatMap((edge) => edges[edge]).filter((vertex) => !terminals.has(vertex)));
      const roomy = length(tree) > 14 * tree.length; // or dots on every vertex would bury the tree
      steiner.setAttribute("d", circles(roomy ? [...inner] : [], 0.55 * radius));
      lone.setAttribute("d", circles(instance.lone?.[method.tree] ?? [], 2 * radius));
      return { came: changes.came.length, went: changes.went.length };
    },
  };
}
