package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// mapReader makes a network of the lines and points on a map. A vertex is where a line ends, where lines
// share a position, or where a point or a terminal is. An edge is the piece of a line between two vertices.
//
// Until joinLines, the collector has an edge for each feature with lines, which holds its properties.
type mapReader struct {
	c                   *collector
	roads               [][][]graph.Point // the lines of each such feature
	places              []place
	endNames            []place // what the lines call their ends
	polygons, positions int

	vertices map[graph.Point]int
}

type place struct {
	at         graph.Point
	name       string
	isTerminal bool
	line       int
}

// lengthName stands in a formula for the length of a feature's lines.
const lengthName = "metres"

func (a *mapReader) add(f feature, line int) {
	property := func(keys ...string) string {
		for _, key := range keys {
			if i := slices.IndexFunc(f.properties, func(p field) bool { return strings.EqualFold(p.key, key) && p.text != "" }); i >= 0 {
				return f.properties[i].text
			}
		}
		return ""
	}
	for _, at := range f.points {
		isTerminal, _ := textfile.Bool(property("terminal"))
		a.places = append(a.places, place{at, property("name", "label", "id", "osmid"), isTerminal, line})
	}
	if len(f.lines) == 0 {
		return
	}
	a.roads = append(a.roads, f.lines)
	a.c.addEdgeWith(0, 0, f.properties, line)
	for _, keys := range [][2]string{{"u", "v"}, {"source", "target"}, {"from", "to"}} {
		if from, to := property(keys[0]), property(keys[1]); from != "" && to != "" {
			first, last := endsOf(f.lines)
			a.endNames = append(a.endNames, place{at: first, name: from, line: line}, place{at: last, name: to, line: line})
			break
		}
	}
}

func endsOf(lines [][]graph.Point) (first, last graph.Point) {
	lastLine := lines[len(lines)-1]
	return lines[0][0], lastLine[len(lastLine)-1]
}

func (a *mapReader) joinLines() (*parsed, error) {
	c := a.c
	if len(a.roads) == 0 && !slices.ContainsFunc(a.places, func(p place) bool { return p.isTerminal }) {
		return nil, c.file.errorAt(1, "the GeoJSON has no lines, only %s and %s", words.Count(len(a.places), "point"), words.Count(a.polygons, "polygon"))
	}
	if a.polygons > 0 {
		c.notef("%s left out", words.Count(a.polygons, "polygon"))
	}
	if a.findVertices(); c.err != nil {
		return nil, c.err
	}
	for i, lines := range a.roads {
		first, last := endsOf(lines)
		c.edges[i].u, c.edges[i].v = int32(a.vertices[first]), int32(a.vertices[last])
	}
	lengths := make([]float64, len(a.roads))
	for i, lines := range a.roads {
		for _, line := range lines {
			lengths[i] += c.geography.length(line)
		}
	}
	w, err := a.featureWeights(lengths)
	if err != nil {
		return nil, err
	}
	weights := a.cutLines(w, lengths)
	if w.eachWay != nil {
		return nil, fmt.Errorf("%s: the lines of a map have one weight, not %s: mark the one-way ones with oneway, and give weight as a formula such as 1 * cost", c.file.name, w.title)
	}
	w.of = func(e int) float64 { return weights[e] }
	return c.finishWith(w)
}

// featureWeights guesses no property to be the weight. Unless one is asked for, their function is nil.
func (a *mapReader) featureWeights(lengths []float64) (weights, error) {
	c := a.c
	if c.file.Options.Weight == "" {
		w := weights{title: c.geography.lengthUnit()}
		if named := c.namedLikeWeights(); len(named) > 0 {
			w.remark = " (not " + titlesOf(named) + ")"
		}
		return w, nil
	}
	if c.named(lengthName) == nil {
		c.attribute(lengthName).values = lengths
	}
	return c.askedWeights()
}

// cutLines replaces the collector's edges by the pieces, which share their feature's weight by their lengths.
func (a *mapReader) cutLines(w weights, lengths []float64) (weights []float64) {
	c, features := a.c, a.c.edges
	ways := make([]way, len(features))
	for i := range ways {
		ways[i] = c.wayAt(i)
	}
	c.edges, c.ways = nil, nil
	for i, lines := range a.roads {
		first := len(weights)
		for _, line := range lines {
			start := 0
			for end := 1; end < len(line); end++ {
				v, isVertex := a.vertices[line[end]]
				if !isVertex {
					continue
				}
				if piece := line[start : end+1]; len(piece) > 2 || piece[0] != piece[1] {
					c.addEdge(a.vertices[piece[0]], v, int(features[i].line))
					if c.setCourse(piece); c.file.Options.Directed {
						c.setWay(ways[i])
					}
					weights = append(weights, c.geography.length(piece))
				}
				start = end
			}
		}
		for e := first; e < len(weights) && w.of != nil; e++ {
			if share := weights[e] / lengths[i]; len(weights) == first+1 || math.IsNaN(share) {
				weights[e] = w.of(i)
			} else {
				weights[e] = w.of(i) * share
			}
		}
	}
	return weights
}

func (a *mapReader) findVertices() {
	c := a.c
	var positions []graph.Point
	uses := map[graph.Point]int{}
	for _, lines := range a.roads {
		for _, line := range lines {
			for i, at := range line {
				if uses[at] == 0 {
					positions = append(positions, at)
				}
				if i == 0 || i == len(line)-1 {
					uses[at] += 2
				} else if at != line[i-1] {
					uses[at]++
				}
			}
		}
	}
	if crs := c.geography.CRS; (crs == "" || isLongitudeLatitude(crs)) && !slices.ContainsFunc(positions, offTheGlobe) {
		c.geography = Geography{Degrees: true}
	}
	a.placeTerminals(positions, uses)
	apart := 0
	for _, p := range a.places {
		if uses[p.at] == 0 {
			positions, apart = append(positions, p.at), apart+1
		}
		uses[p.at] += 2
	}
	if apart > 0 && len(a.roads) > 0 {
		c.notef("%s on no position of a line, and so joined to nothing", words.Count(apart, "point"))
	}
	c.points = slices.DeleteFunc(positions, func(at graph.Point) bool { return uses[at] < 2 })
	c.nodes, a.vertices = len(c.points), make(map[graph.Point]int, len(c.points))
	for v, at := range c.points {
		a.vertices[at] = v
	}
	a.nameVertices()
}

// placeTerminals makes a place of each terminal that is given by its coordinates, under that spelling.
func (a *mapReader) placeTerminals(positions []graph.Point, uses map[graph.Point]int) {
	c, names := a.c, map[string]bool{}
	for _, p := range slices.Concat(a.places, a.endNames) {
		names[p.name] = true
	}
	for _, name := range slices.Concat(c.file.Options.Terminals, c.file.listed.names()) {
		at, ok := parsePosition(name)
		switch {
		case !ok || names[name] || len(positions) == 0:
		case uses[at] > 0:
			a.places, names[name] = append(a.places, place{at: at, name: name}), true
		case c.err == nil:
			away := func(p graph.Point) float64 { return c.geography.length([]graph.Point{at, p}) }
			nearest := slices.MinFunc(positions, func(p, q graph.Point) int { return cmp.Compare(away(p), away(q)) })
			c.err = fmt.Errorf("%s: in terminals, no line has the position %s; the nearest is %q (x, or the longitude, comes first)",
				c.file.name, textfile.Quote(name), positionName(nearest))
		}
	}
}

// nameVertices takes the names of points and of the lines' ends, and otherwise the coordinates.
func (a *mapReader) nameVertices() {
	c, names := a.c, make([]string, a.c.nodes)
	for _, p := range a.endNames {
		v := a.vertices[p.at]
		if names[v] != "" && names[v] != p.name {
			clear(names) // the properties mean something else
			break
		}
		names[v] = p.name
	}
	for _, p := range a.places {
		v := a.vertices[p.at]
		if names[v] = cmp.Or(p.name, names[v]); p.isTerminal {
			c.terminals = append(c.terminals, v)
		}
	}
	for _, p := range slices.Concat(a.places, a.endNames) {
		c.checkName(p.name, p.line)
	}
	uses, repeated := map[string]int{}, ""
	for v, at := range c.points {
		names[v] = cmp.Or(names[v], positionName(at))
		uses[names[v]]++
	}
	for v, name := range names {
		if uses[name] > 1 {
			names[v], repeated = positionName(c.points[v]), name
		}
	}
	if repeated != "" {
		c.notef("vertices that share a name, such as %s, go by their coordinates", textfile.Quote(repeated))
	}
	c.labels.Names = names
}

func positionName(at graph.Point) string {
	return textfile.FormatExact(at.X) + " " + textfile.FormatExact(at.Y)
}
