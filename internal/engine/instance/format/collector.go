package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// maxAttributes limits the different names of attributes in a file.
const maxAttributes = 1 << 14

// collector gathers the edges of a file whose weights are one of several columns or attributes.
// Which one is decided at the end, when all their values are known.
//
// Its methods keep their first error, which a reader checks after each edge or line.
type collector struct {
	vertexTable
	directions
	file       *File
	edges      []collectedEdge
	attributes []*attribute
	byTitle    map[string]*attribute
	number     func(text string) (float64, error)
	courses    map[int][]graph.Point // of the edges that bend, with their ends
	// guessed says that the notes must give the weight even if its name is plain.
	guessed bool
	held    int // bytes
	err     error
}

type collectedEdge struct{ u, v, line int32 }

// attribute is a column of a table, or a property that edges of another format may have.
type attribute struct {
	title, key string
	position   int    // from 1
	fallback   string // for an edge that has no value
	// notWeight says why it is never guessed to be the weight. Unless asked for, its values are not kept.
	notWeight string
	holdsWays bool // its values are such as Directed and Undirected

	edges  []int32 // those that have a value
	values []float64
	// The first value that is no finite number, after which values are only counted.
	flaw     error
	flawEdge int

	numbers, texts int
	almostNumbers  int // texts such as "4 km"
}

func newCollector(f *File) *collector {
	return &collector{file: f, byTitle: map[string]*attribute{}, number: strictNumber}
}

// strictNumber reads a number with a decimal point. NumPy 2 prints one as np.float64(2.5), and networkx saves that.
func strictNumber(text string) (float64, error) {
	number := strings.TrimSpace(text)
	if open := strings.IndexByte(number, '('); open > 3 && strings.EqualFold(number[:3], "np.") {
		number = strings.TrimSuffix(number[open+1:], ")")
	}
	x, err := strconv.ParseFloat(number, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is not a number", textfile.Quote(text))
	}
	return x, nil
}

func (c *collector) fail(line int, format string, args ...any) {
	if c.err == nil {
		c.err = c.file.errorAt(line, format, args...)
	}
}

// readLines calls read with each line, without its padding, up to the first error, and then weighs the edges.
func (c *collector) readLines(read func(text string, line int) error) (*parsed, error) {
	lines := c.file.lines()
	err := lines.Each(func(text []byte) error { return cmp.Or(read(strings.TrimSpace(string(text)), lines.Line()), c.err) })
	if err = cmp.Or(c.err, err); err != nil { // the collector's own error has its line already
		return nil, err
	}
	return c.finish()
}

// addEdge starts an edge, to which set then adds attributes.
func (c *collector) addEdge(u, v, line int) {
	if len(c.edges) >= graph.MaxEdges {
		c.fail(line, "there are more edges than the limit of %d", graph.MaxEdges)
	}
	c.hold(2*edgeBytes, line) // it is collected, and then added to the graph
	c.edges = append(c.edges, collectedEdge{int32(u), int32(v), int32(min(line, math.MaxInt32))})
}

// hold counts memory that the file's content takes.
func (c *collector) hold(bytes, line int) {
	c.held += bytes
	if err := c.file.checkMemory(c.held); err != nil {
		c.fail(line, "%w", err)
	}
}

// attribute returns the attribute with a title, which it adds if need be.
func (c *collector) attribute(title string) *attribute {
	a := c.byTitle[title]
	if a == nil {
		a = c.addAttribute(strings.Clone(title))
		c.byTitle[a.title] = a
	}
	return a
}

func (c *collector) addAttribute(title string) *attribute {
	a := &attribute{title: title, key: keyOf(title), position: len(c.attributes) + 1}
	a.notWeight = whyNoWeight(a.key)
	if c.attributes = append(c.attributes, a); len(c.attributes) > maxAttributes && c.err == nil {
		c.err = fmt.Errorf("%s: the edges have more kinds of attributes than the limit of %d", c.file.name, maxAttributes)
	}
	return a
}

// set gives the last edge a value.
func (c *collector) set(a *attribute, text string) {
	const enough = 1000 // values, to tell a column of words
	if c.file.Options.Directed && c.tellsWay(a) {
		c.setWayFrom(a, text)
	}
	if textfile.IsMissing(text) || a.flaw != nil && a.numbers+a.texts > enough || a.notWeight != "" && a.numbers > 0 && c.file.Options.Weight == "" {
		return
	}
	x, err := c.number(text)
	switch {
	case err == nil:
		if a.numbers++; math.IsInf(x, 0) {
			err = fmt.Errorf("%s is not finite", textfile.Quote(text))
		}
	case looksNumeric(text):
		a.numbers++
	default:
		if a.texts++; strings.IndexAny(text, "0123456789") == len(text)-len(strings.TrimLeft(text, "$€£¥~<> ")) {
			a.almostNumbers++
		}
	}
	if e := len(c.edges) - 1; a.flaw == nil && err != nil {
		a.flaw, a.flawEdge, a.edges, a.values = err, e, nil, nil
	} else if last := len(a.edges) - 1; last >= 0 && int(a.edges[last]) == e {
		a.values[last] = x
	} else if a.flaw == nil {
		a.edges, a.values, c.held = append(a.edges, int32(e)), append(a.values, x), c.held+valueBytes
	}
}

// setCourse gives the last edge the positions that it runs through.
func (c *collector) setCourse(positions []graph.Point) {
	if len(positions) <= 2 {
		return
	}
	if c.courses == nil {
		c.courses = map[int][]graph.Point{}
	}
	c.courses[len(c.edges)-1] = positions
}

// keepCourses keeps those of the edges that the graph will have, which are the lightest between their ends.
func (c *collector) keepCourses(w weights) {
	lightest := map[[2]int]int{}
	for e, edge := range c.edges {
		pairs := [][2]int{{int(min(edge.u, edge.v)), int(max(edge.u, edge.v))}}
		if c.file.Options.Directed {
			pairs = nil
			for _, arc := range c.arcsOf(e, w, nil) {
				pairs = append(pairs, [2]int{arc.U, arc.V})
			}
		}
		for _, ends := range pairs {
			if other, found := lightest[ends]; !found || w.of(e) < w.of(other) {
				lightest[ends] = e
			}
		}
	}
	c.geography.courses = map[[2]int][]graph.Point{}
	for ends, e := range lightest {
		if course := c.courses[e]; course != nil {
			c.geography.courses[ends] = course
		}
	}
}

// column returns an attribute's value for every edge, with NaN where it has none.
func (c *collector) column(a *attribute) ([]float64, error) {
	if a.flaw != nil {
		return nil, c.errorAtEdge(a.flawEdge, fmt.Errorf("the weight %w", a.flaw), a.title)
	}
	if len(a.values) == len(c.edges) {
		return a.values, nil
	}
	fallback, err := c.number(a.fallback)
	if err != nil {
		fallback = math.NaN()
	}
	column := make([]float64, len(c.edges))
	for e := range column {
		column[e] = fallback
	}
	for i, e := range a.edges {
		column[e] = a.values[i]
	}
	return column, nil
}

func (c *collector) errorAtEdge(e int, cause error, weight string) error {
	edge := c.edges[e]
	return c.file.errorAt(int(edge.line), "%w (weight: %s; edge: %s to %s)", cause, weight,
		textfile.Quote(c.labels.Of(int(edge.u))), textfile.Quote(c.labels.Of(int(edge.v))))
}

// finish weighs the edges.
func (c *collector) finish() (*parsed, error) {
	if c.finishVertices(); c.err != nil {
		return nil, c.err
	}
	if c.nodes == 0 {
		return nil, c.file.errorAt(1, "the file has no edges")
	}
	w, err := c.weights()
	if err != nil {
		return nil, err
	}
	return c.finishWith(w)
}

func (c *collector) finishWith(w weights) (*parsed, error) {
	d := &c.parsed
	if c.file.Options.Weight == "" && (c.guessed || w.title != "weight" || w.remark != "") {
		d.notef("weight: %s%s", w.title, w.remark)
	}
	directed := c.file.Options.Directed
	if !directed && (c.anyArc || c.fileWay == forward) {
		d.notef("directed, and read as undirected unless you give directed = true (--directed)")
	}
	if d.terminals != nil && !c.file.Options.GivesTerminals() {
		d.notef("terminals: the %d marked so", len(d.terminals))
	}
	if c.courses != nil {
		c.keepCourses(w)
	}
	d.builder.Grow(len(c.edges))
	var arcs []graph.Edge
	doubled := 0
	for e, edge := range c.edges {
		if w.closed != nil && w.closed(e) {
			continue
		} else if directed {
			arcs = c.arcsOf(e, w, arcs[:0])
		} else {
			arcs = append(arcs[:0], graph.Edge{U: int(edge.u), V: int(edge.v), Weight: w.of(e)})
		}
		for i, arc := range arcs {
			switch weight := arc.Weight; {
			case math.IsNaN(weight):
				return nil, c.errorAtEdge(e, errors.New(cmp.Or(w.missing, "the weight is missing")), w.title)
			case weight < 0 || math.IsInf(weight, 0):
				return nil, c.errorAtEdge(e, checkWeight(weight, fmt.Append(nil, weight)), w.title)
			case i == 0:
				d.addEdge(arc.U, arc.V, math.Abs(weight), int(edge.line))
			default:
				d.addUncounted(arc.U, arc.V, math.Abs(weight), int(edge.line))
				doubled++
			}
		}
	}
	d.noteBothWays(doubled)
	finished := *d // so that the rest of the collector can go before the graph is built
	return &finished, nil
}
