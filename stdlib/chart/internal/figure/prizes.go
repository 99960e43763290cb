package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A vertex with a prize is a disc that grows with it, and is hollow if the tree leaves it out.
var (
	prizeStyle     = Style{Color: vermillion, marker: circle}
	lostPrizeStyle = Style{Color: vermillion, marker: circle, hollow: true}
)

func prizeEntries(n Network) []Entry {
	terminals := n.Graph.Terminals()
	return slices.Concat(
		entryIf(slices.ContainsFunc(terminals, n.hasPrize), Entry{"prize, by size", prizeStyle, KeyMarker}),
		entryIf(slices.ContainsFunc(terminals, n.isLost), Entry{"prize left out", lostPrizeStyle, KeyMarker}),
	)
}

// prizeScales returns for each vertex the square root of its share of the largest prize, so that areas follow prizes.
// It is 0 for a vertex that every tree has, and nil without prizes.
func (n Network) prizeScales() []vg.Length {
	if n.Prizes.Values == nil {
		return nil
	}
	scales, largest := make([]vg.Length, len(n.Prizes.Values)), 0.0
	for v, prize := range n.Prizes.Values {
		if n.hasPrize(v) {
			largest = max(largest, prize)
		}
	}
	for v, prize := range n.Prizes.Values {
		if n.hasPrize(v) {
			scales[v] = vg.Length(math.Sqrt(prize / largest))
		}
	}
	return scales
}

func (n Network) isLost(v int) bool { return n.hasPrize(v) && n.isOut(v) }

// hasPrize reports whether v has a prize that a tree may leave out.
func (n Network) hasPrize(v int) bool {
	return n.Prizes.Values != nil && n.Prizes.Values[v] > 0 && !math.IsInf(n.Graph.Prizes()[v], 1)
}

// mostPrizeGrowth is the radius of the largest prize, in those of a terminal.
const mostPrizeGrowth = 1.8

// drawPrizes draws the large discs first, in a few sizes, each of which is one path.
func (p placedNetwork) drawPrizes(c draw.Canvas) {
	const sizes = 16
	var collected, lost [sizes + 1][]vg.Point
	for v, scale := range p.scales {
		if size := max(3, int(math.Round(float64(scale*sizes)))); scale > 0 && p.isLost(v) {
			lost[size] = append(lost[size], p.at[v])
		} else if scale > 0 {
			collected[size] = append(collected[size], p.at[v])
		}
	}
	for size := sizes; size > 0; size-- {
		radius := mostPrizeGrowth * p.radius * vg.Length(size) / sizes
		lostPrizeStyle.mark(c, radius, lost[size]...)
		if radius > 2 { // a rim parts discs that overlap
			Style{Color: paper, marker: circle}.mark(c, radius+0.4, collected[size]...)
		}
		prizeStyle.mark(c, radius, collected[size]...)
	}
}

// namedRadius is half the height of the shape that holds the name of v. The name must fit, so a prize only adds to it.
func (p placedNetwork) namedRadius(v int) vg.Length {
	if p.scales == nil {
		return p.radius
	}
	return p.radius * (1 + (mostPrizeGrowth-1)*p.scales[v])
}

// drawPrizeValues writes each prize above its vertex, and returns the places that this took.
func (p placedNetwork) drawPrizeValues(c draw.Canvas) (taken []vg.Rectangle) {
	for v, value := range p.Prizes.Texts {
		if p.Prizes.Values[v] > 0 {
			text := face{size: 8, color: vermillion, bold: true}.line(value, p.side/4)
			taken = append(taken, writeOnPaper(c, text, p.at[v].Add(vg.Point{Y: p.namedRadius(v) + 6})))
		}
	}
	return taken
}
