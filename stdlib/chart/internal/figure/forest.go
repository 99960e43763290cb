package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Each tree of a forest has a colour, which comes round again after the last. None is that of terminals or roots.
var treeColors = []color.NRGBA{blue, green, rgb(0xcc79a7), rgb(0xe69f00), rgb(0x332288), rgb(0x56b4e9), rgb(0x999933), rgb(0x882255)}

var unusedRootStyle = Style{Color: ink, marker: square, hollow: true}

// colorOf returns the place in treeColors of the tree of v.
func (n Network) colorOf(v int) int {
	if !n.Forest || n.TreeOf == nil {
		return 0
	}
	return max(0, n.TreeOf[v]-1) % len(treeColors)
}

func (n Network) treeStyle(place int) Style {
	if !n.Forest {
		return n.steinerStyle()
	}
	return Style{Color: treeColors[place], hollow: true}
}

// RepeatsColors reports whether two trees have one colour.
func (n Network) RepeatsColors() bool {
	first := map[int]int{}
	for v, tree := range n.TreeOf {
		if other := first[n.colorOf(v)]; n.Forest && tree > 0 && other > 0 && other != tree {
			return true
		} else if tree > 0 {
			first[n.colorOf(v)] = tree
		}
	}
	return false
}

func (n Network) isUnusedRoot(v int) bool {
	return n.Forest && n.isOut(v) && slices.Contains(n.Roots, v)
}

func forestEntries(n Network) []Entry {
	return slices.Concat(
		entryIf(n.Forest && len(n.Tree) > 0, Entry{Label: "trees, by colour", Key: keyTrees}),
		entryIf(len(n.Lone) > 0, Entry{"tree of one vertex", n.treeStyle(0), keyRing}),
		entryIf(slices.ContainsFunc(n.Roots, n.isUnusedRoot), Entry{"root not used", unusedRootStyle, KeyMarker}),
	)
}

// drawLone puts a ring of its tree's colour round each vertex that has no edge to show it.
func (p placedNetwork) drawLone(c draw.Canvas) {
	rings := make([]vg.Path, len(treeColors))
	for _, v := range p.Lone {
		addRounded(&rings[p.colorOf(v)], p.at[v], p.reach(v, min(0.6*p.radius, 3)))
	}
	for place, ring := range rings {
		if ring != nil {
			c.SetLineStyle(p.treeStyle(place).solid(min(0.45*p.radius, 1.8)))
			c.Stroke(ring)
		}
	}
}
