package steiner

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Forest allows several trees with no vertex in common, which together hold the terminals.
type Forest struct {
	// Each tree has exactly one of the Roots, if there are any. A root need not be used.
	Roots []int
	// TreeCost is the cost of each tree, even of one that is a single vertex.
	TreeCost float64

	_ struct{}
}

var forest = rule{
	name:  func(p Problem) string { return when(p.Forest != nil, "forest") },
	title: "a forest",
	validate: func(p Problem) error {
		if i := slices.IndexFunc(p.Forest.Roots, func(v int) bool { return v < 0 || v >= p.Graph.NumVertices() }); i >= 0 {
			return fmt.Errorf("root %d is not one of the %d vertices", p.Forest.Roots[i], p.Graph.NumVertices())
		} else if err := checkCost(p.Forest.TreeCost); err != nil {
			return fmt.Errorf("a tree: %w", err)
		}
		return nil
	},
	check: checkRoots,
	cost: func(p Problem, l *layout) iter.Seq[float64] {
		return slices.Values([]float64{float64(float64(l.trees) * p.Forest.TreeCost)})
	},
	hash: func(p Problem, w io.Writer) {
		hashNumbers(w, p.Forest.TreeCost)
		hashNumbers(w, p.Forest.roots()...)
	},
	step: func(p Problem, s transform.Step) transform.Step {
		return transform.Forest(s, p.tops(), p.Forest.TreeCost, len(p.Forest.Roots) > 0)
	},
	mend:        cutBetweenRoots,
	unreachable: func(_ Problem, _, missed string) string { return "no path leads from a root to " + missed },
}

func (f *Forest) roots() []int { return slices.Compact(slices.Sorted(slices.Values(f.Roots))) }

// tops returns the vertices at which a tree may begin. An undirected one can begin at any vertex that it is there for.
func (p Problem) tops() (tops []int) {
	if len(p.Forest.Roots) > 0 {
		return p.Forest.roots()
	}
	wanted := model.Marked(p.Graph.NumVertices(), p.Graph.Terminals())
	for _, group := range p.Groups {
		for _, v := range group.Vertices {
			wanted[v] = true
		}
	}
	for v := range wanted {
		if wanted[v] || p.Graph.Directed() || model.Prize(p.Graph, v) > 0 {
			tops = append(tops, v)
		}
	}
	return tops
}

func checkRoots(p Problem, l *layout) error {
	if len(p.Forest.Roots) == 0 {
		return nil
	}
	trees, rootOf := unionfind.New(len(l.in)), map[int32]int{}
	for _, e := range l.Tree {
		trees.Union(int32(p.Graph.Edge(e).U), int32(p.Graph.Edge(e).V))
	}
	for _, root := range p.Forest.roots() {
		if other, taken := rootOf[trees.Find(int32(root))]; taken {
			return fmt.Errorf("the roots %s and %s are in one tree", l.label(other), l.label(root))
		}
		rootOf[trees.Find(int32(root))] = root
	}
	for v, in := range l.in {
		if _, rooted := rootOf[trees.Find(int32(v))]; in && !rooted {
			return fmt.Errorf("the tree of %s has no root", l.label(v))
		}
	}
	return nil
}

// cutBetweenRoots gives each vertex to the root that is fewest edges away.
func cutBetweenRoots(p Problem, edges graph.Tree) graph.Tree {
	if len(p.Forest.Roots) == 0 {
		return edges
	}
	g, queue, kept := p.Graph, p.Forest.roots(), graph.Tree{}
	usable, reached := model.Marked(g.NumEdges(), edges), model.Marked(g.NumVertices(), queue)
	for i := 0; i < len(queue); i++ {
		for _, arc := range g.Arcs(queue[i]) {
			if usable[arc.Edge] && !reached[arc.To] {
				reached[arc.To], queue, kept = true, append(queue, int(arc.To)), append(kept, int(arc.Edge))
			}
		}
	}
	return kept
}

// loneTrees returns the best trees of one vertex to add to some edges: for terminals, for prizes that are worth it, and for groups.
func (p Problem) loneTrees(tree graph.Tree) (lone []int) {
	in, required := p.lay(Solution{Tree: tree}, nil).in, model.Marked(p.Graph.NumVertices(), model.Required(p.Graph))
	costs := map[int]float64{} // of the others that can be a tree
	for _, v := range p.tops() {
		if cost := p.Forest.TreeCost - p.worth(v); !in[v] && (required[v] || cost < 0) {
			in[v], lone = true, append(lone, v)
		} else if !in[v] {
			costs[v] = cost
		}
	}
	return append(lone, cheapestCover(p.Groups, in, costs)...)
}

// coverWork limits the search for a cover. Only many groups that overlap need more.
const coverWork = 100e6

// cheapestCover returns vertices of the given costs that hold one of each group which has none that is in.
// That is a directed Steiner problem of its own: from a root, through those vertices, to the groups.
func cheapestCover(groups []Group, in []bool, costs map[int]float64) (cover []int) {
	var b graph.Builder
	root, terminals, offered := len(in), []int{len(in)}, map[int]bool{}
	for _, group := range groups {
		members := slices.DeleteFunc(group.members(), func(v int) bool { _, can := costs[v]; return !can })
		if len(members) == 0 || slices.ContainsFunc(group.Vertices, func(v int) bool { return in[v] }) {
			continue
		}
		terminals = append(terminals, root+len(terminals))
		for _, v := range members {
			if b.AddEdge(v, terminals[len(terminals)-1], 0); !offered[v] {
				offered[v] = true
				b.AddEdge(root, v, costs[v])
			}
		}
	}
	if len(terminals) == 1 {
		return nil
	}
	m := model.Model{Graph: model.Must(b.BuildDirected(root+len(terminals), terminals, nil))}
	best, _ := prove.Solve(work.New(context.Background(), coverWork), m, prove.Options{Incumbent: m.FewestHops(nil)}) // past its work it still has a cover
	for _, e := range best {
		if arc := m.Edge(e); arc.U == root {
			cover = append(cover, arc.V)
		}
	}
	return cover
}
