package chart

import (
	"fmt"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func outlineOf(in *dataset.Instance) problem.Outline {
	return problem.OutlineOf(instance.ProblemOf(in), in.Graph)
}

// isPlaced reports whether an instance is drawn at its own coordinates.
func isPlaced(in *dataset.Instance) bool { return outlineOf(in).InPlane || hasCoordinates(in.Graph) }

// bareNetwork returns an instance's graph with what its rules add, and no positions or labels.
func bareNetwork(in *dataset.Instance) figure.Network {
	o := outlineOf(in)
	n := figure.Network{Graph: in.Graph, InPlane: o.InPlane, Roots: o.Roots, Forest: o.Several}
	n.Prizes.Values, n.Costs.Values = o.Prizes, o.VertexCosts
	for _, group := range o.Groups {
		n.Groups = append(n.Groups, figure.Group{Name: group.Name, Vertices: group.Vertices})
	}
	return n
}

// sizeOf counts what an instance has.
func sizeOf(in *dataset.Instance) string {
	g, o, edge := in.Graph, outlineOf(in), "edge"
	if o.InPlane {
		return words.Count(len(g.Terminals()), "point")
	} else if g.Directed() {
		edge = "arc"
	}
	size := words.Thousands(g.NumVertices()) + " vertices"
	if g.NumVertices() == 1 {
		size = "1 vertex"
	}
	size += ", " + words.Count(g.NumEdges(), edge)
	if len(g.Terminals()) > 0 || len(o.Groups) == 0 {
		size += ", " + words.Count(len(g.Terminals()), "terminal")
	}
	if len(o.Groups) > 0 {
		size += ", " + words.Count(len(o.Groups), "group")
	}
	return size
}

// ruleNotes say what the picture of a network does not show.
func (o DrawOptions) ruleNotes(in *dataset.Instance, n figure.Network) (notes []string) {
	outline := outlineOf(in)
	if n.LacksArrows() {
		notes = append(notes, fmt.Sprintf("Outside the tree, the arcs of %s are too many for arrows.", in.Name))
	}
	if outline.TreeCost > 0 {
		notes = append(notes, fmt.Sprintf("Each tree of %s costs %s.", in.Name, shortNumber(outline.TreeCost, 12)))
	}
	if n.RepeatsColors() {
		notes = append(notes, "There are more trees than colours, so some share one.")
	}
	if o.Shade != nil {
		notes = append(notes, outline.ReadingNotes()...)
	}
	return notes
}
