package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// maxParts limits the instances in one file.
const maxParts = 100_000

var errCutShort = errors.New("is it cut short?")

// The formats that are a bare sequence of numbers.
var orLibrary, ves = numbersIn("orlibrary", oneInstance, severalInstances), numbersIn("ves", countsFirst)

type layout int

const (
	noLayout         layout = iota
	oneInstance             // OR-Library: n m, then m times u v w from 1, then t, then t terminals
	severalInstances        // OR-Library: a count, then so many instances
	countsFirst             // V E S: n m t, then m times u v w from 0, then t terminals
)

func numbersIn(name string, layouts ...layout) *Format {
	return &Format{
		names: []string{name}, HasTerminals: true,
		recognise: func(f *File) bool {
			kind, _ := chooseLayout(f)
			if !slices.Contains(layouts, kind) {
				return false
			}
			numbers := slices.Concat(f.rows...)
			if kind == severalInstances {
				parts, _ := parseCount(numbers[0], "instances", maxParts)
				f.Parts, numbers = max(parts, 1), numbers[1:]
			}
			if len(numbers) > 1 {
				f.Edges, _ = parseCount(numbers[1], "edges", graph.MaxEdges)
			}
			return true
		},
		read: func(f *File, yield func(*parsed) bool) error {
			kind, maybeEdgeList := chooseLayout(f)
			switch {
			case !slices.Contains(layouts, kind):
				kind = layouts[0]
			case maybeEdgeList && f.Options.Format == "":
				return single(func(f *File) (*parsed, error) { return readMisfit(f, kind) })(f, yield)
			}
			return readLayout(f, kind, yield)
		},
	}
}

// readMisfit reads as an edge list a file that may as well be a damaged one of some layout.
func readMisfit(f *File, kind layout) (*parsed, error) {
	r := &numberReader{lines: textfile.NewLines(bytes.NewReader(f.head), f.name), file: f}
	misfit := fmt.Errorf("%w (a plain edge list needs terminals: %s)", r.readAll(kind, func(*parsed) bool { return true }), giveTerminals)
	d, err := readEdgeList(f)
	if err != nil {
		return nil, misfit
	}
	d.lacks = misfit
	return d, nil
}

// readLayout speaks up where the file could also be a table of edges.
func readLayout(f *File, kind layout, yield func(*parsed) bool) error {
	const asTable = `if each line is an edge, give format = "edgelist"`
	name := "OR-Library's format"
	if kind == countsFirst {
		name = "V E S"
	}
	r := &numberReader{lines: f.lines(), file: f}
	mayBeTable := func() bool {
		return f.Options.Format == "" && !r.ragged && r.rows > 1 && (r.width == 2 || r.width == 3)
	}
	var doubt error
	err := r.readAll(kind, func(d *parsed) bool {
		if !mayBeTable() || f.Parts > 1 {
			return yield(d)
		}
		if f.Options.GivesTerminals() && slices.Contains(edgeList.Extensions, Extension(f.name)) && Extension(f.name) != ".txt" {
			doubt = f.errorAt(1, "the first line may hold counts, as in %s, or an edge: for counts give format = %q, and %s", name, f.Format.names[0], asTable)
			return false
		}
		d.notef("read as %s, with counts first and terminals last (%s)", name, asTable)
		return yield(d)
	})
	if err != nil && mayBeTable() && !f.whole {
		return fmt.Errorf("%w (read as %s: %s)", err, name, asTable)
	}
	return cmp.Or(err, doubt)
}

// chooseLayout tells the layouts apart. The first line suggests one, but as line breaks carry
// no meaning, the counts decide. Lines that are all alike and fit no layout may be an edge list.
func chooseLayout(f *File) (kind layout, maybeEdgeList bool) {
	rows := f.rows
	if len(rows) == 0 || !allNumbers(rows[0]) || f.Options.NamesColumns() {
		return noLayout, false
	}
	layouts := []layout{oneInstance, severalInstances, countsFirst}
	switch first := len(rows[0]); {
	case first == 1:
		layouts = []layout{severalInstances, oneInstance, countsFirst}
		if len(rows) > 2 && len(rows[1]) == 2 && len(rows[2]) == 3 {
			layouts = layouts[:1]
		} else if len(rows) > 1 && len(rows[1]) == 1 {
			layouts = []layout{oneInstance, severalInstances, countsFirst}
		}
	case first == 2 && len(rows) > 1 && len(rows[1]) == 3:
		layouts = layouts[:1] // a damaged file must not pass for another format by chance
	case first == 3:
		layouts = []layout{countsFirst, oneInstance, severalInstances}
	}
	fits := slices.IndexFunc(layouts, func(kind layout) bool {
		r := &numberReader{lines: textfile.NewLines(bytes.NewReader(f.head), ""), file: f}
		err := r.readAll(kind, func(*parsed) bool { return true })
		return err == nil || !f.whole && errors.Is(err, errCutShort)
	})
	uniform := !slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) != len(rows[0]) })
	if f.Options.GivesTerminals() && f.Options.Format == "" && uniform && (fits < 0 || !f.whole && layouts[fits] != countsFirst) {
		return noLayout, true
	}
	return layouts[max(fits, 0)], fits < 0 && uniform && len(rows) > 1 && len(rows[0]) <= 3
}

// numberReader reads zeros after its first error.
type numberReader struct {
	file  *File
	lines *textfile.Lines
	rest  []byte
	err   error

	// How many lines have words, how many words the first has and the last has given, and whether any other differs.
	rows, width, taken int
	ragged             bool
}

// readAll calls yield with each instance of the file, until it returns false.
func (r *numberReader) readAll(kind layout, yield func(*parsed) bool) error {
	parts := 1
	if kind == severalInstances {
		parts = r.count("instances", maxParts)
	}
	for part := range parts {
		d := r.instance(kind)
		if part == parts-1 {
			if word := r.word(); len(word) > 0 && !is(word, "eof") {
				r.check(fmt.Errorf("unexpected %s after the last terminal; are the counts right?", textfile.Quote(word)))
			}
			for len(r.word()) > 0 { //nolint:revive // reaching the end checks a packed file's checksum
			}
		}
		if r.err != nil || !yield(d) {
			break
		}
	}
	if parts == 0 {
		r.check(errors.New("the file says that it holds no instances"))
	}
	return r.err
}

func (r *numberReader) instance(kind layout) *parsed {
	d := &parsed{labels: Labels{First: 1}}
	d.nodes = r.count("vertices", graph.MaxVertices)
	countLine := r.lines.Line()
	d.claimed = r.count("edges", graph.MaxEdges)
	terminals := 0
	if kind == countsFirst {
		d.labels.First = 0
		terminals = r.count("terminals", graph.MaxVertices)
	}
	for d.edges < d.claimed && r.err == nil {
		u := r.vertex(d, d.edges, d.claimed, "edges")
		v := r.vertex(d, d.edges, d.claimed, "edges")
		weight, err := parseWeight(r.item(d.edges, d.claimed, "edges"))
		r.check(err)
		d.addEdge(u, v, weight, r.lines.Line())
		r.check(r.file.checkMemory(d.memory()))
	}
	if kind != countsFirst {
		terminals = r.count("terminals", graph.MaxVertices)
	}
	for len(d.terminals) < terminals && r.err == nil {
		d.terminals = append(d.terminals, r.vertex(d, len(d.terminals), terminals, "terminals"))
		r.check(r.file.checkMemory(d.memory()))
	}
	if err := checkDeclared(d.nodes, 2*d.edges+terminals); err != nil && r.err == nil {
		r.err = r.lines.ErrorAt(countLine, "%w", err)
	}
	return d
}

// word returns the next word on any line, or none at the end.
func (r *numberReader) word() (word []byte) {
	for word, r.rest = cut(r.rest); len(word) == 0 && r.err == nil; {
		if r.taken > 0 {
			r.width = cmp.Or(r.width, r.taken)
			r.rows, r.ragged, r.taken = r.rows+1, r.ragged || r.taken != r.width, 0
		}
		line, err := r.lines.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		r.err = err
		word, r.rest = cutFirst(line)
	}
	if r.err != nil {
		return nil
	}
	r.taken++
	return word
}

func (r *numberReader) check(err error) {
	if err != nil && r.err == nil {
		r.err = r.lines.Errorf("%w", err)
	}
}

func (r *numberReader) count(what string, limit int) int {
	word := r.word()
	if len(word) == 0 {
		r.check(fmt.Errorf("the file ends before the number of %s; %w", what, errCutShort))
	}
	n, err := parseCount(word, what, limit)
	r.check(err)
	return n
}

// item returns the next word of a list of which so many are done.
func (r *numberReader) item(done, all int, what string) []byte {
	word := r.word()
	if len(word) == 0 {
		r.check(fmt.Errorf("the file ends after %d of its %d %s; %w", done, all, what, errCutShort))
	}
	return word
}

func (r *numberReader) vertex(d *parsed, done, all int, what string) int {
	v, err := parseVertex(r.item(done, all, what), d.labels.First, d.nodes)
	r.check(err)
	return v
}
