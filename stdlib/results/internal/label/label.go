// Package label words the column method. It works on the text of pipelines and
// on the columns beside them, since saved results have nothing else.
package label

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Method is the text of a pipeline, or a label that was made of it, with the method's columns.
type Method struct {
	Text                  string
	Heuristic, Centrality string
	Axes                  []rows.Axis // alpha and the further axes, where it has a value
}

// The names that have a meaning here.
const (
	none       = "none"
	heuristic  = "heuristic"
	centrality = "centrality"
	alpha      = "alpha"
	reweight   = "reweight"
	command    = "command"
)

// Shortest returns a label for each pipeline, which leaves out the stages and arguments that all of them share.
func Shortest(methods []Method) []string {
	parsed := make([]stages, len(methods))
	for i, m := range methods {
		parsed[i] = parse(m.Text)
	}
	nameCommands(parsed)
	owners := map[string]string{} // a pipeline for each description
	var foreign []int
	ambiguous := false
	for i, m := range methods {
		if parsed[i].index(m.Heuristic) < 0 && parsed[i].index(command) < 0 {
			parsed[i], foreign = describe(m), append(foreign, i)
			owner, taken := owners[parsed[i].String()]
			ambiguous, owners[parsed[i].String()] = ambiguous || taken && owner != m.Text, m.Text
		}
	}
	for _, i := range foreign {
		if ambiguous && methods[i].Text != "" {
			parsed[i] = append(parsed[i], stage{name: asName(methods[i].Text)})
		}
	}
	labels := texts(shorten(parsed, methods))
	clear(owners)
	for i, m := range methods {
		if owner, taken := owners[labels[i]]; taken && owner != m.Text {
			for i, m := range methods {
				labels[i] = cmp.Or(m.Text, labels[i])
			}
			break
		}
		owners[labels[i]] = m.Text
	}
	return labels
}

// describe makes a pipeline of a method's columns, for rows whose own is missing or is not in the language.
func describe(m Method) stages {
	weighting := stage{name: reweight, args: []argument{{value: parse(m.Centrality)}}}
	builder := stage{name: asName(cmp.Or(m.Heuristic, "unnamed"))}
	for _, axis := range m.Axes {
		if value := (stages{{name: asName(axis.Value)}}); axis.Name == alpha {
			weighting.args = append(weighting.args, argument{value: value})
		} else {
			builder.args = append(builder.args, argument{key: keyOf(axis.Name), value: value})
		}
	}
	if cmp.Or(m.Centrality, none) == none && len(weighting.args) == 1 {
		return stages{builder}
	}
	return stages{weighting, builder}
}

// nameCommands calls a command by its name, if no other program or stage has that.
func nameCommands(parsed []stages) {
	nameOf := func(s *stage) (name, program string) {
		if i := slices.IndexFunc(s.args, func(a argument) bool { return a.key == "name" }); s.name == command && i > 0 {
			return s.args[i].cell(), s.args[0].String()
		}
		return s.name, ""
	}
	programs, shared := map[string]string{}, map[string]bool{}
	for _, p := range parsed {
		p.walk(func(s *stage) {
			name, program := nameOf(s)
			earlier, seen := programs[name]
			programs[name], shared[name] = program, shared[name] || seen && earlier != program
		})
	}
	for _, p := range parsed {
		p.walk(func(s *stage) {
			if name, program := nameOf(s); program != "" && !shared[name] {
				*s = stage{asName(name), slices.DeleteFunc(s.args[1:], func(a argument) bool { return a.key == "name" })}
			}
		})
	}
}

// shorten drops what all pipelines have in common, but keeps the builders if one would be left with nothing.
func shorten(parsed []stages, methods []Method) []stages {
	if len(parsed) == 0 {
		return nil
	}
	common := map[string]bool{}
	for _, name := range sharedStages(parsed) {
		calls := make([]*stage, len(parsed))
		for i, p := range parsed {
			calls[i] = &p[p.index(name)]
		}
		common[name] = dropSharedArguments(calls) && keepsItsPlace(name, parsed)
	}
	differs := func(s stage) bool { return !common[unquoted(s.name)] }
	keepBuilders := slices.ContainsFunc(parsed, func(p stages) bool { return !slices.ContainsFunc(p, differs) })
	for i, p := range parsed {
		builder := max(p.index(methods[i].Heuristic), p.index(command), p.index(heuristic))
		var short stages
		for k, s := range p {
			if differs(s) || keepBuilders && (k == builder || builder < 0) {
				short = append(short, s)
			}
		}
		parsed[i] = short
	}
	return parsed
}

// sharedStages returns the names of the stages that each pipeline has exactly once.
func sharedStages(parsed []stages) (names []string) {
	for _, s := range parsed[0][:min(len(parsed[0]), maxDepth)] {
		name := unquoted(s.name)
		if !slices.ContainsFunc(parsed, func(p stages) bool { i := p.index(name); return i < 0 || p[i+1:].index(name) >= 0 }) {
			names = append(names, name)
		}
	}
	return names
}

// dropSharedArguments reports whether the calls were all the same. An argument stays if a later one needs its position.
func dropSharedArguments(calls []*stage) bool {
	for i, a := range slices.Backward(slices.Clone(calls[0].args[:min(len(calls[0].args), maxDepth)])) {
		text := a.String()
		place := func(s *stage) int {
			if a.key != "" {
				return slices.IndexFunc(s.args, func(b argument) bool { return b.key == a.key && b.String() == text })
			}
			if i < len(s.args) && s.args[i].String() == text && (i+1 == len(s.args) || s.args[i+1].key != "") {
				return i
			}
			return -1
		}
		if !slices.ContainsFunc(calls, func(s *stage) bool { return place(s) < 0 }) {
			for _, s := range calls {
				at := place(s)
				s.args = slices.Delete(s.args, at, at+1)
			}
		}
	}
	return !slices.ContainsFunc(calls, func(s *stage) bool { return len(s.args) > 0 })
}

// keepsItsPlace reports whether each other stage is always on the same side of the named one.
func keepsItsPlace(name string, parsed []stages) bool {
	before := map[string]bool{}
	for _, p := range parsed {
		at := p.index(name)
		for k, s := range p {
			if was, seen := before[s.name]; seen && was != (k < at) {
				return false
			}
			before[s.name] = k < at
		}
	}
	return true
}

func texts(parsed []stages) []string {
	all := make([]string, len(parsed))
	for i, p := range parsed {
		all[i] = p.String()
	}
	return all
}

// IsVariant reports whether a column is one of those that a list of stages adds.
func IsVariant(column string) bool { return strings.TrimRight(column, "0123456789") == "variant" }
