package figure

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// textCanvas records where each string lands.
type textCanvas struct {
	recorder.Canvas
	origin vg.Point
	turned bool // by a quarter, the only rotation in use
	texts  []string
	boxes  []vg.Rectangle
}

func (c *textCanvas) Translate(by vg.Point) { c.origin = c.origin.Add(by) }
func (c *textCanvas) Rotate(float64)        { c.turned = true }
func (c *textCanvas) Pop()                  { c.origin, c.turned = vg.Point{}, false }

func (c *textCanvas) FillString(fnt font.Face, at vg.Point, text string) {
	box := vg.Rectangle{Min: vg.Point{X: at.X, Y: at.Y - 0.2*fnt.Font.Size}, Max: vg.Point{X: at.X + fnt.Width(text), Y: at.Y + 0.72*fnt.Font.Size}}
	if c.turned {
		box = vg.Rectangle{Min: vg.Point{X: -box.Max.Y, Y: box.Min.X}, Max: vg.Point{X: -box.Min.Y, Y: box.Max.X}}
	}
	c.texts, c.boxes = append(c.texts, text), append(c.boxes, box.Add(c.origin))
}

func anyFigure(t *rapid.T) *Figure {
	name := rapid.Custom(func(t *rapid.T) string {
		return "x" + strings.Repeat(rapid.SampledFrom([]string{"sph ", "edge_betweenness", "W", "α"}).Draw(t, "word"), rapid.IntRange(0, 12).Draw(t, "times"))
	})
	inches := rapid.SampledFrom([]vg.Length{0, 0, 2, 3.3, 7, 12})
	f := &Figure{
		Title: name.Draw(t, "title"), Notes: rapid.SliceOfN(name, 0, 3).Draw(t, "notes"),
		X:     Axis{Label: "α", Categories: rapid.SliceOfN(name, 0, 12).Draw(t, "categories"), Log: rapid.Bool().Draw(t, "log x")},
		Y:     Axis{Label: "mean gap gained over none (percentage points)", Log: rapid.Bool().Draw(t, "log y"), Free: rapid.Bool().Draw(t, "free")},
		Width: inches.Draw(t, "width") * vg.Inch, Height: inches.Draw(t, "height") * vg.Inch,
	}
	for i, label := range rapid.SliceOfN(name, 0, 30).Draw(t, "series") {
		f.Legend.Entries = append(f.Legend.Entries, Entry{Label: label, Style: Series(i)})
	}
	value := rapid.SampledFrom([]float64{0, 1, -3, 0.0004, 1.001, 17, 250000, 1e-15, 3e12})
	for _, title := range rapid.SliceOfN(name, 1, 7).Draw(t, "panels") {
		line := Line{Style: Series(0), Points: []Point{At(0, value.Draw(t, "y")), At(math.Abs(value.Draw(t, "x")), value.Draw(t, "y"))}}
		f.Panels = append(f.Panels, Panel{Title: title, Marks: []Mark{line}})
	}
	return f
}

func TestNoTextOverlapsOrLeavesThePage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, c := anyFigure(t).layOut(), new(textCanvas)
		p.draw(c)
		for i, box := range c.boxes {
			if !(box.Min.X >= 0 && box.Min.Y >= 0 && box.Max.X <= p.width && box.Max.Y <= p.height) {
				t.Fatalf("%q at %v is off the page of %v × %v", c.texts[i], box, p.width, p.height)
			}
			for j := range i {
				if overlapsAny(box, c.boxes[j:j+1]) {
					t.Fatalf("%q at %v overlaps %q at %v", c.texts[i], box, c.texts[j], c.boxes[j])
				}
			}
		}
		legend := vg.Rectangle{Min: p.legend.corner.Sub(vg.Point{Y: p.legend.size.Y}), Max: p.legend.corner.Add(vg.Point{X: p.legend.size.X})}
		if overlapsAny(legend, []vg.Rectangle{p.grid}) {
			t.Fatalf("the legend at %v covers the panels at %v", legend, p.grid)
		}
	})
}

func TestTicksAreTrueAndHoldTheData(t *testing.T) {
	value := rapid.Custom(func(t *rapid.T) float64 {
		return float64(rapid.IntRange(-20, 1000).Draw(t, "digits")) * math.Pow10(rapid.IntRange(-9, 12).Draw(t, "exponent"))
	})
	rapid.Check(t, func(t *rapid.T) {
		e := newExtent()
		e.add(rapid.SliceOfN(value, 1, 3).Draw(t, "values")...)
		s := Axis{Log: rapid.Bool().Draw(t, "log")}.fit(e, 200, func(string) vg.Length { return 20 })
		if s.low > e.low || s.high < e.high || len(s.ticks) < 2 {
			t.Fatalf("%v to %v with ticks %v does not suit %+v", s.low, s.high, s.ticks, e)
		}
		for _, tick := range s.ticks {
			label, err := strconv.ParseFloat(strings.Replace(tick.Label, "−", "-", 1), 64)
			if tick.IsMinor() {
				continue
			}
			if err != nil || math.Abs(label-tick.Value) > 1e-6*(s.high-s.low) {
				t.Fatalf("the tick at %v reads %q", tick.Value, tick.Label)
			}
		}
	})
}

func TestSeriesDifferInColourOrMarker(t *testing.T) {
	type look struct {
		color  color.NRGBA
		marker int
	}
	seen := map[look]int{}
	for i := range 56 {
		style := Series(i)
		shape := 0
		for k, m := range markers {
			if len(m) > 0 && len(style.marker) > 0 && &m[0] == &style.marker[0] {
				shape = k
			}
		}
		if earlier, ok := seen[look{style.Color, shape}]; ok {
			t.Errorf("series %d looks like series %d", i, earlier)
		}
		seen[look{style.Color, shape}] = i
	}
}

func TestWrapKeepsBothEndsOfALongName(t *testing.T) {
	name := "start_" + strings.Repeat("middle_", 5000) + "end"
	for _, lines := range []int{1, 3} {
		b := tickFace.wrap(name, 100, lines)
		if text := b.String(); len(b.lines) != lines || b.width() > 100 || !strings.HasPrefix(text, "start") || !strings.HasSuffix(text, "end") {
			t.Errorf("in %d lines: %q, %v wide", lines, b.lines, b.width())
		}
	}
}

func TestAnEdgeRunsThroughItsBendsInsideTheTile(t *testing.T) {
	g, err := graph.New(2, []graph.Edge{{U: 0, V: 1, Weight: 1}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	n := Network{Graph: g, Points: []graph.Point{{X: 0}, {X: 6}}, Bends: map[int][]graph.Point{0: {{X: 3, Y: 40}}}}
	ends := n.place(vg.Rectangle{Max: vg.Point{X: 100, Y: 100}}).appendEdge(nil, 0)
	if len(ends) != 4 || ends[0].Y < 0 || ends[1].Y > 100 || ends[1].Y < 80 {
		t.Fatalf("the pieces end at %v", ends)
	}
	if middle := along(ends, lengthOf(ends)/2); distance(middle, ends[1]) > 1e-9 {
		t.Errorf("the middle is at %v, and the bend at %v", middle, ends[1])
	}
}

func TestNamesStayApartInSmallPanelsUnderLongHeadings(t *testing.T) {
	g, _ := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}}, nil)
	g, _ = g.WithPrizes(graph.VertexScores{5, 5, 5})
	n := Network{
		Title: strings.Repeat("a long title ", 9), Subtitle: strings.Repeat("sph |> prune |> ", 9), Graph: g, Forest: true,
		Points: []graph.Point{{X: 0, Y: 0}, {X: 0, Y: 0.4}, {X: 1, Y: 0}}, Names: []string{"A", "B", "C"}, Prizes: Amounts{Values: g.Prizes()},
	}
	c := new(textCanvas)
	(&Figure{Networks: slices.Repeat([]Network{n}, 5)}).layOut().draw(c)
	a, b := c.boxes[slices.Index(c.texts, "A")], c.boxes[slices.Index(c.texts, "B")]
	if apart, disc := b.Min.Y-a.Min.Y, vg.Length(2*mostPrizeGrowth*mostNamedRadius); apart < disc {
		t.Errorf("two discs of %v are %v apart", disc, apart)
	}
}
