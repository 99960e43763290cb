package label

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// stage is a call in a pipeline's text. Anything else, such as a number or a list, is a name without arguments.
type stage struct {
	name string
	args []argument
}

type argument struct {
	key   string // empty if it goes by position
	value stages
	axis  string // the column that holds it, if one does
}

type stages []stage

const pipe = " |> "

// These bound the work on a file's text. What is longer or lies deeper stays one name.
const maxLength, maxDepth = 10_000, 40

var (
	callText = regexp.MustCompile(`(?s)^("(?:[^"\\]|\\.)*"|[^"(\[]+)\((.+)\)$`)
	keyText  = regexp.MustCompile(`^([\pL\pN_]+) = `)
)

// parse takes any text, and String gives it back.
func parse(text string) stages {
	if len(text) > maxLength {
		return stages{{name: text}}
	}
	return parseAt(text, 0)
}

func parseAt(text string, depth int) (parsed stages) {
	for _, part := range split(text, pipe) {
		var call []string
		if depth < maxDepth && strings.HasSuffix(part, ")") {
			call = callText.FindStringSubmatch(part)
		}
		if call == nil {
			parsed = append(parsed, stage{name: part})
			continue
		}
		s := stage{name: call[1]}
		for _, text := range split(call[2], ", ") {
			var a argument
			if key := keyText.FindStringSubmatch(text); key != nil {
				a.key, text = key[1], text[len(key[0]):]
			}
			a.value = parseAt(text, depth+1)
			s.args = append(s.args, a)
		}
		parsed = append(parsed, s)
	}
	return parsed
}

// split cuts text at each separator that is outside brackets and quotes.
func split(text, separator string) (parts []string) {
	from, depth, quoted := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth == 0 && i >= from && strings.HasPrefix(text[i:], separator):
			parts, from = append(parts, text[from:i]), i+len(separator)
		}
	}
	return append(parts, text[from:])
}

func (p stages) String() string {
	texts := make([]string, len(p))
	for i, s := range p {
		texts[i] = s.String()
	}
	return strings.Join(texts, pipe)
}

func (s stage) String() string {
	if len(s.args) == 0 {
		return s.name
	}
	texts := make([]string, len(s.args))
	for i, a := range s.args {
		texts[i] = a.String()
	}
	return s.name + "(" + strings.Join(texts, ", ") + ")"
}

func (a argument) String() string {
	if a.key == "" {
		return a.value.String()
	}
	return a.key + " = " + a.value.String()
}

// cell is the argument as a column has it.
func (a argument) cell() string { return unquoted(a.value.String()) }

func (p stages) index(name string) int {
	return slices.IndexFunc(p, func(s stage) bool { return unquoted(s.name) == name })
}

// walk visits each stage, and then those among its arguments.
func (p stages) walk(visit func(*stage)) {
	for i := range p {
		visit(&p[i])
		for _, a := range p[i].args {
			a.value.walk(visit)
		}
	}
}

func unquoted(text string) string {
	if strings.HasPrefix(text, `"`) {
		if plain, err := strconv.Unquote(text); err == nil {
			return plain
		}
	}
	return text
}

// asName quotes a user's text if parse would take it apart.
func asName(text string) string {
	if strings.ContainsAny(text, `"()[]|,`) {
		return strconv.Quote(text)
	}
	return text
}
