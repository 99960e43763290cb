package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Legend names the series. It goes beside or below the panels, never on them.
type Legend struct {
	Title   string
	Entries []Entry
}

// SetKey makes every entry show its style in one way.
func (l Legend) SetKey(key Key) {
	for i := range l.Entries {
		l.Entries[i].Key = key
	}
}

// Entry is one line of a legend.
type Entry struct {
	Label string
	Style Style
	Key   Key
}

// Key is how a legend shows a style.
type Key int

// The kinds of key.
const (
	KeyLineAndMarker Key = iota
	KeyLine
	KeyMarker
	KeyFill
	KeyBox
	keyRamp
	keyFrame
	keyArrow
	keyTrees
	keyRing
	keyPatch
	keyGroups
)

const (
	keyWidth   vg.Length = 22
	keyGap     vg.Length = 5
	entryGap   vg.Length = 3
	entryWidth vg.Length = 330 // longer labels wrap
)

type legendLayout struct {
	title   block
	entries []placedEntry
	size    vg.Point
	corner  vg.Point // top left, on the page
}

type placedEntry struct {
	Entry
	label block
	at    vg.Point // right of and down from the corner
}

// beside lays the legend out as one column.
func (l Legend) beside() legendLayout { return l.inColumns(1, entryWidth) }

// below lays the legend out in as few rows as fit in width.
func (l Legend) below(width vg.Length) legendLayout {
	labelWidth := min(entryWidth, width-keyWidth-keyGap)
	for columns := min(len(l.Entries), 10); columns > 1; columns-- {
		if layout := l.inColumns(columns, labelWidth); layout.size.X <= width {
			return layout
		}
	}
	return l.inColumns(1, labelWidth)
}

func (l Legend) inColumns(columns int, labelWidth vg.Length) legendLayout {
	var layout legendLayout
	if len(l.Entries) == 0 {
		return layout
	}
	layout.title = face{size: tickFace.size, bold: true, color: ink}.wrap(l.Title, labelWidth, 2)
	rows := (len(l.Entries) + columns - 1) / columns
	var at vg.Point
	for i, entry := range l.Entries {
		if i%rows == 0 {
			at = vg.Point{Y: layout.title.height() + entryGap}
			if i > 0 {
				at.X = layout.size.X + gutter
			}
		}
		label := tickFace.wrap(entry.Label, labelWidth, nameLines)
		layout.entries = append(layout.entries, placedEntry{entry, label, at})
		at.Y += max(label.height(), tickFace.lineHeight())
		layout.size = vg.Point{X: max(layout.size.X, at.X+keyWidth+keyGap+label.width()), Y: max(layout.size.Y, at.Y)}
		at.Y += entryGap
	}
	layout.size.X = max(layout.size.X, layout.title.width())
	return layout
}

func (l legendLayout) draw(c draw.Canvas) {
	l.title.draw(c, l.corner, alignLeft)
	for _, entry := range l.entries {
		top := vg.Point{X: l.corner.X + entry.at.X, Y: l.corner.Y - entry.at.Y}
		entry.drawKey(c, vg.Point{X: top.X + keyWidth/2, Y: top.Y - tickFace.lineHeight()/2})
		entry.label.draw(c, vg.Point{X: top.X + keyWidth + keyGap, Y: top.Y}, alignLeft)
	}
}

func (e Entry) drawKey(c draw.Canvas, center vg.Point) {
	half := vg.Point{X: 7, Y: 4}
	low, high := center.Sub(half), center.Add(half)
	if e.Key == KeyLineAndMarker || e.Key == KeyLine {
		c.StrokeLine2(e.Style.line(), center.X-keyWidth/2, center.Y, center.X+keyWidth/2, center.Y)
	}
	switch e.Key {
	case KeyLineAndMarker, KeyMarker:
		e.Style.mark(c, markerRadius+0.3, center)
	case KeyFill:
		c.FillPolygon(e.Style.barFill(), corners(low, high))
	case KeyBox:
		c.FillPolygon(e.Style.boxFill(), corners(low, high))
		outline(c, e.Style.solid(0.8), low, high)
		e.Style.mark(c, markerRadius-0.6, center)
	case keyFrame:
		outline(c, e.Style.line(), low, high)
	case keyArrow:
		var head vg.Path
		addArrowhead(&head, center.Add(vg.Point{X: keyWidth/2 - 7}), center.Add(vg.Point{X: keyWidth / 2}))
		c.StrokeLine2(e.Style.solid(0.8), center.X-keyWidth/2, center.Y, center.X+keyWidth/2-5, center.Y)
		c.Fill(head)
	case keyTrees:
		for i, paint := range treeColors[:3] {
			left := center.X - keyWidth/2 + keyWidth*vg.Length(i)/3
			c.StrokeLine2(Style{Color: paint}.solid(2), left, center.Y, left+keyWidth/3-1, center.Y)
		}
	case keyRing:
		e.Style.mark(c, 5, center)
		terminalStyle.mark(c, 2.2, center)
	case keyPatch:
		e.Style.drawPatch(c, center, 4.5)
	case keyGroups:
		for i := range 3 {
			groupStyle(i*(len(groupColors)+1)).drawPatch(c, center.Add(vg.Point{X: 8 * vg.Length(i-1)}), 3.2)
		}
	case keyRamp:
		const steps = 8
		for i := range steps {
			left := center.X - keyWidth/2 + keyWidth*vg.Length(i)/steps
			c.FillPolygon(shade(float64(i)/(steps-1)), corners(vg.Point{X: left, Y: low.Y}, vg.Point{X: center.X + keyWidth/2, Y: high.Y}))
		}
	}
}
