package format

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// networkx is what its write_edgelist writes by default: two names, then a Python dictionary of attributes.
var networkx = &Format{
	names: []string{"networkx"},
	recognise: func(f *File) bool {
		for line := range bytes.Lines(f.head) {
			if line = bytes.TrimSpace(line); endsInDictionary.Match(line) {
				return !jsonStart.Match(line)
			} else if len(line) > 0 && line[0] != '#' {
				break
			}
		}
		return false
	},
	read: single(readNetworkx),
}

var (
	endsInDictionary = regexp.MustCompile(`[^:=][ \t,;|]\{(['"].*['"]: .*)?\}$`)
	dictionaryStart  = regexp.MustCompile(`[ \t,;|]\{(['"]|\}$)`)
)

func readNetworkx(f *File) (*parsed, error) {
	c := newCollector(f)
	return c.readLines(func(text string, line int) error {
		start := dictionaryStart.FindStringIndex(text)
		if text == "" || text == "#" || strings.HasPrefix(text, "# ") || text[0] == '#' && start == nil {
			return nil
		}
		if start == nil {
			return fmt.Errorf("expected two names and a dictionary, such as A B {'weight': 4}, found %s", textfile.Quote(text))
		}
		ends := splitPython(text[:start[0]], text[start[0]], false)
		if len(ends) != 2 {
			return fmt.Errorf(`cannot tell the two ends in %s: write the file with a delimiter that no name holds, as in write_edgelist(G, path, delimiter="\t"), or as GraphML`,
				textfile.Quote(text[:start[0]]))
		}
		u := c.vertex(ends[0], line)
		c.addEdge(u, c.vertex(ends[1], line), line)
		return c.setDictionary(text[start[0]+1:])
	})
}

func (c *collector) setDictionary(text string) error {
	text = strings.TrimSpace(splitPython(text, '#', true)[0])
	if !strings.HasSuffix(text, "}") {
		return errors.New("the dictionary has no closing }; is the file cut short?")
	}
	for _, item := range splitPython(text[1:len(text)-1], ',', true) {
		parts := splitPython(item, ':', true)
		if len(parts) >= 2 {
			c.set(c.attribute(unquotePython(parts[0])), strings.Replace(unquotePython(parts[1]), "None", "", 1))
		} else if item != "" {
			return fmt.Errorf("expected a key and a value, found %s", textfile.Quote(item))
		}
	}
	return nil
}

// splitPython splits at a delimiter outside brackets, so that a grid's vertex (0, 1) stays whole.
// Values have quotes around strings, and names do not.
func splitPython(text string, delimiter byte, quotes bool) (parts []string) {
	depth, start, quote := 0, 0, byte(0)
	for i := 0; i < len(text) && len(parts) <= maxAttributes; i++ {
		switch b := text[i]; {
		case quote != 0 && b == '\\':
			i++
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case quotes && (b == '\'' || b == '"'):
			quote = b
		case b == '(' || quotes && (b == '[' || b == '{'):
			depth++
		case depth > 0 && (b == ')' || quotes && (b == ']' || b == '}')):
			depth--
		case b == delimiter && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	parts = append(parts, strings.TrimSpace(text[start:]))
	if plain := strings.Split(text, string(delimiter)); !quotes && len(plain) == 2 {
		return plain // whatever brackets the names hold
	}
	return parts
}

func unquotePython(text string) string {
	if len(text) >= 2 && (text[0] == '\'' || text[0] == '"') && text[len(text)-1] == text[0] {
		return text[1 : len(text)-1]
	}
	return text
}
