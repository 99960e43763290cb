package presolve

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// edit is a set of changes to a graph that are valid together.
type edit struct {
	model      model.Model
	deleted    []bool // by edge
	contracted []int32
	merged     []int32        // edges that are in the tree if either end is; of an arc, if its tail is
	free       []int32        // arcs that a merged vertex has within it
	bypasses   [][2]graph.Arc // pairs of arcs from a deleted vertex, each to become one edge
	required   []int32        // new terminals
	changed    bool
	tested     []tested // by vertex
}

// tested says which local tests a vertex has failed since its surroundings last changed.
type tested uint8

const (
	testedForDetours tested = 1 << iota
	testedForBypass
)

// isDue reports whether a local test is worth running at v, and notes that it ran.
func (ed *edit) isDue(v int, test tested) bool {
	due := ed.tested[v]&test == 0
	ed.tested[v] |= test
	return due
}

func (p *Problem) newEdit() *edit {
	return &edit{model: p.Model, deleted: make([]bool, p.Model.NumEdges()), tested: p.tested}
}

func (ed *edit) deleteEdge(e int32) { ed.deleted[e], ed.changed = true, true }

func (ed *edit) deleteVertex(v int) {
	for _, arc := range ed.model.Arcs(v) {
		ed.deleteEdge(arc.Edge)
	}
	ed.deleteEntering(v, -1)
}

// deleteEntering deletes the arcs into v, but for one.
func (ed *edit) deleteEntering(v int, kept int32) {
	for _, arc := range ed.model.Into(v) {
		if arc.Edge != kept {
			ed.deleteEdge(arc.Edge)
		}
	}
}

// contract puts an edge in the solution. Its ends become one terminal.
func (ed *edit) contract(e int32) {
	ed.contracted, ed.changed = append(ed.contracted, e), true
}

func (ed *edit) require(v int) { ed.required, ed.changed = append(ed.required, int32(v)), true }

// Restrict deletes all of Model but the given edges. It is for a Child.
func (p *Problem) Restrict(meter *work.Meter, edges []int) {
	ed := p.newEdit()
	for e := range ed.deleted {
		ed.deleted[e] = true
	}
	for _, e := range edges {
		ed.deleted[e] = false
	}
	p.apply(meter, ed)
}

// Settle contracts and deletes edges of Model. If there is a tree that is better than
// Upper, some optimal one must have all of the first and none of the second.
func (p *Problem) Settle(meter *work.Meter, needed, useless []int) {
	p.pass(meter, func(_ *work.Meter, ed *edit) {
		for _, e := range needed {
			ed.contract(int32(e))
		}
		for _, e := range useless {
			ed.deleteEdge(int32(e))
		}
	})
}
