package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// exactBelow bounds the cost of any tree: float64 holds every smaller whole number.
const exactBelow = 1 << 53

// Content is what a file holds of one instance: a graph, its problem and its names.
type Content struct {
	Graph *graph.Graph
	// Problem is what is asked of a tree, or nil for the plain problem.
	Problem problem.Problem
	// Edges and Terminals are counted as in the file, with loops and repeats.
	Edges, Terminals int
	// Root is the terminal that a directed tree starts at, or that hops would count from with prizes or groups. It may be nil.
	Root *int
	// Lone, unless nil, are the vertices that a solution to be written has beside its edges, in place of those that cost least.
	Lone      []int
	Labels    Labels
	Geography Geography
	// Decomposition is the lines of the file's tree decomposition, or nil. Only outside programs use it.
	Decomposition []byte
	// Changed says that the file has ChangedRemark.
	Changed bool
	// Lacks, unless nil, says that the network has no terminals yet, and how to give them.
	Lacks        error
	Name, Remark string // for the formats that have a place for them
}

// verticesOf returns the ends of some edges, and the vertices that a solution has beside them, in order.
func (n *Content) verticesOf(edges []int) []int {
	vertices := slices.Concat(n.Graph.Vertices(edges), n.loneBeside(edges), prize.Roots(n.Graph))
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

func (n *Content) loneBeside(edges []int) []int {
	if n.Lone != nil {
		return n.Lone
	}
	return n.Rules().Rules.Complete(edges).Lone
}

func (n *Content) allVertices() []int {
	vertices := make([]int, n.Graph.NumVertices())
	for v := range vertices {
		vertices[v] = v
	}
	return vertices
}

// parsed is a network that is being read.
type parsed struct {
	nodes     int
	labels    Labels
	terminals []int
	points    []graph.Point
	geography Geography

	decomposition []byte
	changed       bool

	prizes graph.VertexScores // nil without any; with them, the terminals are the roots
	listed int                // how many terminals the file claims, if it has prizes

	rules     steiner.Problem // without its graph and its prizes
	hasArcs   bool
	root      *int
	fromRoot  bool // a rule makes the root more than a vertex that every tree must have
	rootAdded bool // the file names the root, and does not list it as a terminal

	otherNames [][]string // by which terminals may be given too
	lacks      error
	notes      []string // what was guessed

	builder              graph.Builder
	edges, claimed, room int
	total, heaviest      float64
	heaviestLine         int
}

func (d *parsed) addEdge(u, v int, weight float64, line int) {
	if d.edges == d.room && d.edges < d.claimed {
		// The header's count is trusted only as far as the file bears it out.
		// The last step lands on it, so that a true count wastes nothing.
		for d.room = d.claimed; d.room > max(16*d.edges, 1<<16); {
			d.room = (d.room + 7) / 8
		}
		d.builder.Grow(d.room - d.edges)
	}
	d.edges++
	d.addUncounted(u, v, weight, line)
}

// addUncounted is for the second arc of an edge that goes both ways.
func (d *parsed) addUncounted(u, v int, weight float64, line int) {
	d.builder.AddEdge(u, v, weight)
	d.total += weight
	if weight > d.heaviest {
		d.heaviest, d.heaviestLine = weight, line
	}
}

func (d *parsed) notef(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// build finishes the network, as the file's options ask.
func (d *parsed) build(f *File) (*Content, error) {
	if _, same := f.sameWeight(); !same && min(d.total, d.heaviest*float64(d.nodes-1)) >= exactBelow {
		return nil, f.errorAt(d.heaviestLine, "with weights as large as %g a tree could cost 2^53 (about 9e15) or more, which is the limit for exact costs; scale them down", d.heaviest)
	}
	if f.Options.namesTerminals() {
		if err := d.replaceTerminals(f); err != nil {
			return nil, err
		}
	} else if d.lacks == nil && d.terminals == nil && !f.Format.HasTerminals {
		d.lacks = fmt.Errorf("%s: the network has no terminals: %s", f.name, giveTerminals)
	}
	for _, r := range rules {
		if r.asked != nil && r.asked(f.Options) {
			if err := r.follow(d, f); err != nil {
				return nil, err
			}
		}
	}
	if err := cmp.Or(d.checkExact(f), d.takeRoot(f)); err != nil {
		return nil, err
	}
	n := &Content{Edges: d.edges, Terminals: len(d.terminals), Root: d.root, Labels: d.labels, Geography: d.geography, Decomposition: d.decomposition, Changed: d.changed, Lacks: d.lacks}
	g, err := d.graph(f)
	if err == nil {
		n.Problem, err = f.Options.interpretation().problemIn(d, g)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, err)
	}
	if n.Graph = problem.OrSteiner(n.Problem, g).Graph(); f.Options.GivesTerminals() {
		n.Terminals = n.Targets()
	} else {
		n.Terminals = max(d.listed, n.Targets(), len(d.terminals))
	}
	return n, nil
}

func (d *parsed) graph(f *File) (*graph.Graph, error) {
	build := d.builder.Build
	if d.hasArcs {
		build = d.builder.BuildDirected
	}
	g, err := build(d.nodes, d.terminals, d.points)
	if weight, same := f.sameWeight(); err == nil && same {
		return g.WithWeights(slices.Repeat([]float64{weight}, g.NumEdges()))
	}
	return g, err
}

// sameWeight returns the weight that the options give to every edge. A format with columns sees to ZeroWeight itself.
func (f *File) sameWeight() (weight float64, same bool) {
	if f.Options.Weight == NoWeight {
		return 1, true
	}
	return 0, f.Options.Weight == ZeroWeight && f.Format.HasTerminals
}
