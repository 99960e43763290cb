package label

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// slot is a place in a call that may hold the value of an axis.
type slot struct{ axis, stage, key string }

var notInKeys = regexp.MustCompile(`[^\pL\pN_]`)

func keyOf(axis string) string { return notInKeys.ReplaceAllString(axis, "_") }

// placeholder stands where an axis's value was.
func placeholder(axis string) string {
	if axis == alpha {
		return "α"
	}
	return keyOf(axis)
}

// parseWithAxes parses labels, and marks the arguments that hold the methods' axes. Text does not name an
// argument that goes by position, so that is the one which has the axis's value in every method.
func parseWithAxes(methods []Method) []stages {
	parsed, refuted := make([]stages, len(methods)), map[slot]bool{}
	for i, m := range methods {
		parsed[i] = parse(m.Text)
		eachSlot(m, parsed[i], func(at slot, _ *argument, holds bool) {
			if !holds {
				refuted[at] = true
			}
		})
	}
	for i, m := range methods {
		placed := ""
		eachSlot(m, parsed[i], func(at slot, a *argument, _ bool) {
			if at.axis != placed && a.axis == "" && !refuted[at] {
				a.axis, placed = at.axis, at.axis
			}
		})
	}
	return parsed
}

// eachSlot visits, for each axis in turn, the arguments that might hold it.
func eachSlot(m Method, p stages, visit func(at slot, a *argument, holds bool)) {
	weighting := parse(m.Centrality)[0].name
	for _, axis := range m.Axes {
		if IsVariant(axis.Name) && p.index(parse(axis.Value)[0].name) >= 0 {
			continue
		}
		key := keyOf(axis.Name)
		p.walk(func(s *stage) {
			for i := range s.args {
				a := &s.args[i]
				switch {
				case a.key != "" && !strings.Contains(key, a.key): // a column's name is its parameter's, or has more around it
				case s.name == reweight && (i == 0 || axis.Name != alpha):
				case axis.Name == alpha && s.name != reweight && s.name != weighting:
				case axis.Name == alpha && s.name != reweight && p.index(reweight) >= 0 && p.index(s.name) < 0: // a centrality's own
				default:
					at := slot{axis.Name, s.name, a.key}
					if a.key == "" {
						at.key = strconv.Itoa(i)
					}
					visit(at, a, a.cell() == axis.Value || a.cell() == placeholder(axis.Name))
				}
			}
		})
	}
}

// blank takes the values of the given columns out of the arguments.
func (p stages) blank(columns []string) {
	p.walk(func(s *stage) {
		s.args = slices.DeleteFunc(s.args, func(a argument) bool { return a.key != "" && slices.Contains(columns, a.axis) })
		for i, a := range s.args {
			if slices.Contains(columns, a.axis) {
				s.args[i] = argument{value: stages{{name: placeholder(a.axis)}}}
			}
		}
	})
	for _, s := range p {
		if s.name == reweight && len(s.args) > 0 && slices.Contains(columns, centrality) && s.args[0].value.axesLeft() == nil {
			s.args[0].value = stages{{name: centrality}}
		}
	}
}

// axesLeft returns the arguments that hold an axis which was not blanked.
func (p stages) axesLeft() (left []argument) {
	p.walk(func(s *stage) {
		for _, a := range s.args {
			if a.axis != "" && a.cell() != placeholder(a.axis) {
				left = append(left, argument{key: placeholder(a.axis), value: a.value})
			}
		}
	})
	return left
}
