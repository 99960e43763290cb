package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// edgeList is a table with a row for each edge. It is also what a file of no known format is taken for.
var edgeList = &Format{
	names: []string{"edgelist", "csv", "tsv", "table"}, Extensions: []string{".csv", ".tsv", ".txt", ".edges", ".edgelist", ".ncol"},
	hasEndColumns: true,
	recognise: func(f *File) bool {
		t, err := newTable(f, bytes.NewReader(f.head))
		if err != nil || !t.hasHeader {
			return hasEdgeHeader(f.head)
		}
		_, _, err = t.chooseEnds()
		return err == nil || hasEdgeHeader(f.head)
	},
	read: single(func(f *File) (*parsed, error) {
		if f.Recognised || f.Options.GivesTerminals() {
			return readEdgeList(f)
		}
		empty := len(f.rows) == 0
		const unknown = "this is not an STP, PACE, OR-Library or V E S file, nor in another format that is known"
		d, err := readEdgeList(f)
		switch {
		case err != nil && empty:
			return nil, f.errorAt(1, "the file is empty")
		case err != nil:
			return nil, f.errorAt(1, unknown+"; as an edge list, %w", err)
		}
		d.lacks = f.errorAt(1, unknown+"; if it is an edge list, it needs terminals: %s", giveTerminals)
		return d, nil
	}),
	savedAs: []string{".csv"}, writeGraph: writeEdgeList, writeTree: writeEdgeList,
}

func writeEdgeList(w io.Writer, n *Content, edges []int) error { return n.form().writeTable(w, edges) }

func (f graphForm) writeTable(w io.Writer, edges []int) error {
	out := textfile.NewCSVWriter(w)
	if err := out.Write("from", "to", "weight"); err != nil {
		return err
	}
	for _, e := range edges {
		edge := f.Graph.Edge(e)
		if err := out.Write(f.Labels.Of(edge.U), f.Labels.Of(edge.V), textfile.FormatExact(edge.Weight)); err != nil {
			return err
		}
	}
	return nil
}

// hasEdgeHeader leaves out a header of words in a comment, which files of bare numbers often have.
func hasEdgeHeader(head []byte) bool {
	table, err := textfile.NewCSV(bytes.NewReader(head), "", isEdgeHeader)
	if err != nil || table.Header == nil {
		return false
	}
	rows := firstRows(head)
	return len(rows) == 0 || !allNumbers(rows[0])
}

func readEdgeList(f *File) (*parsed, error) {
	t, err := newTable(f, f.text)
	if err == nil {
		err = t.readRows()
	}
	if err != nil {
		return nil, err
	}
	return t.finish()
}

func (t *table) readRows() error {
	u, v, err := t.chooseEnds()
	if err != nil {
		return cmp.Or(t.sampleErr, err)
	}
	t.noteEnds(u, v)
	t.attributes[u].notWeight, t.attributes[v].notWeight = anEnd, anEnd
	kept, err := t.columnsToKeep()
	for _, a := range t.findWays() {
		if !slices.Contains(kept, a) {
			kept = append(slices.Clip(kept), a)
		}
	}
	for err == nil {
		var r row
		if r, err = t.next(); err != nil {
			break
		}
		if t.file.commasOnly && len(t.edges) > 0 && (r.fields[u] == "" || r.fields[v] == "") {
			t.fail(r.line, "a vertex is missing; if its cell is merged with the one above, unmerge them (in pandas, give merge_cells=False)")
		}
		from := t.vertex(cleanName(r.fields[u]), r.line)
		t.addEdge(from, t.vertex(cleanName(r.fields[v]), r.line), r.line)
		for _, a := range kept {
			t.set(a, r.fields[a.position-1])
		}
		err = t.err
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if err := t.checkTitles(u, v); err != nil {
		return err
	}
	if t.remark != "" {
		t.notef("%s", t.remark)
	}
	t.joinSpellings()
	t.noteLoneFirstEdge()
	return nil
}

func (t *table) noteEnds(u, v int) {
	from, to := t.attributes[u], t.attributes[v]
	plain := from.key == "from" && to.key == "to" || from.key == "source" && to.key == "target"
	if t.file.Options.Ends != nil {
		return
	}
	if named := t.namedLikeWeights(); plain && (t.file.Options.Weight != "" || len(named) == 1 && named[0].title == "weight") {
		return
	}
	if t.guessed = true; t.hasHeader {
		t.notef("ends: %s, %s", from, to)
	} else {
		t.notef("no header; ends: columns %d and %d", u+1, v+1)
		// Only a note, since the first column of a path, or of a list of parents, counts the rows too.
		if u == 0 && len(t.attributes) > 2 && (len(t.sample) >= manyRows || t.titles != nil) && t.countsRows() {
			t.notef("column 1 counts the rows: if it holds no vertices, give ends = [2, 3]")
		}
	}
}

// columnsToKeep leaves out the columns that cannot turn out to be the weight.
func (t *table) columnsToKeep() ([]*attribute, error) {
	if t.file.Options.Weight != "" {
		used, _, err := t.asked()
		if len(used) == 1 && t.wayBack(used[0]) != nil {
			used = append(used, t.wayBack(used[0]))
		}
		return used, err
	}
	if named := t.namedLikeWeights(); len(named) > 0 {
		if back := t.named("reverse_" + named[0].key); back != nil {
			return []*attribute{named[0], back}, nil
		}
		return named[:1], nil
	}
	return slices.DeleteFunc(slices.Clone(t.attributes), func(a *attribute) bool { return a.notWeight == anEnd }), nil
}

// roundedID is a long number as a spreadsheet shows it, and then saves it.
var roundedID = regexp.MustCompile(`^\d[.,]\d{4,5}E\+\d\d$`)

// joinSpellings makes one vertex of 2 and 2.0, or of 100000 and 1e+05, if all names are whole numbers.
func (t *table) joinSpellings() {
	names, allWhole, example := t.labels.Names, true, ""
	first := map[string]string{} // the first odd spelling of each number
	for _, name := range names {
		plain := plainNumber(name)
		if allWhole = allWhole && plain != ""; plain == "" || plain == name {
			continue
		}
		if example == "" && (t.index.has(plain) || first[plain] != "") {
			example = fmt.Sprintf("%s and %s", name, cmp.Or(first[plain], plain))
		}
		first[plain] = name
	}
	if v := slices.IndexFunc(names, func(name string) bool { return len(name) > 9 && roundedID.MatchString(name) }); v >= 0 {
		t.notef("a spreadsheet may have rounded names such as %s, and so joined vertices", names[v])
	}
	if example == "" {
		return
	}
	if !allWhole {
		t.notef("%s are two vertices, as not all names are numbers", example)
		return
	}
	t.notef("%s are one vertex", example)
	t.labels.Names, t.index, t.undeclared, t.nodes = nil, vertexIndex{}, nil, 0
	joined := make([]int32, len(names))
	for v, name := range names {
		joined[v] = int32(t.vertex(plainNumber(name), 0))
	}
	for e, edge := range t.edges {
		t.edges[e].u, t.edges[e].v = joined[edge.u], joined[edge.v]
	}
}

// noteLoneFirstEdge points out a first row that touches no other, as a header in unknown words would.
func (t *table) noteLoneFirstEdge() {
	if !t.hasHeader && len(t.edges) > 2 && t.nodes > 2 &&
		!slices.ContainsFunc(t.edges[1:], func(e collectedEdge) bool { return min(e.u, e.v) < 2 }) {
		t.notef("line %d is read as an edge from %s to %s", t.edges[0].line, textfile.Quote(t.labels.Names[0]), textfile.Quote(t.labels.Names[1]))
	}
}
