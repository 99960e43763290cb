package format

import "regexp"

// snap is a list of Stanford's SNAP collection: a table under comments that describe the graph.
var snap = &Format{
	names: []string{"snap"}, hasEndColumns: true,
	recognise: func(f *File) bool {
		// Counts alone may stand above a file of another format.
		return snapColumns.Match(f.head) || snapKind.Match(f.head) && snapCounts.Match(f.head)
	},
	read: single(func(f *File) (*parsed, error) {
		kind, counts := snapKind.FindStringSubmatch(string(f.head)), snapCounts.FindStringSubmatch(string(f.head))
		t, err := newTable(f, f.text)
		if err == nil {
			err = t.readRows()
		}
		if err != nil {
			return nil, err
		}
		if kind != nil {
			t.fileWay = wayOf(kind[1] == "Directed")
		}
		if counts != nil {
			t.noteFewerThan(counts[1])
		}
		return t.finish()
	}),
}

const commentLines = `^(?:\s*#.*\n)*?\s*#[ \t]*`

var (
	snapKind    = regexp.MustCompile(commentLines + `(Directed|Undirected) (?:\w+ )?graph`)
	snapCounts  = regexp.MustCompile(commentLines + `Nodes: \d+\s+Edges: (\d+)`)
	snapColumns = regexp.MustCompile(commentLines + `(?:FromNodeId|SrcNId|NodeId)\s`)
)
