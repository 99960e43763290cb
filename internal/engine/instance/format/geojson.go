package format

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// geoJSON is RFC 7946, with the crs member of its forerunner, which GDAL still writes.
var geoJSON = &Format{
	names: []string{"geojson"}, Extensions: []string{".geojson"},
	recognise: (*File).isGeoJSON, read: single(readGeoJSON),
	savedAs: []string{".geojson"}, writeGraph: writeGeoJSON, writeTree: writeGeoJSON,
}

type geoJSONReader struct {
	jsonReader
	mapReader
}

// feature is what is kept of a feature until its end, as its members come in any order.
type feature struct {
	lines      [][]graph.Point
	points     []graph.Point
	properties []field
}

func readGeoJSON(f *File) (*parsed, error) {
	s := newScanner(f)
	r := &geoJSONReader{jsonReader{s}, mapReader{c: s.collector}}
	for r.skipSpace() != 0 { // there may be a feature on each line
		if r.peek() == '[' {
			r.array(r.readFeature)
		} else {
			r.readFeature()
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.joinLines()
}

func (r *geoJSONReader) readFeature() {
	var f feature
	line := r.line
	r.readObject(&f)
	r.add(f, line)
}

// readObject reads a collection, a feature or a geometry.
func (r *geoJSONReader) readObject(f *feature) {
	var kind, id string
	var lists [][]graph.Point
	r.objectOrNot(func(key string) {
		switch key {
		case "type":
			kind = r.value()
		case "features":
			r.array(r.readFeature)
		case "geometry":
			r.readObject(f)
		case "geometries":
			r.array(func() { r.readObject(f) })
		case "coordinates":
			if at, isPosition := r.readCoordinates(&lists); isPosition {
				lists = [][]graph.Point{{at}}
			}
		case "properties":
			r.objectOrNot(func(key string) { f.properties = r.with(f.properties, key, r.value()) })
		case "id":
			id = r.value()
		case "crs":
			r.objectOrNot(r.readCRS)
		default:
			r.value()
		}
	})
	switch strings.TrimPrefix(kind, "Multi") {
	case "LineString":
		f.lines = append(f.lines, slices.DeleteFunc(lists, func(line []graph.Point) bool { return len(line) < 2 })...)
	case "Point":
		f.points = append(f.points, slices.Concat(lists...)...)
	case "Polygon":
		r.polygons++
	case "Feature":
		f.properties = append(f.properties, field{"id", id})
	default:
		if lists != nil {
			r.failHere("the geometry's type %s is not one of GeoJSON's", textfile.Quote(kind))
		}
	}
}

func (r *geoJSONReader) readCRS(key string) {
	if key == "properties" {
		r.objectOrNot(r.readCRS)
	} else if name := r.value(); key == "name" {
		r.geography.CRS = strings.Replace(strings.TrimPrefix(name, "urn:ogc:def:crs:"), "::", ":", 1)
	}
}

// readCoordinates returns an array that is a position. Of any other it appends each list of positions.
func (r *geoJSONReader) readCoordinates(lists *[][]graph.Point) (at graph.Point, isPosition bool) {
	var numbers [2]float64
	var list []graph.Point
	count := 0
	r.array(func() {
		if r.peek() == '[' {
			if at, isPosition := r.readCoordinates(lists); isPosition {
				list = append(list, at)
			}
			return
		}
		text := r.value()
		if count++; count > 2 {
			return // a height
		}
		x, err := strictNumber(text)
		if numbers[count-1] = x + 0; err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			r.failHere("the coordinate %s is not a finite number", textfile.Quote(text))
		}
	})
	if count == 1 {
		r.failHere("a position has only one coordinate")
	} else if count > 1 {
		r.held += 2 * valueBytes
		if r.positions++; r.positions > graph.MaxVertices {
			r.failHere("there are more positions than the limit of %d", graph.MaxVertices)
		} else if err := r.file.checkMemory(r.held); err != nil {
			r.failHere("%w", err)
		}
	}
	if list != nil {
		*lists = append(*lists, list)
	}
	return graph.Point{X: numbers[0], Y: numbers[1]}, count > 1
}

// writeGeoJSON writes a line for each edge, and a point for each terminal or prize.
func writeGeoJSON(w io.Writer, n *Content, edges []int) error {
	g, out := n.Graph, bufio.NewWriter(w)
	if g.Points() == nil {
		return errors.New(cmp.Or(n.Name, "the network") + " has no coordinates, which GeoJSON needs: save it as .graphml")
	}
	quote := func(text string) []byte {
		quoted, _ := json.Marshal(text) // a string cannot fail
		return quoted
	}
	position := func(at graph.Point) string {
		return "[" + textfile.FormatExact(at.X) + ", " + textfile.FormatExact(at.Y) + "]"
	}
	fmt.Fprint(out, `{"type": "FeatureCollection", `)
	if crs := n.Geography.CRS; crs != "" {
		if code, ok := strings.CutPrefix(strings.ToUpper(crs), "EPSG:"); ok {
			crs = "urn:ogc:def:crs:EPSG::" + code
		}
		fmt.Fprintf(out, `"crs": {"type": "name", "properties": {"name": %s}}, `, quote(crs))
	}
	fmt.Fprint(out, `"features": [`)
	separator := "\n"
	write := func(properties, kind, coordinates string) {
		fmt.Fprintf(out, `%s{"type": "Feature", "properties": {%s}, "geometry": {"type": "%s", "coordinates": %s}}`, separator, properties, kind, coordinates)
		separator = ",\n"
	}
	for _, e := range edges {
		edge := g.Edge(e)
		var positions []string
		for _, at := range n.Geography.course(g, edge) {
			positions = append(positions, position(at))
		}
		write(fmt.Sprintf(`"from": %s, "to": %s, "weight": %s`, quote(n.Labels.Of(edge.U)), quote(n.Labels.Of(edge.V)), textfile.FormatExact(edge.Weight)),
			"LineString", "["+strings.Join(positions, ", ")+"]")
	}
	marks := n.vertexMarks()
	for _, v := range n.verticesOf(edges) {
		marked := ""
		for _, mark := range marks {
			switch text := mark.of(v); {
			case text == "":
			case mark.kind == "string":
				marked += fmt.Sprintf(`, "%s": %s`, mark.name, quote(text))
			case text != "0" && text != "false" && json.Valid([]byte(text)): // which a root's infinite prize is not
				marked += fmt.Sprintf(`, "%s": %s`, mark.name, text)
			}
		}
		if properties := fmt.Sprintf(`"name": %s, "terminal": %t%s`, quote(n.Labels.Of(v)), g.IsTerminal(v), marked); g.IsTerminal(v) || marked != "" {
			write(properties, "Point", position(g.Points()[v]))
		}
	}
	fmt.Fprint(out, "\n]}\n")
	return out.Flush()
}
