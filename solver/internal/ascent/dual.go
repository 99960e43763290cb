package ascent

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Dual is a solution of the dual of the directed cut relaxation.
type Dual struct {
	// Root is the one that was asked for. With NoRoot it is the leaf with the least bound, if there is a leaf.
	Root int
	// Bound is at most the cost of any tree, rounding errors included.
	Bound float64
	// Raw is the sum of the charges. With whole weights, Bound is this rounded up.
	Raw float64
	// Toll is Lagrange's multiplier for the rule that a free root has one arc: each arc of the root
	// may be charged so much more, and the bound is so much less. It is the cost of a known tree,
	// which is just enough to make a second arc useless, and too little to swallow any weight.
	Toll float64
	// Totals[i] is the charge to the nested sets around terminal number i, and
	// Charged[v*len(Totals)+i] the part of it to sets without v, or +Inf for all.
	// Both are nil without Options.Record.
	Totals, Charged []float64

	graph   *graph.Graph
	first   []int32   // the position of each vertex's first arc
	reduced []float64 // by position: the reduced cost of an arc of graph.Into
	byEdge  [][2]float64
	leaves  []int // the terminals, and with prizes the other vertices at which a tree can end

	unspent, asRoot []float64 // by vertex: for Without and AsRoot
}

func newDual(m model.Model, options Options) *Dual {
	g, n := m.Graph, m.NumVertices()
	d := &Dual{Root: options.Root, graph: g, leaves: model.Leaves(g), first: make([]int32, n+1), reduced: make([]float64, 0, 2*g.NumEdges())}
	if m.FreeRoot {
		d.Toll = options.Upper
	}
	for v := range n {
		for _, arc := range g.Into(v) {
			d.reduced = append(d.reduced, d.Tolled(arc))
		}
		d.first[v+1] = int32(len(d.reduced))
	}
	if options.Record {
		d.Totals = make([]float64, len(g.Terminals()))
		d.Charged = slices.Repeat([]float64{math.Inf(1)}, n*len(d.Totals))
	}
	return d
}

// Tolled returns the weight that may be charged to an arc of graph.Into.
func (d *Dual) Tolled(arc graph.Arc) float64 {
	if int(arc.To) == d.Root {
		return arc.Weight + d.Toll
	}
	return arc.Weight
}

// refundToll takes the toll off the bound again. Every tree has one arc of the root, so what all of them have left is charged too.
func (d *Dual) refundToll() {
	if d.Toll == 0 {
		return
	}
	var ofRoot []*float64
	least := math.Inf(1)
	for _, start := range d.graph.Arcs(d.Root) {
		i := slices.IndexFunc(d.graph.Into(int(start.To)), func(arc graph.Arc) bool { return arc.Edge == start.Edge })
		reduced := &d.into(int(start.To))[i]
		ofRoot, least = append(ofRoot, reduced), min(least, *reduced)
	}
	for _, reduced := range ofRoot {
		*reduced -= least
	}
	d.Raw += least - d.Toll
}

// Replaced returns a solution for the same root and toll that was found another way. The caller
// vouches that it is free of rounding. The arcs into each vertex are in the order of graph.Into.
func (d *Dual) Replaced(charges float64, reduced []float64) *Dual {
	next := &Dual{Root: d.Root, Toll: d.Toll, Raw: charges, graph: d.graph, leaves: d.leaves, first: d.first, reduced: reduced}
	if next.refundToll(); rounding.Exact(d.graph.IntegerWeights(), charges) {
		next.Bound = math.Ceil(next.Raw)
	} else {
		next.Bound = next.roundedDown(charges, 0)
	}
	return next
}

func (d *Dual) into(v int) []float64 { return d.reduced[d.first[v]:d.first[v+1]] }

// roundedDown allows for rounding. In a turn an arc may be charged too much by a few units in
// the last place of that turn's charge, and a tree has fewer arcs than the
// graph has vertices. Summing the charges, or a tree's cost, errs likewise.
func (d *Dual) roundedDown(charges float64, turns int) float64 {
	if rounding.Exact(d.graph.IntegerWeights(), charges) {
		return d.Raw
	}
	share := float64(float64(d.graph.NumVertices()+turns) * 0x1p-50)
	if d.asRoot != nil || d.Toll > 0 { // the bound is a difference of charges
		return max(0, d.Raw-float64(2*charges*share))
	}
	return d.Raw * (1 - share)
}

// Closes reports whether the bound proves that no tree is better than upper.
func (d *Dual) Closes(upper float64) bool {
	return d.Raw > rounding.Cutoff(d.graph.IntegerWeights(), upper)
}

// Reduced returns the reduced cost of an edge, crossed from one end to the
// other, which is infinite against an arc. Its first call builds an index, so that call must not be concurrent.
func (d *Dual) Reduced(edge, from, to int) float64 {
	if d.byEdge == nil {
		d.index()
	}
	return d.byEdge[edge][direction(from, to)]
}

func (d *Dual) index() {
	d.byEdge = slices.Repeat([][2]float64{{math.Inf(1), math.Inf(1)}}, d.graph.NumEdges())
	for v := range d.graph.NumVertices() {
		reduced := d.into(v)
		for i, arc := range d.graph.Into(v) {
			d.byEdge[arc.Edge][direction(int(arc.To), v)] = reduced[i]
		}
	}
}

func direction(from, to int) int {
	if from < to {
		return 0
	}
	return 1
}

// FromRoot returns each vertex's distance from the root, in reduced costs.
// Distances over the limit are infinite.
func (d *Dual) FromRoot(meter *work.Meter, limit float64) []float64 {
	return d.distances(meter, []int{d.Root}, nil, limit, false)
}

// FromAnyRoot is FromRoot from the nearest leaf, with its cost AsRoot.
func (d *Dual) FromAnyRoot(meter *work.Meter, limit float64) []float64 {
	return d.distances(meter, d.leaves, d.asRoot, limit, false)
}

// ToTerminals returns each vertex's distance to the nearest leaf other
// than a fixed root, like FromRoot.
func (d *Dual) ToTerminals(meter *work.Meter, limit float64) []float64 {
	leaves := slices.DeleteFunc(slices.Clone(d.leaves), d.isFixedRoot)
	return d.distances(meter, leaves, nil, limit, true)
}

func (d *Dual) isFixedRoot(v int) bool { return v == d.Root && d.asRoot == nil }

// distances starts each source at its entry in start, or at 0 if that is nil.
func (d *Dual) distances(meter *work.Meter, sources []int, start []float64, limit float64, backwards bool) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, d.graph.NumVertices())
	var heap queue.Heap
	for _, s := range sources {
		if distance[s] = 0; start != nil {
			distance[s] = start[s]
		}
		heap.Push(int32(s), distance[s])
	}
	for heap.Len() > 0 {
		item, at := heap.Pop()
		v := int(item)
		if at > distance[v] {
			continue
		}
		arcs, reduced := d.graph.Arcs(v), d.into(v)
		if backwards {
			arcs = d.graph.Into(v)
		}
		meter.Spend(4 + len(arcs))
		for i, arc := range arcs {
			if distance[arc.To] <= at || d.isFixedRoot(int(arc.To)) {
				continue
			}
			var cost float64
			if backwards {
				cost = reduced[i]
			} else {
				cost = d.Reduced(int(arc.Edge), v, int(arc.To))
			}
			if next := at + cost; next < distance[arc.To] && next <= limit {
				distance[arc.To] = next
				heap.Push(arc.To, next)
			}
		}
	}
	return distance
}
