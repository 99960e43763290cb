package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// placedNetwork is a network fitted to its tile.
type placedNetwork struct {
	Network
	at     []vg.Point
	onPage func(graph.Point) vg.Point
	side   vg.Length   // of a square as large as the drawing
	radius vg.Length   // of a terminal
	scales []vg.Length // of the prizes, or nil

	groupsOf map[int][]int // by vertex
}

const mostNamedRadius = 8.5

// place keeps the proportions of the coordinates.
func (n Network) place(tile vg.Rectangle) placedNetwork {
	p := placedNetwork{Network: n, at: make([]vg.Point, len(n.Points)), scales: n.prizeScales(), groupsOf: n.memberships()}
	p.side = vg.Length(math.Sqrt(float64(max(tile.Size().X*tile.Size().Y, 1))))
	p.radius = min(max(0.1*p.spacing(len(n.Graph.Terminals())+len(p.groupsOf)), 0.6), 3.4)
	if n.Names != nil {
		p.radius = min(max(0.16*p.spacing(len(n.Names)), 4.5), mostNamedRadius)
	}
	margin := p.radius + 4
	if p.scales != nil {
		margin = mostPrizeGrowth*p.radius + 10
	}
	beside := vg.Length(2) // of a name
	if n.Groups != nil || n.Lone != nil || n.Forest {
		margin, beside = max(margin, 2*p.radius+7), 9
	}
	if n.Costs.Texts != nil || n.Prizes.Texts != nil && slices.Min(n.Prizes.Values) < 0 {
		margin, beside = max(margin, p.radius+8), 28
	}
	pad := margin
	for v := range n.Names {
		pad = max(pad, p.nameSize(v).X+beside)
	}
	low, high := n.extent()
	zoom := min(float64(max(tile.Size().X-2*pad, 1))/(high.X-low.X), float64(max(tile.Size().Y-2*margin, 1))/(high.Y-low.Y))
	if !finite(zoom) {
		zoom = 0
	}
	center := tile.Min.Add(tile.Max).Scale(0.5)
	p.onPage = func(point graph.Point) vg.Point {
		return center.Add(vg.Point{X: vg.Length((point.X - (low.X+high.X)/2) * zoom), Y: vg.Length((point.Y - (low.Y+high.Y)/2) * zoom)})
	}
	for v, point := range n.Points {
		p.at[v] = p.onPage(point)
	}
	return p
}

// spacing is the distance between so many things, spread evenly.
func (p placedNetwork) spacing(count int) vg.Length {
	return p.side / vg.Length(math.Sqrt(float64(max(count, 1))))
}

// appendEdge appends both ends of each straight piece of an edge.
func (p placedNetwork) appendEdge(ends []vg.Point, e int) []vg.Point {
	edge, start := p.Graph.Edge(e), len(ends)
	ends = append(ends, p.at[edge.U])
	for _, bend := range p.Bends[e] {
		ends = append(ends, p.onPage(bend), p.onPage(bend))
	}
	if ends = append(ends, p.at[edge.V]); p.hasOpposite(e) {
		p.keepRight(ends[start:])
	}
	return ends
}

func lengthOf(ends []vg.Point) (length vg.Length) {
	for i := 0; i < len(ends); i += 2 {
		length += distance(ends[i], ends[i+1])
	}
	return length
}

// shadeSteps is the number of colours in use, each of which is one path.
const shadeSteps = 12

func shadeStep(shades []float64, i int) int {
	if shades == nil {
		return 0
	}
	return min(int(shades[i]*shadeSteps), shadeSteps-1)
}

func (p placedNetwork) drawGraph(c draw.Canvas) {
	if p.InPlane && p.EdgeShades == nil {
		return
	}
	var edges [shadeSteps][]vg.Point
	var arrows [shadeSteps][]int
	for e, stride := 0, p.EdgeStride(); e < p.Graph.NumEdges(); e += stride {
		step := shadeStep(p.EdgeShades, e)
		if edges[step] = p.appendEdge(edges[step], e); p.Graph.Directed() && !p.LacksArrows() {
			arrows[step] = append(arrows[step], e)
		}
	}
	length := vg.Length(0)
	for _, ends := range edges {
		length += lengthOf(ends)
	}
	// The more edges, the finer and paler, so that a dense graph stays faint.
	width := min(0.7, 0.16*p.side*p.side/max(length, 1))
	for step, ends := range edges {
		style := draw.LineStyle{Color: faint, Width: width}
		if p.EdgeShades != nil {
			level := (float64(step) + 0.5) / shadeSteps
			style = draw.LineStyle{Color: shade(level), Width: width * vg.Length(1+0.7*level)}
		} else if arrows[step] != nil {
			style.Color = arcColor
		}
		segments(c, style, ends...)
		size := min(0.25*p.spacing(p.Graph.NumEdges()), 4.5)
		if p.Names != nil {
			size = 0.8 * p.arrowRoom()
		}
		p.drawArrows(c, style.Color, size, arrows[step])
	}

	if radius := min(0.08*p.spacing(len(p.at)), 1.8); p.Names == nil && radius > 0.7 {
		dot := circle
		if radius < 1.3 {
			dot = diamond // looks the same, in half the bytes
		}
		var vertices [shadeSteps][]vg.Point
		for v, at := range p.at {
			if step := shadeStep(p.VertexShades, v); p.VertexShades != nil || !p.isCharged(v) {
				vertices[step] = append(vertices[step], at)
			}
		}
		for step, points := range vertices {
			if level := (float64(step) + 0.5) / shadeSteps; p.VertexShades != nil {
				Style{Color: shade(level), marker: dot}.mark(c, radius*vg.Length(1+level), points...)
			} else {
				Style{Color: faint, marker: dot}.mark(c, radius, points...)
			}
		}
	}
	p.drawGroups(c)
	if p.Names == nil {
		p.drawCharges(c, true)
	}
}

func (p placedNetwork) drawTree(c draw.Canvas) {
	if p.Box && len(p.Graph.Terminals()) > 0 {
		low, high := p.at[p.Graph.Terminals()[0]], p.at[p.Graph.Terminals()[0]]
		for _, t := range p.Graph.Terminals() {
			low = vg.Point{X: min(low.X, p.at[t].X), Y: min(low.Y, p.at[t].Y)}
			high = vg.Point{X: max(high.X, p.at[t].X), Y: max(high.Y, p.at[t].Y)}
		}
		outline(c, draw.LineStyle{Color: boxStyle.Color, Width: 1, Dashes: boxStyle.dashes}, low, high)
	}
	degree := make([]int, len(p.at))
	for _, e := range p.Tree {
		degree[p.Graph.Edge(e).U]++
		degree[p.Graph.Edge(e).V]++
	}
	length := p.drawTreeEdges(c)
	p.drawLone(c)
	if p.Names != nil {
		p.drawNamedVertices(c, degree)
		p.drawCharges(c, true)
		p.drawCharges(c, false)
		return
	}

	// Where marks on every Steiner vertex would bury the tree, only its branchings get one.
	radius := 0.7 * p.radius
	crowded := p.InPlane || length < 3.5*radius*vg.Length(len(p.Tree))
	var terminals []vg.Point
	steiner := make([][]vg.Point, len(treeColors))
	for v, at := range p.at {
		switch {
		case p.hasPrize(v):
		case p.Graph.IsTerminal(v):
			terminals = append(terminals, at)
		case degree[v] > 0 && !p.isCharged(v) && (degree[v] != 2 || !crowded || p.groupsOf[v] != nil):
			steiner[p.colorOf(v)] = append(steiner[p.colorOf(v)], at)
		}
	}
	for place, points := range steiner {
		p.treeStyle(place).mark(c, radius, points...)
	}
	terminalStyle.mark(c, p.radius, terminals...)
	p.drawPrizes(c)
	for _, root := range p.Roots {
		style := rootStyle
		if p.isUnusedRoot(root) {
			style = unusedRootStyle
		}
		style.mark(c, max(1.3*p.radius, 2.5), p.at[root])
	}
	p.drawCharges(c, false)
}

// drawTreeEdges returns their length on the page.
func (p placedNetwork) drawTreeEdges(c draw.Canvas) (length vg.Length) {
	ends, edges := make([][]vg.Point, len(treeColors)), make([][]int, len(treeColors))
	for _, e := range p.Tree {
		place, own := p.colorOf(p.Graph.Edge(e).U), p.appendEdge(nil, e)
		length += lengthOf(own)
		p.stopAtHead(own, e)
		ends[place], edges[place] = append(ends[place], own...), append(edges[place], e)
	}
	width := min(max(0.05*p.side*p.side/max(length, 1), 0.3), 2)
	head := 2 + 2.6*width
	if p.Names != nil {
		head = p.arrowRoom()
	}
	for place, ends := range ends {
		for i := 0; i < len(ends); i += 2 { // edges overlap a little, so that corners are full
			reach := ends[i+1].Sub(ends[i]).Scale(0.4 * width / max(distance(ends[i], ends[i+1]), 0.01))
			ends[i], ends[i+1] = ends[i].Sub(reach), ends[i+1].Add(reach)
		}
		segments(c, p.treeStyle(place).solid(width), ends...)
		p.drawArrows(c, p.treeStyle(place).Color, head, edges[place])
	}
	return length
}

// reach is half the size of a shape that lies a gap outside the mark of v.
func (p placedNetwork) reach(v int, gap vg.Length) vg.Point {
	half := vg.Point{X: p.radius, Y: p.radius}
	if p.Names != nil {
		half = p.nameSize(v)
	} else if p.hasPrize(v) {
		half = half.Scale(max(mostPrizeGrowth*p.scales[v], 0.5))
	}
	if gap > 0 && p.isBoxed(v) { // to clear its corners
		gap += 0.3 * p.radius
	}
	return half.Add(vg.Point{X: gap, Y: gap})
}

func (p placedNetwork) isBoxed(v int) bool {
	return p.Graph.IsTerminal(v) && !p.hasPrize(v) || slices.Contains(p.Roots, v)
}

// addRounded adds a shape with round ends, which is a circle if it is as wide as high.
func addRounded(path *vg.Path, at, half vg.Point) {
	reach := vg.Point{X: half.X - half.Y}
	path.Move(at.Add(reach).Sub(vg.Point{Y: half.Y}))
	path.Arc(at.Add(reach), half.Y, -math.Pi/2, math.Pi)
	path.Arc(at.Sub(reach), half.Y, math.Pi/2, math.Pi)
	path.Close()
}

func (p placedNetwork) nameFace() face { return face{size: 1.1 * p.radius, color: ink} }

func (p placedNetwork) name(name string) block { return p.nameFace().line(name, p.side/3) }

// nameSize is half the size of the shape that holds a name.
func (p placedNetwork) nameSize(v int) vg.Point {
	radius := p.namedRadius(v)
	return vg.Point{X: max(radius, p.name(p.Names[v]).width()/2+radius/4), Y: radius}
}

// drawNamedVertices makes each vertex large enough to hold its name:
// a box for a terminal, and a shape with round ends for the others.
func (p placedNetwork) drawNamedVertices(c draw.Canvas, treeDegree []int) {
	for v, at := range p.at {
		half := p.nameSize(v)
		switch {
		case p.isUnusedRoot(v):
			c.FillPolygon(paper, corners(at.Sub(half), at.Add(half)))
			outline(c, unusedRootStyle.solid(1.2), at.Sub(half), at.Add(half))
			continue
		case slices.Contains(p.Roots, v):
			c.FillPolygon(rootStyle.Color, corners(at.Sub(half), at.Add(half)))
			continue
		case p.Graph.IsTerminal(v) && !p.hasPrize(v):
			c.FillPolygon(terminalStyle.Color, corners(at.Sub(half), at.Add(half)))
			continue
		case p.InPlane:
			if treeDegree[v] > 2 {
				p.steinerStyle().mark(c, 0.3*p.radius, at)
			}
			continue
		}
		var path vg.Path
		addRounded(&path, at, half)
		c.SetColor(paper)
		if p.VertexShades != nil {
			c.SetColor(blend(paper, shade(p.VertexShades[v]), 0.45))
		}
		if p.hasPrize(v) && !p.isLost(v) {
			c.SetColor(prizeStyle.Color)
		}
		c.Fill(path)
		c.SetLineStyle(draw.LineStyle{Color: faint, Width: 0.8})
		if p.hasPrize(v) {
			c.SetLineStyle(prizeStyle.solid(1.2))
		} else if treeDegree[v] > 0 {
			c.SetLineStyle(p.treeStyle(p.colorOf(v)).solid(1.4))
		}
		c.Stroke(path)
	}
}

func (p placedNetwork) drawText(c draw.Canvas) {
	var taken []vg.Rectangle
	for v, name := range p.Names {
		text := p.name(name)
		if (p.Graph.IsTerminal(v) || slices.Contains(p.Roots, v)) && !p.isLost(v) && !p.isUnusedRoot(v) {
			text.face.color = paper
		} else if p.InPlane {
			continue
		}
		text.drawCentered(c, p.at[v])
		taken = append(taken, around(p.at[v], p.nameSize(v)))
	}
	if p.Names != nil {
		taken = slices.Concat(taken, p.drawPrizeValues(c), p.writeCharges(c), p.writeGroups(c))
	}
	if p.Weights == nil {
		return
	}
	inTree := make([]bool, len(p.Weights))
	for _, e := range p.Tree {
		inTree[e] = true
	}
	for e, weight := range p.Weights {
		style := face{size: 8, color: muted}
		if inTree[e] {
			style.color, style.bold = p.treeStyle(p.colorOf(p.Graph.Edge(e).U)).Color, true
		}
		text := style.line(weight, p.side/4)
		box := p.freePlace(e, vg.Point{X: text.width()/2 + 1, Y: style.size / 2}, taken)
		taken = append(taken, writeOnPaper(c, text, box.Min.Add(box.Max).Scale(0.5)))
	}
}

// writeOnPaper writes a label over whatever is there, and returns the place that it took.
func writeOnPaper(c draw.Canvas, text block, at vg.Point) vg.Rectangle {
	box := around(at, vg.Point{X: text.width()/2 + 1, Y: text.face.size / 2})
	c.FillPolygon(paper, corners(box.Min, box.Max))
	text.drawCentered(c, at)
	return box
}

// freePlace finds room for a label on an edge, as near its middle as it can. That of an arc with an opposite is on its outer side.
func (p placedNetwork) freePlace(e int, half vg.Point, taken []vg.Rectangle) (box vg.Rectangle) {
	ends, aside := p.appendEdge(nil, e), vg.Point{}
	if p.hasOpposite(e) {
		right := rightOf(heading(ends[0], ends[len(ends)-1]))
		aside = right.Scale(max(right.X, -right.X)*half.X + max(right.Y, -right.Y)*half.Y + 1.2)
	}
	for _, share := range []vg.Length{0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.5} {
		box = around(along(ends, share*lengthOf(ends)).Add(aside), half)
		if !overlapsAny(box, taken) {
			break
		}
	}
	return box
}

// along returns the point that lies so far along the pieces of an edge.
func along(ends []vg.Point, way vg.Length) vg.Point {
	for len(ends) > 2 && way > distance(ends[0], ends[1]) {
		way, ends = way-distance(ends[0], ends[1]), ends[2:]
	}
	return ends[0].Add(ends[1].Sub(ends[0]).Scale(way / max(distance(ends[0], ends[1]), 0.01)))
}
