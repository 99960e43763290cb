package pipeline

import (
	"reflect"
	"slices"
	"strconv"
)

// Two stages of a pipeline may have one name, as a user's degree and the built-in one do. The
// first of the user's keeps it, since that is what the name means in a cell. The others get aliases.

// namesake is one of the stages that may share a name. Each mention of a function has a Spec of its own.
type namesake struct {
	name string
	fn   reflect.Value // not valid for a built-in stage
}

func namesakeOf(s *Spec) namesake {
	if s.function == nil {
		return namesake{name: s.Name}
	}
	return namesake{s.Name, s.function.fn}
}

// withAliases returns p with names that tell its stages apart.
func (p Pipeline) withAliases() Pipeline {
	var stages []namesake
	names, taken := map[namesake]string{}, map[string]bool{}
	for _, m := range p.methods {
		m.find(func(s *Spec) bool {
			if stage := namesakeOf(s); names[stage] == "" {
				stages, names[stage], taken[s.Name] = append(stages, stage), s.Name, true
			}
			return false
		})
	}
	if len(taken) == len(stages) {
		return p
	}
	owners := map[string]namesake{}
	for _, stage := range stages {
		if !owners[stage.name].fn.IsValid() {
			owners[stage.name] = stage
		}
	}
	for _, stage := range stages {
		if owners[stage.name] == stage {
			continue
		}
		alias := stage.name
		if !stage.fn.IsValid() {
			alias = "builtin_" + alias
		}
		names[stage] = alias
		for n := 2; taken[names[stage]]; n++ {
			names[stage] = alias + "_" + strconv.Itoa(n)
		}
		taken[names[stage]] = true
	}
	for i, m := range p.methods {
		aliases := make([][]string, len(m.calls))
		for k, c := range m.calls {
			c.uses(func(s *Spec) bool {
				aliases[k] = append(aliases[k], names[namesakeOf(s)])
				return false
			})
		}
		p.methods[i].aliases = aliases
	}
	return p
}

// aliased returns a copy of m whose stages have their aliases for names. It is only fit to be printed.
func (m Method) aliased() Method {
	if m.aliases == nil {
		return m
	}
	printed := Method{axes: slices.Clone(m.axes)}
	var names []string
	var rename func(Call) Call
	rename = func(c Call) Call {
		spec := *c.Spec
		spec.Name, names = names[0], names[1:]
		for i, a := range m.axes {
			if a.spec == c.Spec {
				printed.axes[i].spec = &spec
			}
		}
		args := slices.Clone(c.Args)
		for i, arg := range args {
			if inner, ok := arg.Value.(Call); ok {
				args[i].Value = rename(inner)
			}
		}
		return Call{&spec, args}
	}
	for k, c := range m.calls {
		names = m.aliases[k]
		printed.calls = append(printed.calls, rename(c))
	}
	return printed
}
