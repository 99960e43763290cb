package label

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Rest is what some columns leave unsaid of methods.
type Rest struct {
	// Labels say it for each method.
	Labels []string
	// Keys are equal for methods that differ only in the columns. An empty one is that of a method which lacks an argument.
	Keys []string
	// Differs is set if the methods have other stages, or give a stage other arguments.
	Differs bool
	// Arguments are those of a stage that only some methods have, and that a column calls by its name alone.
	Arguments []Arguments
}

// Arguments is a sentence on what a column leaves out.
type Arguments struct{ Column, Note string }

// Beside returns what the labels of methods say beyond the given columns.
func Beside(methods []Method, columns []string) Rest {
	var rest Rest
	parsed := parseWithAxes(methods)
	remainders, builders := make([]stages, len(methods)), make([]stages, len(methods))
	type use struct {
		text    string
		methods int
	}
	uses := map[string]use{} // of each stage that a column names
	var partial []Arguments
	var partialNames []string
	bare := false
	for i, m := range methods {
		parsed[i].blank(columns)
		var skeleton stages
		for k, column := range namedBy(m, parsed[i], columns) {
			s := parsed[i][k]
			left := stage{s.name, stages{s}.axesLeft()}
			switch {
			case column == "":
				skeleton = append(skeleton, s)
			case column == heuristic:
				left.args = slices.DeleteFunc(slices.Clone(s.args), func(a argument) bool { return isPlaceholder(m, a) })
			case s.name == reweight && len(s.args) > 1 && s.args[1].axis == "" && !isPlaceholder(m, s.args[1]):
				left.args = append(left.args, s.args[1:]...) // its column was edited
			}
			if column != "" {
				earlier, seen := uses[s.name]
				rest.Differs = rest.Differs || seen && earlier.text != left.String()
				if uses[s.name] = (use{left.String(), earlier.methods + 1}); !seen && len(left.args) > 0 {
					partial, partialNames = append(partial, Arguments{column, sentence(left)}), append(partialNames, s.name)
				}
			}
			if column == "" || len(left.args) > 0 {
				remainders[i], builders[i] = append(remainders[i], s), append(builders[i], s)
			} else if unquoted(s.name) == m.Heuristic {
				builders[i] = append(builders[i], s)
			}
		}
		rest.Keys, bare = append(rest.Keys, cmp.Or(skeleton.String(), none)), bare || remainders[i] == nil
	}
	rest.Differs = rest.Differs || slices.ContainsFunc(rest.Keys, func(key string) bool { return key != rest.Keys[0] })
	if confuses(methods, columns, rest.Keys) {
		rest.Keys, rest.Differs = texts(remainders), true
	}
	for i, name := range partialNames {
		if uses[name].methods < len(methods) {
			rest.Arguments = append(rest.Arguments, partial[i])
		}
	}
	if !bare {
		builders = remainders
	}
	for i, m := range methods {
		if builders[i] == nil {
			builders[i] = stages{{name: asName(m.Heuristic)}}
		}
	}
	if rest.Labels = texts(shorten(builders, methods)); confuses(methods, columns, rest.Labels) {
		rest.Differs = true
		for i, m := range methods {
			rest.Labels[i], rest.Keys[i] = m.Text, m.Text
		}
	}
	return rest
}

// namedBy returns, for each stage, the one of the columns that names it, or "".
func namedBy(m Method, p stages, columns []string) []string {
	named := make([]string, len(p))
	claim := func(column, name string) {
		for k, s := range p {
			if unquoted(s.name) == name && named[k] == "" && slices.Contains(columns, column) {
				named[k] = column
				return
			}
		}
	}
	for _, axis := range m.Axes {
		if IsVariant(axis.Name) {
			for _, s := range parse(axis.Value) {
				if s.name != reweight { // of which a variant has no arguments
					claim(axis.Name, s.name)
				}
			}
		}
	}
	if builder := p.index(m.Heuristic); builder >= 0 && named[builder] == "" {
		claim(heuristic, m.Heuristic)
	}
	if weighting := parse(m.Centrality)[0].name; p.index(weighting) >= 0 && weighting != m.Heuristic {
		claim(centrality, weighting)
	} else {
		claim(centrality, reweight)
	}
	return named
}

func isPlaceholder(m Method, a argument) bool {
	for _, axis := range m.Axes {
		if a.key == "" && a.cell() == placeholder(axis.Name) {
			return true
		}
	}
	return false
}

// sentence gives text such as "search has time = 1s.", or the whole call if an argument has no name.
func sentence(s stage) string {
	if s.args[0].key == "" {
		return fmt.Sprintf("%s is %s.", s.name, s)
	}
	return fmt.Sprintf("%s has %s.", s.name, strings.TrimSuffix(strings.TrimPrefix(s.String(), s.name+"("), ")"))
}

// confuses reports whether two methods that differ have the same label and the same values in the columns.
func confuses(methods []Method, columns, labels []string) bool {
	owners := map[string]string{}
	for i, m := range methods {
		key := []string{labels[i]}
		for _, column := range columns {
			key = append(key, m.value(column))
		}
		joined := strings.Join(key, "\x00")
		if owner, taken := owners[joined]; taken && owner != m.Text {
			return true
		}
		owners[joined] = m.Text
	}
	return false
}

func (m Method) value(column string) string {
	switch column {
	case heuristic:
		return m.Heuristic
	case centrality:
		return m.Centrality
	}
	for _, axis := range m.Axes {
		if axis.Name == column {
			return axis.Value
		}
	}
	return ""
}
