package presolve

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// link is an edge of a draft. A dead link is a loop.
type link struct {
	u, v, piece int32
	weight      float64
}

// draft is a graph between two passes, with the vertex numbers of the first.
type draft struct {
	*Problem
	links     []link
	terminal  []bool
	terminals int
	relinked  []bool // by vertex: it has a new link or prize
	prizes    []float64
	root      int32 // of a directed model
	freeRoot  bool
}

// apply makes an edit, runs the degree tests, and renumbers what is left.
func (p *Problem) apply(meter *work.Meter, ed *edit) {
	g := p.Model
	d := draft{Problem: p, terminal: make([]bool, g.NumVertices()), relinked: make([]bool, g.NumVertices())}
	merged := unionfind.New(g.NumVertices())
	d.prizes, d.attached = slices.Clone(g.Prizes()), slices.Clone(p.attached)
	d.mergeAlong(ed.merged, merged)
	for _, e := range ed.free {
		p.free = append(p.free, p.pieces[e])
	}
	for _, e := range ed.contracted {
		edge := g.Edge(int(e))
		if u, v := merged.Find(int32(edge.U)), merged.Find(int32(edge.V)); merged.Union(u, v) {
			d.fix(link{piece: p.pieces[e], weight: edge.Weight})
			d.collect(u)
			d.collect(v)
			ed.required = append(ed.required, u)
		}
	}
	for _, t := range g.Terminals() {
		d.require(merged.Find(int32(t)))
	}
	for _, t := range ed.required {
		d.require(merged.Find(t))
	}
	d.links = make([]link, 0, g.NumEdges()+len(ed.bypasses))
	for e, deleted := range ed.deleted {
		if edge := g.Edge(e); !deleted {
			d.links = append(d.links, link{merged.Find(int32(edge.U)), merged.Find(int32(edge.V)), p.pieces[e], edge.Weight})
		}
	}
	for _, pair := range ed.bypasses {
		a, b := pair[0], pair[1]
		d.relinked[a.To], d.relinked[b.To] = true, true
		d.links = append(d.links, link{merged.Find(a.To), merged.Find(b.To), p.join(p.pieces[a.Edge], p.pieces[b.Edge]), a.Weight + b.Weight})
	}
	if g.Directed() {
		d.root, d.freeRoot = merged.Find(int32(g.Root())), g.FreeRoot
		d.trimArcs(meter)
	} else {
		d.degreeTests(meter)
	}
	d.replaceGraph()
	meter.Spend(40 + g.NumVertices() + 3*len(d.links))
	p.noteIfTrivial()
	if p.onlyBetter && (p.Model.Unreachable() != nil || p.Model.FreeRoot && p.Model.Degree(p.Model.Root()) == 0) {
		p.close()
	}
}

func (d *draft) require(v int32) {
	if !d.terminal[v] {
		d.terminal[v] = true
		d.terminals++
		d.collect(v)
	}
}

// collect notes that v is in every tree, so that its prize is never lost.
func (d *draft) collect(v int32) {
	if _, piece := d.take(v); piece != noPiece {
		d.contracted = append(d.contracted, piece)
	}
}

func (d *draft) fix(l link) {
	d.contracted = append(d.contracted, l.piece)
	d.Fixed += l.weight
}

// replaceGraph makes the draft the problem's graph.
func (d *draft) replaceGraph() {
	number := make([]int32, len(d.terminal))
	for _, l := range d.links {
		number[l.u], number[l.v] = 1, 1
	}
	if lone := d.loneVertex(); lone >= 0 {
		number[lone] = 1
	}
	var terminals []int
	var points []graph.Point
	var kept []int32
	n, all := 0, d.Model.Points()
	for v, used := range number {
		if used == 0 && !d.terminal[v] {
			continue
		}
		if d.terminal[v] {
			terminals = append(terminals, n)
		}
		if all != nil {
			points = append(points, all[v])
		}
		number[v], kept = int32(n), append(kept, int32(v))
		n++
	}
	var b graph.Builder
	b.Grow(len(d.links))
	d.pieces = make([]int32, len(d.links))
	for e, l := range d.links {
		b.AddEdge(int(number[l.u]), int(number[l.v]), l.weight)
		d.pieces[e] = l.piece
	}
	before := d.Model
	if before.Directed() {
		root := slices.Index(terminals, int(number[d.root]))
		terminals[0], terminals[root] = terminals[root], terminals[0]
	}
	d.Model = before.Like(&b, n, terminals, points)
	d.Model.FreeRoot = d.freeRoot
	if d.prizes != nil {
		d.keepPrizes(kept)
	}
	d.carryOverTests(before, kept)
}

// carryOverTests carries the record of tests over to the new graph, but for the
// vertices at or beside one that has changed. kept has their old numbers.
func (d *draft) carryOverTests(before model.Model, kept []int32) {
	g, record := d.Model, make([]tested, len(kept))
	for v, old := range kept {
		record[v] = d.tested[old]
	}
	for v, old := range kept {
		if g.Degree(v) != before.Degree(int(old)) || g.IsTerminal(v) != before.IsTerminal(int(old)) || d.relinked[old] {
			record[v] = 0
			for _, arc := range g.Arcs(v) {
				record[arc.To] = 0
			}
		}
	}
	d.tested = record
}

// simplify drops loops, and all but the lightest of parallel links, among n vertices.
func simplify(links []link, n int) []link {
	for i, l := range links {
		links[i].u, links[i].v = min(l.u, l.v), max(l.u, l.v)
	}
	return simplifyArcs(links, n)
}

// simplifyArcs is simplify for links that lead from u to v. They come out in the order of u.
func simplifyArcs(links []link, n int) []link {
	next := make([]int32, n+1)
	for _, l := range links {
		if l.u != l.v {
			next[l.u+1]++
		}
	}
	for v := range n {
		next[v+1] += next[v]
	}
	sorted := make([]link, next[n])
	for _, l := range links {
		if l.u != l.v {
			sorted[next[l.u]] = l
			next[l.u]++
		}
	}
	last, kept := next, int32(0) // by vertex: how many links were kept, up to its last
	clear(last)
	for _, l := range sorted {
		if i := last[l.v] - 1; i < 0 || sorted[i].u != l.u {
			sorted[kept] = l
			kept++
			last[l.v] = kept
		} else if l.weight < sorted[i].weight {
			sorted[i] = l
		}
	}
	return slices.Clip(sorted[:kept])
}
