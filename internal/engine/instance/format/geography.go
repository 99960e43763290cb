package format

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Geography says where on Earth a graph's points are, if its file tells.
type Geography struct {
	Degrees bool   // X is the longitude and Y the latitude
	CRS     string // or else the name of the projection, such as EPSG:32633
	// courses holds the positions along each edge that bends, by its lower and its higher end, or by an arc's tail and head.
	courses map[[2]int][]graph.Point
}

// OnMap returns a graph's points, and by edge the positions between the ends of each that bends.
// They can be drawn with one scale for both axes, though a degree of longitude is shorter than one of latitude.
func (g Geography) OnMap(in *graph.Graph) (points []graph.Point, bends map[int][]graph.Point) {
	if points = in.Points(); len(points) == 0 {
		return nil, nil
	}
	scale := 1.0
	if g.Degrees {
		byLatitude := func(a, b graph.Point) int { return cmp.Compare(a.Y, b.Y) }
		scale = math.Cos(radians((slices.MinFunc(points, byLatitude).Y + slices.MaxFunc(points, byLatitude).Y) / 2))
	}
	project := func(positions []graph.Point) []graph.Point {
		onMap := make([]graph.Point, len(positions))
		for i, at := range positions {
			onMap[i] = graph.Point{X: at.X * scale, Y: at.Y}
		}
		return onMap
	}
	if g.courses != nil {
		bends = map[int][]graph.Point{}
		for e := range in.NumEdges() {
			if course := g.course(in, in.Edge(e)); len(course) > 2 {
				bends[e] = project(course[1 : len(course)-1])
			}
		}
	}
	return project(points), bends
}

var isLongitudeLatitude = regexp.MustCompile(`(?i)\b(4326|4269|4258|CRS84|longlat)\b|^WGS ?84$`).MatchString

func offTheGlobe(at graph.Point) bool { return math.Abs(at.X) > 180 || math.Abs(at.Y) > 90 }

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// metresBetween is the haversine formula, on a sphere of the Earth's mean radius.
func metresBetween(a, b graph.Point) float64 {
	const radius = 6_371_009
	north, east := math.Sin(radians(b.Y-a.Y)/2), math.Sin(radians(b.X-a.X)/2)
	return 2 * radius * math.Asin(min(1, math.Sqrt(north*north+math.Cos(radians(a.Y))*math.Cos(radians(b.Y))*east*east)))
}

// Web Mercator stretches lengths by the latitude, though its unit is called a metre.
var isWebMercator = regexp.MustCompile(`\b(3857|900913|102100)\b`).MatchString

func fromWebMercator(at graph.Point) graph.Point {
	const radius, degrees = 6_378_137, 180 / math.Pi
	return graph.Point{X: degrees * at.X / radius, Y: degrees * math.Atan(math.Sinh(at.Y/radius))}
}

// length is that of a line. On the globe it is rounded to millimetres, which hides how a machine rounds a sine.
func (g Geography) length(line []graph.Point) (sum float64) {
	mercator := !g.Degrees && isWebMercator(g.CRS)
	for i, b := range line[1:] {
		switch a := line[i]; {
		case g.Degrees:
			sum += metresBetween(a, b)
		case mercator:
			sum += metresBetween(fromWebMercator(a), fromWebMercator(b))
		default:
			sum += math.Sqrt(float64((a.X-b.X)*(a.X-b.X)) + float64((a.Y-b.Y)*(a.Y-b.Y)))
		}
	}
	if g.Degrees || mercator {
		return math.Round(1000*sum) / 1000
	}
	return sum
}

func (g Geography) lengthUnit() string {
	switch {
	case g.Degrees || isWebMercator(g.CRS):
		return "metres"
	case g.CRS == "" || isLongitudeLatitude(g.CRS):
		return "length in the plane, as the coordinates are not all longitudes and latitudes"
	}
	return "length in the units of " + g.CRS
}

// course returns the positions along an edge, from U to V.
func (g Geography) course(in *graph.Graph, edge graph.Edge) []graph.Point {
	from, to := in.Points()[edge.U], in.Points()[edge.V]
	near := func(a, b graph.Point) bool { return math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y) < 1e-5 }
	course := slices.Clone(g.courses[courseKey(in, edge)])
	last := len(course) - 1
	if last > 0 && !near(course[0], from) {
		slices.Reverse(course)
	}
	if last < 0 || !near(course[0], from) || !near(course[last], to) { // it may be in other coordinates than the vertices
		return []graph.Point{from, to}
	}
	course[0], course[last] = from, to
	return course
}

// parsePosition reads two finite numbers, with a space or a comma between them and perhaps brackets around.
func parsePosition(text string) (at graph.Point, ok bool) {
	numbers := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,()[]", r) })
	if len(numbers) != 2 {
		return at, false
	}
	x, errX := strictNumber(numbers[0])
	y, errY := strictNumber(numbers[1])
	return graph.Point{X: x + 0, Y: y + 0}, errX == nil && errY == nil && !math.IsNaN(x+y) && !math.IsInf(x+y, 0) // adding 0 turns -0 into 0
}

// parseLineString reads a line in well-known text, as OSMnx saves the course of a street. For anything else it returns nil.
func parseLineString(text string) (line []graph.Point) {
	positions, ok := strings.CutPrefix(text, "LINESTRING")
	if !ok {
		return nil
	}
	for position := range strings.SplitSeq(positions, ",") {
		at, ok := parsePosition(position)
		if !ok {
			return nil
		}
		line = append(line, at)
	}
	return line
}
