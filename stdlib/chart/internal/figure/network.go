package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Network is a panel that shows a graph and, if it has one, a tree in it.
type Network struct {
	Title, Subtitle string
	Graph           *graph.Graph
	Points          []graph.Point
	Bends           map[int][]graph.Point // by edge: what it runs through, from U to V
	Tree            graph.Tree
	// EdgeShades and VertexShades, from 0 to 1, colour the graph. Either may be nil.
	EdgeShades, VertexShades []float64
	Names                    []string // written on the vertices, unless nil
	Weights                  []string // written on the edges, unless nil
	Box                      bool     // show the terminals' bounding box
	Roots                    []int    // vertices with a colour of their own
	// InPlane says that the graph is a tree that joins points, whose other vertices are Steiner points and corners.
	InPlane bool

	Prizes, Costs Amounts // of the vertices; a prize may be negative
	Groups        []Group
	Forest        bool  // each tree has its own colour
	TreeOf        []int // by vertex: the number of its tree, or 0; nil if no solution is shown
	Lone          []int // the vertices that are a tree by themselves
}

// Amounts has a number for each vertex, or none. Texts are written at the named vertices, unless nil.
type Amounts struct {
	Values []float64
	Texts  []string
}

// isOut reports whether a solution is shown that lacks v.
func (n Network) isOut(v int) bool { return n.TreeOf != nil && n.TreeOf[v] == 0 }

// NetworkLegend explains the networks. shadedBy names what shades them, if anything does.
func NetworkLegend(networks []Network, shadedBy string) Legend {
	terminal, junction := "point", "Steiner point"
	if slices.ContainsFunc(networks, func(n Network) bool { return !n.InPlane }) {
		terminal, junction = "terminal", "Steiner vertex"
	}
	var legend Legend
	for _, entriesOf := range []func(Network) []Entry{
		prizeEntries,
		func(n Network) []Entry { return entryIf(n.hasTerminals(), Entry{terminal, terminalStyle, KeyMarker}) },
		func(n Network) []Entry { return entryIf(len(n.Roots) > 0, Entry{"root", rootStyle, KeyMarker}) },
		func(n Network) []Entry { return groupEntries(n, networks) },
		chargeEntries,
		func(n Network) []Entry {
			return entryIf(n.hasJunctions(), Entry{junction, n.steinerStyle(), KeyMarker})
		},
		func(n Network) []Entry {
			return entryIf(len(n.Tree) > 0 && !n.Forest, Entry{"tree", n.steinerStyle(), KeyLine})
		},
		forestEntries,
		arcEntries,
		func(n Network) []Entry { return entryIf(n.Box, Entry{"terminals' box", boxStyle, keyFrame}) },
		func(n Network) []Entry {
			return entryIf(n.EdgeShades != nil, Entry{Label: cmp.Or(shadedBy, "score") + ", low to high", Key: keyRamp})
		},
	} {
		for _, n := range networks {
			for _, entry := range entriesOf(n) {
				if !slices.ContainsFunc(legend.Entries, func(earlier Entry) bool { return earlier.Label == entry.Label }) {
					legend.Entries = append(legend.Entries, entry)
				}
			}
		}
	}
	return legend
}

func entryIf(wanted bool, entry Entry) []Entry {
	if !wanted {
		return nil
	}
	return []Entry{entry}
}

// hasTerminals reports whether a vertex is marked as a terminal, and not as a root or a prize.
func (n Network) hasTerminals() bool {
	return slices.ContainsFunc(n.Graph.Terminals(), func(v int) bool { return !n.hasPrize(v) && !slices.Contains(n.Roots, v) })
}

// hasJunctions reports whether there is a tree whose Steiner vertices, if it has any, are not all marked by their costs.
func (n Network) hasJunctions() bool {
	vertices := n.Graph.Vertices(n.Tree)
	return len(vertices) > 0 && (n.Names != nil || !slices.ContainsFunc(vertices, n.isCharged) ||
		slices.ContainsFunc(vertices, func(v int) bool { return !n.Graph.IsTerminal(v) && !n.isCharged(v) }))
}

var (
	terminalStyle = Style{Color: vermillion, marker: square}
	rootStyle     = Style{Color: ink, marker: square}
	boxStyle      = Style{Color: rgb(0x882255), dashes: []vg.Length{3, 2}}
)

func (n Network) steinerStyle() Style {
	if n.EdgeShades != nil {
		return Style{Color: rgb(0x000000), hollow: true} // blue is in the ramp
	}
	return Style{Color: blue, hollow: true}
}

// vectorLimit is the most edges and vertices that a figure draws as shapes.
// Past it the graphs become one image, whose size does not grow with them.
const vectorLimit = 6000

// EdgeStride returns k if the network shows one in k of the graph's edges, because
// all of them would only fill the panel with grey. The tree is always whole.
func (n Network) EdgeStride() int {
	const mostEdges, mostDiagonals = 400_000, 2000
	low, high := Bounds(n.Points)
	diagonal, length := math.Hypot(high.X-low.X, high.Y-low.Y), 0.0
	for e := 0; e < n.Graph.NumEdges() && diagonal > 0 && finite(diagonal); e++ {
		u, v := n.Points[n.Graph.Edge(e).U], n.Points[n.Graph.Edge(e).V]
		length += math.Hypot(u.X-v.X, u.Y-v.Y) / diagonal
	}
	return 1 + max(n.Graph.NumEdges()/mostEdges, int(length/mostDiagonals))
}

// Bounds returns the corners of the least rectangle that holds the points.
func Bounds(points []graph.Point) (low, high graph.Point) {
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low = graph.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = graph.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

// extent is Bounds, with room for the bends.
func (n Network) extent() (low, high graph.Point) {
	low, high = Bounds(n.Points)
	for _, bends := range n.Bends {
		low, high = Bounds(append([]graph.Point{low, high}, bends...))
	}
	return low, high
}

func (p *page) networkGrid() vg.Point {
	width := []vg.Length{420, 300, 200, 185}[min(p.columns, 4)-1]
	height := width*p.networkAspect() + p.networkHeading(width) + gutter
	return vg.Point{X: width * vg.Length(p.columns), Y: height * vg.Length(p.rows)}
}

// networkAspect is the height of the tallest network for a width of 1.
func (p *page) networkAspect() vg.Length {
	aspect := 0.3
	for _, n := range p.Networks {
		low, high := n.extent()
		if high.Y > low.Y {
			aspect = max(aspect, min(1, (high.Y-low.Y)/(high.X-low.X)))
		}
	}
	return vg.Length(aspect)
}

// leastNetworkHeight is that of one panel. Named vertices keep their size in a narrow one, where their margins would take most of its height.
func (p *page) leastNetworkHeight(width vg.Length) vg.Length {
	const margins = 2 * (mostPrizeGrowth*mostNamedRadius + 10)
	height := minPanel / 2
	if p.Height == 0 && p.columns > 1 && slices.ContainsFunc(p.Networks, func(n Network) bool { return n.Names != nil }) {
		height = max(height, (width-margins)*p.networkAspect()+margins+gutter)
	}
	return height + p.networkHeading(width)
}

func (n Network) heading(width vg.Length) (title, subtitle block) {
	return panelFace.wrap(n.Title, width, 3), tickFace.wrap(n.Subtitle, width, nameLines)
}

func (p *page) networkHeading(width vg.Length) (height vg.Length) {
	for _, n := range p.Networks {
		title, subtitle := n.heading(width)
		height = max(height, title.height()+subtitle.height())
	}
	return height
}

func (p *page) drawNetworks(c draw.Canvas) {
	tiles := draw.Tiles{Rows: p.rows, Cols: p.columns, PadX: gutter, PadY: gutter}
	first := tiles.At(c, 0, 0)
	headingHeight := p.networkHeading(first.Size().X)
	placed := make([]placedNetwork, len(p.Networks))
	graphShapes, treeShapes := 0, 0
	for i, n := range p.Networks {
		tile := tiles.At(c, i%p.columns, i/p.columns)
		title, subtitle := n.heading(tile.Size().X)
		top := vg.Point{X: tile.Center().X, Y: tile.Max.Y}
		title.draw(c, top, alignCenter)
		subtitle.draw(c, vg.Point{X: top.X, Y: top.Y - title.height()}, alignCenter)
		placed[i] = n.place(draw.Crop(tile, 0, 0, 0, -headingHeight).Rectangle)
		graphShapes += n.Graph.NumEdges() + n.Graph.NumVertices()
		treeShapes += 2*len(n.Tree) + len(n.Graph.Terminals())
		for _, group := range n.Groups {
			graphShapes += len(group.Vertices)
		}
		for _, bends := range n.Bends {
			graphShapes += len(bends)
		}
		for _, e := range n.Tree {
			treeShapes += len(n.Bends[e])
		}
	}
	graphs := func(c draw.Canvas) {
		for _, n := range placed {
			n.drawGraph(c)
		}
	}
	trees := func(c draw.Canvas) {
		for _, n := range placed {
			n.drawTree(c)
		}
	}
	area := draw.Crop(c, 0, 0, 0, -headingHeight)
	switch {
	case treeShapes > vectorLimit:
		drawAsImage(area, graphs, trees)
	case graphShapes > vectorLimit:
		drawAsImage(area, graphs)
		trees(c)
	default:
		graphs(c)
		trees(c)
	}
	for _, n := range placed {
		n.drawText(c)
	}
}
