package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// sif is Cytoscape's simple interaction format. A line has a vertex, then a kind of interaction and any number of
// neighbours, or else nothing more. Tabs part the fields if the file has any, and otherwise spaces.
var sif = &Format{
	names: []string{"sif"}, Extensions: []string{".sif"},
	recognise: func(f *File) bool {
		// Its content alone tells only if all interactions are of the kinds in Cytoscape's manual.
		isInteraction := func(row [][]byte) bool {
			return len(row) > 2 && slices.Contains([]string{"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}, string(row[1])) && !allNumbers(row[2:3])
		}
		return Extension(f.name) == ".sif" || f.Options.Ends == nil && slices.ContainsFunc(f.rows, isInteraction) &&
			!slices.ContainsFunc(f.rows, func(row [][]byte) bool { return len(row) > 1 && !isInteraction(row) })
	},
	read: single(readSIF),
}

func readSIF(f *File) (*parsed, error) {
	tabs := slices.ContainsFunc(bytes.Split(f.head, []byte("\n")), func(line []byte) bool { return bytes.Contains(bytes.TrimSpace(line), []byte("\t")) })
	c := newCollector(f)
	return c.readLines(func(text string, line int) error {
		fields := strings.FieldsFunc(text, func(r rune) bool { return r == '\t' || r == ' ' && !tabs })
		switch {
		case !tabs && strings.Contains(text, "\t"):
			return errors.New("the line has a tab, but spaces part the fields above")
		case len(fields) == 0 || strings.HasPrefix(text, "# "):
		case len(fields) == 2:
			return fmt.Errorf("expected a vertex, a kind of interaction and another vertex, found %s", textfile.Quote(text))
		case c.nodes == 0 && len(fields) == 3 && isEdgeHeader([]string{textfile.Key(fields[0]), textfile.Key(fields[2])}) && hasAny(textfile.Key(fields[1]), interactionWords):
			c.notef("skipped as a header: line %d, %s", line, textfile.Quote(text))
		default:
			u := c.vertex(cleanName(fields[0]), line)
			for _, name := range fields[min(2, len(fields)):] {
				c.addEdge(u, c.vertex(cleanName(name), line), line)
			}
		}
		return nil
	})
}

var interactionWords = strings.Fields("interaction type relation relationship")
