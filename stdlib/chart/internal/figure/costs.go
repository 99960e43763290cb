package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// charge is something that a tree pays for having a vertex. Its marker grows with it, and is pale
// if the tree avoids it. Where the vertex has a mark of its own, it stands at a corner of that.
type charge struct {
	name    string
	style   Style
	sign    float64
	height  vg.Length // of that corner: 1 or -1
	amounts func(Network) Amounts
}

var charges = []charge{
	{"vertex cost", Style{Color: rgb(0x6a51a3), marker: diamond}, 1, -1, func(n Network) Amounts { return n.Costs }},
	{"negative prize", Style{Color: rgb(0x1b6b5a), marker: markers[4]}, -1, 1, func(n Network) Amounts { return n.Prizes }},
}

func (ch charge) avoided() Style {
	return Style{Color: blend(paper, ch.style.Color, 0.35), marker: ch.style.marker}
}

func chargeEntries(n Network) (entries []Entry) {
	for _, ch := range charges {
		var paid, avoided bool
		for v, amount := range ch.amounts(n).Values {
			paid, avoided = paid || ch.sign*amount > 0 && !n.isOut(v), avoided || ch.sign*amount > 0 && n.isOut(v)
		}
		entries = slices.Concat(entries,
			entryIf(paid, Entry{ch.name + ", by size", ch.style, KeyMarker}),
			entryIf(avoided, Entry{ch.name + " avoided", ch.avoided(), KeyMarker}))
	}
	return entries
}

// isCharged reports whether a charge's marker can stand for v.
func (n Network) isCharged(v int) bool {
	return slices.ContainsFunc(charges, func(ch charge) bool {
		values := ch.amounts(n).Values
		return values != nil && ch.sign*values[v] > 0
	})
}

func (p placedNetwork) chargePlace(ch charge, v int) vg.Point {
	both := p.Costs.Values != nil && p.Prizes.Values != nil && p.Prizes.Values[v] < 0
	if p.Names == nil && !p.Graph.IsTerminal(v) && !p.isBoxed(v) && !both {
		return p.at[v]
	}
	half, side := p.reach(v, 0), vg.Length(1)
	if p.Names != nil && p.clearance(v, vg.Point{X: 0.8, Y: 0.6 * ch.height}) < min(0.6, p.clearance(v, vg.Point{X: -0.8, Y: 0.6 * ch.height})) {
		side = -1
	}
	return p.at[v].Add(vg.Point{X: side * half.X, Y: ch.height * half.Y})
}

// clearance returns how far a heading is from that of the nearest edge at v, from 0 to 2.
func (p placedNetwork) clearance(v int, way vg.Point) vg.Length {
	least := vg.Length(2)
	for _, arc := range slices.Concat(p.Graph.Arcs(v), p.Graph.Into(v)) {
		least = min(least, distance(way, heading(p.at[v], p.at[arc.To])))
	}
	return least
}

// drawCharges draws those that the tree avoids, or else the others, in a few sizes, each of which is one path.
func (p placedNetwork) drawCharges(c draw.Canvas, avoided bool) {
	const smallest, sizes = 4, 10
	for _, ch := range charges {
		values, largest := ch.amounts(p.Network).Values, 0.0
		for _, amount := range values {
			largest = max(largest, ch.sign*amount)
		}
		var places [sizes + 1][]vg.Point
		for v, amount := range values {
			if ch.sign*amount > 0 && p.isOut(v) == avoided {
				size := smallest + int(math.Round((sizes-smallest)*math.Sqrt(ch.sign*amount/largest)))
				places[size] = append(places[size], p.chargePlace(ch, v))
			}
		}
		style, radius := ch.style, min(p.radius, 4)
		if avoided {
			style = ch.avoided()
		}
		if avoided || p.TreeOf == nil { // they may be nearly all the vertices
			radius = min(radius, 0.16*p.spacing(len(values)))
		}
		for size, points := range places {
			style.mark(c, radius*vg.Length(size)/sizes, points...)
		}
	}
}

// writeCharges writes each amount beside its marker, and returns the places that this took.
func (p placedNetwork) writeCharges(c draw.Canvas) (taken []vg.Rectangle) {
	for _, ch := range charges {
		amounts := ch.amounts(p.Network)
		for v, value := range amounts.Texts {
			if ch.sign*amounts.Values[v] > 0 {
				text := face{size: 8, color: ch.style.Color, bold: !p.isOut(v)}.line(value, p.side/4)
				at, aside := p.chargePlace(ch, v), text.width()/2+6
				if at.X < p.at[v].X {
					aside = -aside
				}
				taken = append(taken, writeOnPaper(c, text, at.Add(vg.Point{X: aside, Y: 2 * ch.height})))
			}
		}
	}
	return taken
}
