package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// tickRoom is about what the label and the tick labels of an axis take from a panel.
const tickRoom vg.Length = 42

func (p *page) panelWidth(gridWidth vg.Length) vg.Length {
	return gridWidth/vg.Length(p.columns) - tickRoom
}

// flipped reports whether the categories go down the side.
func (p *page) flipped(gridWidth vg.Length) bool {
	n := vg.Length(len(p.X.Categories))
	return n > 0 && !p.X.Ordinal && (p.X.Sideways || (p.X.widestCategory()+5)*n > p.panelWidth(gridWidth))
}

// categoryWidth is the width of the names down the side.
func (p *page) categoryWidth(gridWidth vg.Length) vg.Length {
	return min(p.X.widestCategory(), 0.45*gridWidth, 240)
}

// leastHeight is the height below which the panels could not be read.
func (p *page) leastHeight(gridWidth vg.Length) vg.Length {
	if len(p.Networks) > 0 {
		return vg.Length(p.rows) * p.leastNetworkHeight(gridWidth/vg.Length(p.columns)-gutter)
	}
	data := minPanel / 2
	if p.flipped(gridWidth) {
		data = max(data, p.categoryHeight(gridWidth)*vg.Length(len(p.X.Categories)))
	}
	bottom, _ := p.axisLabels(vg.Point{X: gridWidth})
	return vg.Length(p.rows)*(data+gutter+p.panelTitleHeight(gridWidth)+tickFace.lineHeight()) + bottom.height()
}

// categoryHeight is what each name down the side needs, and unless the height is given, what its bars need.
func (p *page) categoryHeight(gridWidth vg.Length) vg.Length {
	height, width := tickFace.lineHeight(), p.categoryWidth(gridWidth)
	for _, name := range p.X.Categories {
		height = max(height, tickFace.wrap(name, width, nameLines).height())
	}
	if p.Height > 0 {
		return height
	}
	height += 4
	for _, panel := range p.Panels {
		for _, mark := range panel.Marks {
			if m, ok := mark.(interface{ lanes() int }); ok {
				height = max(height, min(8*vg.Length(m.lanes()), 100))
			}
		}
	}
	return height
}

// across is the width that the panels share.
func (p *page) across(gridWidth vg.Length) vg.Length {
	if p.flipped(gridWidth) {
		return gridWidth - p.categoryWidth(gridWidth)
	}
	return gridWidth
}

// axisLabels are written once, for all the panels.
func (p *page) axisLabels(grid vg.Point) (bottom, left block) {
	bottomText, leftText := p.X.Label, p.Y.Label
	if p.flipped(grid.X) {
		bottomText, leftText = leftText, bottomText
	}
	return labelFace.wrap(bottomText, max(p.across(grid.X), minPanel)-gutter, 3), labelFace.wrap(leftText, grid.Y-gutter, 3)
}

func (p *page) panelTitle(panel Panel, gridWidth vg.Length) block {
	return panelFace.wrap(panel.Title, max(p.panelWidth(p.across(gridWidth))-gutter, tickRoom), nameLines)
}

func (p *page) panelTitleHeight(gridWidth vg.Length) (height vg.Length) {
	for _, panel := range p.Panels {
		height = max(height, p.panelTitle(panel, gridWidth).height())
	}
	return height
}

func (p *page) drawPanels(c draw.Canvas) {
	gridWidth := c.Size().X
	bottom, left := p.axisLabels(c.Size())
	titleHeight := p.panelTitleHeight(gridWidth)
	inner := draw.Crop(c, left.height()+4, 0, bottom.height()+3, -2)
	// Ticks depend on the room for the data, and that on the ticks: guess it, then measure it.
	plots := make([]*plot.Plot, len(p.Panels))
	areas := []vg.Rectangle{{Max: vg.Point{X: p.panelWidth(p.across(gridWidth)), Y: c.Size().Y / vg.Length(p.rows)}}}
	for range 2 {
		for i := range plots {
			plots[i] = p.newPlot(i, areas[0].Size(), gridWidth)
		}
		areas = p.dataAreas(plots, inner.Rectangle, titleHeight)
	}
	for i, area := range areas {
		plots[i].Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: area.Min.Sub(axisRoom(plots[i])), Max: area.Max}})
		title := p.panelTitle(p.Panels[i], gridWidth)
		title.draw(c, vg.Point{X: min((area.Min.X+area.Max.X)/2, area.Max.X-title.width()/2), Y: area.Max.Y + title.height() + 3}, alignCenter)
	}
	data := vg.Rectangle{Min: vg.Point{X: areas[0].Min.X, Y: areas[len(areas)-1].Min.Y}, Max: areas[p.columns-1].Max}
	middle := data.Min.Add(data.Max).Scale(0.5)
	bottom.draw(c, vg.Point{X: min(middle.X, c.Max.X-bottom.width()/2), Y: c.Min.Y + bottom.height()}, alignCenter)
	left.drawUpwards(c, vg.Point{X: c.Min.X, Y: max(min(middle.Y, c.Max.Y-left.width()/2), c.Min.Y+gutter+left.width()/2)})
}

// axisRoom is what a plot's axes take at its left and its bottom.
func axisRoom(plt *plot.Plot) vg.Point {
	return plt.DataCanvas(draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: 1e4, Y: 1e4}}}).Min
}

// dataAreas lines the plots up, with data areas of one size.
// plot.Align does not cope with names down the side that are wider than a panel.
func (p *page) dataAreas(plots []*plot.Plot, grid vg.Rectangle, titleHeight vg.Length) []vg.Rectangle {
	lefts, below := make([]vg.Length, p.columns), vg.Length(0)
	for i, plt := range plots {
		room := axisRoom(plt)
		lefts[i%p.columns], below = max(lefts[i%p.columns], room.X), max(below, room.Y)
	}
	width := grid.Size().X + gutter
	for _, left := range lefts {
		width -= left + gutter
	}
	rowHeight := (grid.Size().Y + gutter) / vg.Length(p.rows)
	size := vg.Point{X: max(width/vg.Length(p.columns), 20), Y: max(rowHeight-gutter-titleHeight-below, 20)}
	areas := make([]vg.Rectangle, len(plots))
	for i := range areas {
		corner := vg.Point{X: grid.Min.X + lefts[0], Y: grid.Max.Y - vg.Length(i/p.columns)*rowHeight - titleHeight - size.Y}
		if column := i % p.columns; column > 0 {
			corner.X = areas[i-1].Max.X + gutter + lefts[column]
		}
		areas[i] = vg.Rectangle{Min: corner, Max: corner.Add(size)}
	}
	return areas
}

// extents returns the ranges that panel number i has to show.
func (p *page) extents(i int) (x, y extent) {
	x, y = newExtent(), newExtent()
	for j, panel := range p.Panels {
		toX, toY := &x, &y
		if j != i && p.X.Free {
			toX = new(extent)
		}
		if j != i && p.Y.Free {
			toY = new(extent)
		}
		for _, mark := range panel.Marks {
			mark.measure(toX, toY, p.Y.Log)
		}
	}
	return x, y
}

func (p *page) newPlot(i int, size vg.Point, gridWidth vg.Length) *plot.Plot {
	wide := func(label string) vg.Length { return tickFace.width(label) + 12 }
	tall := func(string) vg.Length { return min(max(size.Y/9, 1.3*tickFace.lineHeight()), 40) }
	x, y := p.extents(i)
	layer := panelLayer{marks: p.Panels[i].Marks, flipped: p.flipped(gridWidth), categorical: len(p.X.Categories) > 0}
	count := vg.Length(len(p.X.Categories))
	var bottom, left scale
	switch {
	case layer.flipped:
		left = p.X.categoryScale(1, p.categoryWidth(gridWidth), nameLines)
		left.normalizer = plot.InvertedScale{Normalizer: left.normalizer}
		if i%p.columns > 0 {
			left.ticks = nil
		}
		bottom = p.Y.fit(y, size.X, wide)
	case layer.categorical:
		every, width := 1, size.X/(count+0.1)-1
		if p.X.Ordinal {
			every, width = int(math.Ceil(float64((p.X.widestCategory()+4)*count/max(size.X, 20)))), gridWidth
		}
		bottom, left = p.X.categoryScale(every, width, 2), p.Y.fit(y, size.Y, tall)
	default:
		bottom, left = p.X.fit(x, size.X, wide), p.Y.fit(y, size.Y, tall)
	}
	plt := plot.New()
	plt.BackgroundColor = nil
	bottom.applyTo(&plt.X)
	left.applyTo(&plt.Y)
	plt.Add(layer)
	return plt
}

// panelLayer is the plot.Plotter that draws a panel's grid and marks.
type panelLayer struct {
	marks                []Mark
	flipped, categorical bool
}

func (l panelLayer) Plot(c draw.Canvas, plt *plot.Plot) {
	f := frame{Canvas: c, x: &plt.X, y: &plt.Y, flipped: l.flipped}
	if l.flipped {
		f.x, f.y = f.y, f.x
	}
	var grid vg.Path
	for _, tick := range f.y.Tick.Marker.Ticks(f.y.Min, f.y.Max) {
		grid.Move(f.at(f.x.Min, tick.Value))
		grid.Line(f.at(f.x.Max, tick.Value))
	}
	for _, tick := range f.x.Tick.Marker.Ticks(f.x.Min, f.x.Max) {
		if !l.categorical {
			grid.Move(f.at(tick.Value, f.y.Min))
			grid.Line(f.at(tick.Value, f.y.Max))
		}
	}
	if len(grid) > 0 {
		c.SetLineStyle(draw.LineStyle{Color: gridColor, Width: 0.5})
		c.Stroke(grid)
	}
	// Bands go first, so that none tints another series' line.
	for _, mark := range l.marks {
		if m, ok := mark.(interface{ drawBand(frame) }); ok {
			m.drawBand(f)
		}
	}
	for _, mark := range l.marks {
		mark.draw(f)
	}
}

// frame places data on a panel, whichever way round its axes are.
type frame struct {
	draw.Canvas
	x, y    *plot.Axis
	flipped bool
}

// at holds values to the panel's edges. A bar from zero on a log scale needs that.
func (f frame) at(x, y float64) vg.Point {
	u, v := f.x.Norm(min(max(x, f.x.Min), f.x.Max)), f.y.Norm(min(max(y, f.y.Min), f.y.Max))
	if f.flipped {
		u, v = v, u
	}
	return vg.Point{X: f.X(u), Y: f.Y(v)}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}
