package plane

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// network collects segments into a graph, in which equal ends are one vertex.
type network struct {
	problem *Problem
	*places // the problem's come first
	builder graph.Builder
}

func (p *Problem) newNetwork() *network {
	return &network{problem: p, places: (&places{points: p.points}).withRoom(len(p.points))}
}

func (n *network) add(segments ...Segment) {
	n.builder.Grow(len(segments))
	for _, s := range segments {
		n.builder.AddEdge(n.number(s[0]), n.number(s[1]), n.problem.metric.Distance(s[0], s[1]))
	}
}

func (n *network) graph() *graph.Graph {
	g, err := n.builder.Build(len(n.points), count(len(n.problem.points)), n.points)
	if err != nil {
		panic(err) // the limits on points keep the graph within its own
	}
	return g
}

// Embed returns a checked tree as a graph with coordinates. Its first vertices
// are the problem's points, which are its terminals, and edge i is segment i.
func (p *Problem) Embed(t Tree) *graph.Graph {
	n := p.newNetwork()
	n.add(t...)
	return n.graph()
}

func segments(g *graph.Graph, tree graph.Tree) Tree {
	t := make(Tree, len(tree))
	for i, e := range tree {
		t[i] = Segment{g.Points()[g.Edge(e).U], g.Points()[g.Edge(e).V]}
	}
	return t
}

// Trace returns a tree of Candidates or Embed as segments. Rectilinear segments
// run along the axes, so a slanted edge gets a bend.
func (p *Problem) Trace(g *graph.Graph, tree graph.Tree) Tree { return p.finish(segments(g, tree)) }

// finish adds the bends.
func (p *Problem) finish(t Tree) Tree {
	if p.metric == geometry.Rectilinear {
		bent := make(Tree, 0, 2*len(t))
		for _, s := range t {
			bend := graph.Point{X: s[1].X, Y: s[0].Y}
			bent = append(bent, Segment{s[0], bend}, Segment{bend, s[1]})
		}
		t = bent
	}
	return p.withoutCycles(t)
}

// withoutCycles mends those that come of two vertices in one place, and drops segments of no length.
func (p *Problem) withoutCycles(t Tree) Tree {
	n := p.newNetwork()
	n.add(t...)
	g := n.graph()
	tree := graph.Tree(count(g.NumEdges()))
	if g.NumEdges() >= g.NumVertices() {
		kit := toolkit.New()
		tree = kit.TrimLeaves(g, kit.InducedSpanningTree(g, tree))
	}
	return segments(g, tree)
}

// count returns the numbers from 0 to n-1.
func count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
