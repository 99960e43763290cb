package label

import (
	"slices"
	"strings"
)

// Chosen returns the labels of methods once a value of an axis has been chosen for each instance. The methods of a
// contest, which lists their places, become one. Where they differ in more than the axis, its label has a list.
func Chosen(methods []Method, axis string, contests [][]int) []string {
	parsed := parseWithAxes(methods)
	for _, p := range parsed {
		p.blank([]string{axis})
	}
	labels := make([]string, len(methods))
	for i, m := range methods {
		labels[i] = m.Text
	}
	for _, contest := range contests {
		var rivals, unnamed []stages
		seen, seenUnnamed := map[string]bool{}, map[string]bool{}
		for _, i := range contest {
			p := slices.Clone(parsed[i])
			if builder := p.index(methods[i].Heuristic); axis == heuristic && builder >= 0 {
				p[builder].name = heuristic
			}
			if text := p.String(); !seenUnnamed[text] {
				seenUnnamed[text], unnamed = true, append(unnamed, p)
			}
			if text := parsed[i].String(); !seen[text] {
				seen[text], rivals = true, append(rivals, parsed[i])
			}
		}
		label := unnamed[0].String()
		if len(unnamed) > 1 {
			label = oneOf(rivals).String()
		}
		for _, i := range contest {
			labels[i] = label
		}
	}
	return labels
}

// oneOf writes several pipelines as one, with a list between the ends that they share.
func oneOf(rivals []stages) stages {
	shared := func(at func(stages) int) bool {
		return !slices.ContainsFunc(rivals, func(p stages) bool {
			return len(p) == 0 || p[at(p)].String() != rivals[0][at(rivals[0])].String()
		})
	}
	var start, end stages
	for shared(func(stages) int { return 0 }) {
		start = append(start, rivals[0][0])
		for i, p := range rivals {
			rivals[i] = p[1:]
		}
	}
	for shared(func(p stages) int { return len(p) - 1 }) {
		end = slices.Insert(end, 0, rivals[0][len(rivals[0])-1])
		for i, p := range rivals {
			rivals[i] = p[:len(p)-1]
		}
	}
	items := texts(rivals)
	if i := slices.Index(items, ""); i >= 0 {
		items[i] = none
	}
	return slices.Concat(start, stages{{name: "[" + strings.Join(items, ", ") + "]"}}, end)
}

// Lists returns the lists that Chosen has put in a label.
func Lists(label string) []string {
	return slices.DeleteFunc(split(label, pipe), func(part string) bool { return !strings.HasPrefix(part, "[") })
}
