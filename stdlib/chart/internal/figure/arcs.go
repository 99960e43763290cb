package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An arc is a line with an arrowhead. Two opposite arcs run side by side, each to the right of the middle.

// mostArrows is the most arcs of a graph that all get an arrowhead. Those of a tree always do.
const mostArrows = 2000

// LacksArrows reports whether the arcs outside the tree are too many for arrowheads.
func (n Network) LacksArrows() bool { return n.Graph.Directed() && n.Graph.NumEdges() > mostArrows }

func arcEntries(n Network) []Entry {
	return entryIf(n.Graph.Directed(), Entry{"arc", Style{Color: arcColor}, keyArrow})
}

// arcColor is darker than an edge's, since a direction must be read from it.
var arcColor = rgb(0xa0a0a0)

func (n Network) hasOpposite(e int) bool {
	return n.Graph.Directed() && n.Graph.EdgeBetween(n.Graph.Edge(e).V, n.Graph.Edge(e).U) >= 0
}

// heading returns the vector of length 1 from one point toward another.
func heading(from, to vg.Point) vg.Point {
	return to.Sub(from).Scale(1 / max(distance(from, to), 0.01))
}

func rightOf(way vg.Point) vg.Point { return vg.Point{X: way.Y, Y: -way.X} }

// keepRight moves the pieces of an arc aside, to make room for its opposite.
func (p placedNetwork) keepRight(ends []vg.Point) {
	gap := min(0.035*lengthOf(ends), 1.5)
	if p.Names != nil {
		gap = 0.4 * p.radius
	}
	for i := 0; i < len(ends); i += 2 {
		shift := rightOf(heading(ends[i], ends[i+1])).Scale(gap)
		ends[i], ends[i+1] = ends[i].Add(shift), ends[i+1].Add(shift)
	}
}

// drawArrows gives heads to some arcs, if the graph is directed. A head touches the shape that holds
// a name. Without names it is halfway along, where no marker hides it.
func (p placedNetwork) drawArrows(c draw.Canvas, paint color.Color, size vg.Length, arcs []int) {
	if !p.Graph.Directed() || len(arcs) == 0 {
		return
	}
	var path vg.Path
	for _, e := range arcs {
		ends := p.appendEdge(nil, e)
		length := lengthOf(ends)
		size := min(size, 0.45*length)
		way := (length + size) / 2
		if p.Names != nil {
			way = max(way, length-p.depthInto(p.Graph.Edge(e).V, ends))
		}
		addArrowhead(&path, along(ends, way-size), along(ends, way))
	}
	c.SetColor(paint)
	c.Fill(path)
}

// depthInto returns how much of the end of an arc lies under the named vertex v.
func (p placedNetwork) depthInto(v int, ends []vg.Point) (depth vg.Length) {
	half, length := p.nameSize(v), lengthOf(ends)
	boxed := p.isBoxed(v)
	for ; depth < length; depth += 0.5 {
		at := along(ends, length-depth).Sub(p.at[v])
		at = vg.Point{X: max(at.X, -at.X), Y: max(at.Y, -at.Y)}
		if at.X > half.X || at.Y > half.Y || !boxed && distance(at, vg.Point{X: min(at.X, half.X-half.Y)}) > half.Y {
			break
		}
	}
	return depth
}

func addArrowhead(path *vg.Path, base, tip vg.Point) {
	side := rightOf(tip.Sub(base)).Scale(0.4)
	path.Move(tip)
	path.Line(base.Add(side))
	path.Line(base.Sub(side))
	path.Close()
}

// arrowRoom is the length of a head that ends at a name. The line stops under it, so that the tip is sharp.
func (p placedNetwork) arrowRoom() vg.Length { return 1.1 * p.radius }

// stopAtHead shortens the last piece of an arc that leads to a name.
func (p placedNetwork) stopAtHead(ends []vg.Point, e int) {
	if last := ends[len(ends)-2:]; p.Graph.Directed() && p.Names != nil {
		cut := p.depthInto(p.Graph.Edge(e).V, ends) + p.arrowRoom()/2
		last[1] = last[1].Sub(heading(last[0], last[1]).Scale(min(cut, distance(last[0], last[1])/2)))
	}
}
