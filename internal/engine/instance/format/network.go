package format

import (
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// exactBelow bounds the cost of any tree: float64 holds every smaller whole number.
const exactBelow = 1 << 53

// Network is a graph with what its file said about it.
type Network struct {
	Graph *graph.Graph
	// Problem is what is asked of a tree, or nil for the plain problem.
	Problem problem.Problem
	// Edges and Terminals are counted as in the file, with loops and repeats.
	Edges, Terminals int
	Labels           Labels
	Geography        Geography
	// Decomposition is the lines of the file's tree decomposition, or nil. Only outside programs use it.
	Decomposition []byte
	// Changed says that the file has ChangedRemark.
	Changed bool
	// Lacks, unless nil, says that the network has no terminals yet, and how to give them.
	Lacks        error
	Name, Remark string // for the formats that have a place for them
}

// verticesOf returns the ends of some edges, and the terminals, in order.
func (n *Network) verticesOf(edges []int) []int {
	g := n.Graph
	vertices := append(g.Vertices(edges), g.Terminals()...)
	if g.Prizes() != nil && len(edges) < g.NumEdges() { // a tree, which may leave prizes out
		vertices = problem.Vertices(g, edges)
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

func (n *Network) allVertices() []int {
	vertices := make([]int, n.Graph.NumVertices())
	for v := range vertices {
		vertices[v] = v
	}
	return vertices
}

// draft is a network that is being read.
type draft struct {
	nodes     int
	labels    Labels
	terminals []int
	points    []graph.Point
	geography Geography

	decomposition []byte
	changed       bool

	prizes graph.VertexScores // nil without any; with them, the terminals are the roots
	listed int                // how many terminals the file claims, if it has prizes

	// pose, unless nil, makes another problem than the plain one of the finished graph.
	pose func(*graph.Graph) (problem.Problem, error)

	otherNames [][]string // by which terminals may be given too
	lacks      error
	notes      []string // what was guessed

	builder              graph.Builder
	edges, claimed, room int
	total, heaviest      float64
	heaviestLine         int
}

func (d *draft) addEdge(u, v int, weight float64, line int) {
	if d.edges == d.room && d.edges < d.claimed {
		// The header's count is trusted only as far as the file bears it out.
		// The last step lands on it, so that a true count wastes nothing.
		for d.room = d.claimed; d.room > max(16*d.edges, 1<<16); {
			d.room = (d.room + 7) / 8
		}
		d.builder.Grow(d.room - d.edges)
	}
	d.builder.AddEdge(u, v, weight)
	d.edges++
	d.total += weight
	if weight > d.heaviest {
		d.heaviest, d.heaviestLine = weight, line
	}
}

func (d *draft) notef(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// build finishes the network, as the file's options ask.
func (d *draft) build(f *File) (*Network, error) {
	unweighted := f.Options.Weight == NoWeight
	if !unweighted && min(d.total, d.heaviest*float64(d.nodes-1)) >= exactBelow {
		return nil, f.errorAt(d.heaviestLine, "with weights as large as %g a tree could cost 2^53 (about 9e15) or more, which is the limit for exact costs; scale them down", d.heaviest)
	}
	if f.Options.namesTerminals() {
		if err := d.replaceTerminals(f); err != nil {
			return nil, err
		}
	} else if d.lacks == nil && d.terminals == nil && !f.Format.HasTerminals {
		d.lacks = fmt.Errorf("%s: the network has no terminals: %s", f.name, giveTerminals)
	}
	if err := d.takePrizes(f); err != nil {
		return nil, err
	}
	g, err := d.builder.Build(d.nodes, d.terminals, d.points)
	if err == nil && unweighted {
		g, err = g.WithWeights(slices.Repeat([]float64{1}, g.NumEdges()))
	}
	var posed problem.Problem
	if err == nil && d.pose != nil {
		if posed, err = d.pose(g); err == nil {
			g = posed.Graph()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, err)
	}
	n := &Network{Graph: g, Problem: posed, Edges: d.edges, Terminals: len(d.terminals), Labels: d.labels, Geography: d.geography, Decomposition: d.decomposition, Changed: d.changed, Lacks: d.lacks}
	if f.Options.GivesTerminals() {
		n.Terminals = len(g.Terminals())
	} else if d.prizes != nil {
		n.Terminals = max(d.listed, len(g.Terminals()))
	}
	return n, nil
}
