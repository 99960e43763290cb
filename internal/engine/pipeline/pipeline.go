package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Limits on a pipeline.
const (
	MaxMethods = 100_000 // combinations of its axes
	MaxStages  = 32      // in a row, and centralities inside one another
)

var errTooManyMethods = fmt.Errorf("this pipeline has too many combinations: the limit is %d", MaxMethods)

// Pipeline is stages joined by |>, with a Method for each combination of its axes.
// A centrality or a metric is a pipeline of one stage, which only a parameter takes.
type Pipeline struct {
	methods []Method
	text    string
	err     error
}

// Failed returns a pipeline that passes err on to whatever is made of it.
func Failed(err error) Pipeline { return Pipeline{err: err} }

// Err returns the first mistake made in building p.
func (p Pipeline) Err() error {
	if p.err == nil && p.methods == nil {
		return errors.New("the pipeline is empty")
	}
	return p.err
}

// Methods returns the concrete pipelines. The first axis varies slowest.
func (p Pipeline) Methods() []Method { return p.methods }

func (p Pipeline) String() string { return p.text }

// Describe implements value.Value.
func (p Pipeline) Describe() string {
	if len(p.methods) == 1 && len(p.methods[0].calls) == 1 {
		return p.methods[0].calls[0].Describe()
	}
	return "a pipeline"
}

// Is implements signature.Typed.
func (p Pipeline) Is(t signature.Type) bool {
	kind, ok := map[signature.Type]Kind{signature.Centrality: Centrality, signature.Metric: Metric}[t]
	return ok && len(p.methods) > 0 && !slices.ContainsFunc(p.methods, func(m Method) bool { return len(m.calls) != 1 || m.calls[0].Spec.Kind != kind })
}

// New returns the pipeline of one stage. Each list among the arguments is an axis.
func New(spec *Spec, args signature.Args) Pipeline {
	if metrics, ok := args.Value(metricsParam).(value.List); ok && spec == Lookup(measureName) {
		return measureEach(spec, metrics)
	}
	type partial struct {
		args signature.Args
		axes []axis
	}
	partials := []partial{{}}
	for _, arg := range args {
		var next []partial
		choices := choicesOf(spec, arg)
		if len(partials)*len(choices) > MaxMethods {
			return Failed(errTooManyMethods)
		}
		for _, p := range partials {
			for _, c := range choices {
				next = append(next, partial{append(slices.Clip(p.args), signature.Arg{Name: arg.Name, Value: c.value}), slices.Concat(p.axes, c.axes)})
			}
		}
		partials = next
	}
	if (Call{spec, partials[0].args}).depth() > MaxStages {
		return Failed(fmt.Errorf("these centralities are nested too deeply: the limit is %d", MaxStages))
	}
	p := Pipeline{text: abridged(Call{spec, args}.String())}
	for _, partial := range partials {
		if spec.check != nil {
			if err := spec.check(partial.args); err != nil {
				return Failed(fmt.Errorf("%s: %w", spec.Name, err))
			}
		}
		p.methods = append(p.methods, Method{calls: []Call{{spec, partial.args}}, axes: partial.axes})
	}
	return p.withoutRepeats().withAliases()
}

type choice struct {
	value value.Value
	axes  []axis
}

func choicesOf(spec *Spec, arg signature.Arg) []choice {
	var choices []choice
	_, isAxis := arg.Value.(value.List)
	for _, item := range value.Items(arg.Value) {
		switch centralities, ok := item.(Pipeline); {
		case len(choices) > MaxMethods:
		case ok:
			for _, m := range centralities.methods {
				choices = append(choices, choice{m.calls[0], m.axes})
			}
		case isAxis && !spec.setsAlpha(arg.Name):
			choices = append(choices, choice{item, []axis{{spec, arg.Name, value.Cell(item)}}})
		default:
			choices = append(choices, choice{value: item})
		}
	}
	return choices
}

// Then returns p followed by next: every method of one with every method of the other.
func (p Pipeline) Then(next Pipeline) Pipeline {
	for _, part := range []Pipeline{p, next} {
		if err := part.asStages(); err != nil {
			return Failed(err)
		}
	}
	if len(p.methods)*len(next.methods) > MaxMethods {
		return Failed(errTooManyMethods)
	}
	joined := Pipeline{text: abridged(p.text + " |> " + next.text)}
	for _, a := range p.methods {
		for _, b := range next.methods {
			m := Method{calls: slices.Concat(a.calls, b.calls), axes: slices.Concat(a.axes, b.axes)}
			if err := m.checkOrder(false); err != nil {
				return Failed(err)
			}
			joined.methods = append(joined.methods, m)
		}
	}
	return joined.withoutRepeats().withAliases()
}

// OneOf returns the axis whose values are the given pipelines. If the other
// columns cannot tell them apart, it adds the column variant.
func OneOf(alternatives ...Pipeline) Pipeline {
	var (
		all      Pipeline
		texts    []string
		origins  []string
		owners   = map[string]string{}
		confused bool
	)
	stages := slices.ContainsFunc(alternatives, func(p Pipeline) bool { return !p.Is(signature.Centrality) })
	for _, p := range alternatives {
		if stages && p.Is(signature.Centrality) && p.text == none {
			p.methods = []Method{{}}
		}
		if err := p.asStages(); stages && err != nil {
			return Failed(err)
		}
		if len(all.methods)+len(p.methods) > MaxMethods {
			return Failed(errTooManyMethods)
		}
		texts = append(texts, p.text)
		for _, m := range p.methods {
			m.aliases = nil // they hold only among the methods that they were made for
			identity := m.identity()
			if owner, taken := owners[identity]; taken && owner != m.String() {
				confused = true
			}
			owners[identity] = m.String()
			all.methods, origins = append(all.methods, m), append(origins, m.variant())
		}
	}
	for i, m := range all.methods {
		if confused {
			all.methods[i].axes = append(slices.Clip(m.axes), axis{name: variantColumn, value: origins[i]})
		}
	}
	all.text = abridged("[" + strings.Join(texts, ", ") + "]")
	return all.withoutRepeats().withAliases()
}

// AfterData returns an error unless p can follow data. If finished, it must also give a tree.
func (p Pipeline) AfterData(finished bool) error {
	if err := p.asStages(); err != nil {
		return err
	}
	for _, m := range p.methods {
		if err := m.checkOrder(true); err != nil {
			return err
		}
		if finished && m.find((*Spec).builds) == nil {
			return fmt.Errorf("%s builds no tree: add sph, dnh or adh after it", m)
		}
	}
	return nil
}

func (p Pipeline) asStages() error {
	if p.Is(signature.Centrality) {
		return fmt.Errorf("%[1]s is a centrality, not a stage: write reweight(%[1]s, α)", p.text)
	} else if p.Is(signature.Metric) {
		return fmt.Errorf("%[1]s is a metric, not a stage: write measure(%[1]s)", p.text)
	}
	return p.Err()
}

func (p Pipeline) withoutRepeats() Pipeline {
	if len(p.methods) < 2 {
		return p
	}
	seen := make(map[string]bool, len(p.methods))
	p.methods = slices.DeleteFunc(p.methods, func(m Method) bool {
		key := m.Key()
		repeat := seen[key]
		seen[key] = true
		return repeat
	})
	return p
}

// abridged bounds the text of a pipeline, which each let could otherwise double.
func abridged(text string) string {
	const longest = 2000
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}
