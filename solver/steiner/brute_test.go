package steiner_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// posed is a problem as the test understands it, apart from the package's own form.
type posed struct {
	g             *graph.Graph // for its edges
	required      []int
	prizes, costs []float64
	groups        [][]int
	forest        bool
	roots         []int
	treeCost      float64
	hops          int
	leaves        bool
	edges         []int // that are required
}

// cost returns the objective by the definitions, or +Inf if the edges and the lone vertices, a set of bits, are no solution.
func (p posed) cost(edges []int, lone int) float64 {
	n, in := p.g.NumVertices(), lone
	var degree, entering [8]int
	var terms []float64
	for _, e := range edges {
		edge := p.g.Edge(e)
		in, terms = in|1<<edge.U|1<<edge.V, append(terms, edge.Weight)
		degree[edge.U]++
		degree[edge.V]++
		entering[edge.V]++
	}
	// A tree begins at a root if there is one, and else at any vertex that no arc enters.
	tops, rooted := p.roots, p.roots != nil
	if !p.forest && (p.g.Directed() || p.hops > 0) {
		tops, rooted = p.required[:1], true
	}
	for v := 0; v < n && !rooted; v++ {
		if !p.g.Directed() || entering[v] == 0 {
			tops = append(tops, v)
		}
	}
	depth, trees := slices.Repeat([]int{-1}, n), 0
	for _, top := range tops {
		if in>>top&1 == 0 {
			continue
		} else if depth[top] >= 0 && rooted {
			return math.Inf(1)
		} else if depth[top] >= 0 {
			continue
		}
		depth[top], trees, terms = 0, trees+1, append(terms, p.treeCost)
		for range n {
			for _, e := range edges {
				if u, v := p.g.Edge(e).U, p.g.Edge(e).V; depth[u] >= 0 && depth[v] < 0 {
					depth[v] = depth[u] + 1
				} else if depth[v] >= 0 && depth[u] < 0 && !p.g.Directed() {
					depth[u] = depth[v] + 1
				}
			}
		}
	}
	near := func(v int) bool { return depth[v] >= 0 && (p.hops == 0 || depth[v] <= p.hops) }
	wrong := slices.ContainsFunc(p.edges, func(e int) bool { return !slices.Contains(edges, e) }) ||
		len(edges) != bits.OnesCount(uint(in))-trees || !p.forest && (trees > 1 || trees == 0 && p.prizes != nil) ||
		slices.ContainsFunc(p.required, func(v int) bool { return !near(v) || p.leaves && degree[v] > 1 }) ||
		slices.ContainsFunc(p.groups, func(group []int) bool { return !slices.ContainsFunc(group, near) })
	for v := range n {
		has := in>>v&1 == 1
		wrong = wrong || has && depth[v] < 0 || p.g.Directed() && (entering[v] > 1 || entering[v] > 0 && rooted && slices.Contains(tops, v))
		if p.costs != nil && has {
			terms = append(terms, p.costs[v])
		}
		if p.prizes != nil && has {
			wrong, terms = wrong || p.prizes[v] > 0 && !near(v), append(terms, max(0, -p.prizes[v]))
		} else if p.prizes != nil {
			terms = append(terms, max(0, p.prizes[v]))
		}
	}
	if wrong {
		return math.Inf(1)
	}
	sum := 0.0
	for _, term := range terms {
		sum += term
	}
	return sum
}

// best returns the least cost of the edges with any lone vertices.
func (p posed) best(edges []int) float64 {
	free := 1<<p.g.NumVertices() - 1
	for _, e := range edges {
		free &^= 1<<p.g.Edge(e).U | 1<<p.g.Edge(e).V
	}
	best := p.cost(edges, 0)
	for lone := free; lone > 0 && (p.forest || len(edges) == 0); lone = (lone - 1) & free {
		best = min(best, p.cost(edges, lone))
	}
	return best
}

// forests visits each set of edges without a cycle.
func (p posed) forests(visit func(edges []int)) {
	var extend func(edges []int, next int, part [8]int)
	extend = func(edges []int, next int, part [8]int) {
		visit(edges)
		for e := next; e < p.g.NumEdges(); e++ {
			a, b, joined := part[p.g.Edge(e).U], part[p.g.Edge(e).V], part
			for v := range joined {
				if joined[v] == a {
					joined[v] = b
				}
			}
			if a != b {
				extend(append(edges, e), e+1, joined)
			}
		}
	}
	extend(nil, 0, [8]int{0, 1, 2, 3, 4, 5, 6, 7})
}

// draw returns a problem with the named rules on at most seven vertices, in both forms.
func draw(t *rapid.T, rules []string) (posed, steiner.Problem) {
	r, weight := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), graphtest.Weights(t)
	has := func(rule string) bool { return slices.Contains(rules, rule) }
	n := 7 - r.IntN(3)*r.IntN(4)
	some := func(least, most int) []int { return r.Perm(n)[:min(n, least+r.IntN(most-least+1))] }
	var p posed
	p.forest = has("roots") || has("tree cost")
	switch needsRoot := !p.forest && (has("directed") || has("hops")); {
	case !has("prizes") && !has("negative prizes") && !has("subgraph") && !has("groups"):
		p.required = some(1, 5)
	case needsRoot || r.IntN(3) == 0:
		p.required = some(1, 2)
	}
	var b graph.Builder
	build, scale := b.Build, 1.0
	if has("subgraph") {
		scale = 0
	}
	for range n + r.IntN(7) {
		u, v, w := r.IntN(n), r.IntN(n), scale*weight()
		if b.AddEdge(u, v, w); has("directed") {
			if build = b.BuildDirected; r.IntN(3) == 0 {
				b.AddEdge(v, u, scale*weight())
			}
		}
	}
	p.g = must(build(n, p.required, nil))
	problem := steiner.Problem{Graph: p.g}
	if has("prizes") || has("negative prizes") || has("subgraph") {
		p.prizes = make([]float64, n)
		for v := range p.prizes {
			if p.prizes[v] = weight() * float64(r.IntN(4)); !has("prizes") && r.IntN(2) == 0 {
				p.prizes[v] = -weight()
			}
		}
		problem = must(problem.WithPrizes(p.prizes, p.required...))
	}
	for v := 0; v < n && has("vertex costs"); v++ {
		p.costs = append(p.costs, weight()*float64(r.IntN(3)))
	}
	for i := r.IntN(4); i >= 0 && has("groups"); i-- {
		p.groups = append(p.groups, some(1, 3))
		problem.Groups = append(problem.Groups, steiner.Group{Name: strconv.Itoa(i), Vertices: p.groups[len(p.groups)-1]})
	}
	if has("roots") {
		p.roots = some(1, 3)
	}
	if has("tree cost") {
		p.treeCost = weight() * float64(r.IntN(4))
	}
	if p.forest {
		problem.Forest = &steiner.Forest{Roots: p.roots, TreeCost: p.treeCost}
	}
	if has("hops") {
		p.hops = 1 + r.IntN(3)
	}
	p.leaves = has("leaves")
	problem.VertexCosts, problem.Hops, problem.Leaves = p.costs, p.hops, p.leaves
	if m := p.g.NumEdges(); has("required edges") && m > 0 {
		p.edges = []int{r.IntN(m), r.IntN(m)}
		a, b := p.g.Edge(p.edges[0]), p.g.Edge(p.edges[1])
		problem = must(problem.WithRequiredEdges([][2]int{{a.U, a.V}, {b.V, b.U}}))
	}
	return p, problem
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
