package figure

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Group is a named set of vertices. Each member stands on a patch of its colour, and one of several groups on nested patches.
type Group struct {
	Name     string
	Vertices []int
}

var groupColors = []color.NRGBA{green, rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x6a51a3), rgb(0x999933), rgb(0x8c510a), rgb(0xe0303a)}

// groupStyle takes another shape each time that the colours run out.
func groupStyle(i int) Style {
	return Style{Color: groupColors[i%len(groupColors)], marker: markers[i/len(groupColors)%len(markers)]}
}

// groupEntries names the groups, unless they are many or another panel has others.
func groupEntries(n Network, all []Network) (entries []Entry) {
	differs := func(other Network) bool {
		return other.Groups != nil && !slices.EqualFunc(n.Groups, other.Groups, func(a, b Group) bool { return a.Name == b.Name })
	}
	if len(n.Groups) > len(groupColors) || n.Groups != nil && slices.ContainsFunc(all, differs) {
		return []Entry{{Label: "groups, by colour and shape", Key: keyGroups}}
	}
	for i, group := range n.Groups {
		entries = append(entries, Entry{"group " + group.Name, groupStyle(i), keyPatch})
	}
	return entries
}

func (s Style) drawPatches(c draw.Canvas, path vg.Path) {
	c.SetColor(blend(paper, s.Color, 0.45))
	c.Fill(path)
	c.SetLineStyle(s.solid(0.4))
	c.Stroke(path)
}

func (s Style) drawPatch(c draw.Canvas, at vg.Point, radius vg.Length) {
	var path vg.Path
	s.marker.addTo(&path, at, radius)
	s.drawPatches(c, path)
}

// mostPatches is the most that are nested at one vertex.
const mostPatches = 4

func (p placedNetwork) patchWidth() vg.Length { return min(0.5*p.radius, 3.2) }

// memberships lists the groups of each vertex that has any.
func (n Network) memberships() map[int][]int {
	groups := map[int][]int{}
	for i, group := range n.Groups {
		for _, v := range group.Vertices {
			if !slices.Contains(groups[v], i) {
				groups[v] = append(groups[v], i)
			}
		}
	}
	return groups
}

// drawGroups draws the outer patches first.
func (p placedNetwork) drawGroups(c draw.Canvas) {
	for depth := mostPatches; depth > 0; depth-- {
		for i, group := range p.Groups {
			var path vg.Path
			for _, v := range group.Vertices {
				if groups := p.groupsOf[v]; len(groups) < depth || groups[depth-1] != i {
					continue
				} else if half := p.reach(v, vg.Length(depth)*p.patchWidth()); p.Names != nil {
					addRounded(&path, p.at[v], half)
				} else {
					groupStyle(i).marker.addTo(&path, p.at[v], half.Y)
				}
			}
			if path != nil {
				groupStyle(i).drawPatches(c, path)
			}
		}
	}
}

// writeGroups names the groups of a vertex, where colours are too few to tell them apart.
func (p placedNetwork) writeGroups(c draw.Canvas) (taken []vg.Rectangle) {
	for v := 0; v < len(p.Names) && len(p.Groups) > len(groupColors); v++ {
		var names []string
		for _, i := range p.groupsOf[v] {
			names = append(names, p.Groups[i].Name)
		}
		if names != nil {
			below := p.reach(v, vg.Length(min(len(names), mostPatches))*p.patchWidth()).Y + 5
			taken = append(taken, writeOnPaper(c, face{size: 7, color: muted}.line(strings.Join(names, ", "), p.side/4), p.at[v].Sub(vg.Point{Y: below})))
		}
	}
	return taken
}
