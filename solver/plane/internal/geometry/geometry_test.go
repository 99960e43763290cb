package geometry

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/internal/bottleneck"
)

// Floyd and Warshall's recurrence gives the bottleneck distances in the complete graph.
// A spanning tree is minimum exactly if it has the same ones.
func TestSpanningTreeHasTheBottlenecksOfAllPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) Point {
			return Point{X: float64(rapid.IntRange(-30, 30).Draw(t, "x")), Y: float64(rapid.IntRange(-30, 30).Draw(t, "y"))}
		}), 20, 60, rapid.ID).Draw(t, "points")
		metric := Metric(rapid.IntRange(0, 1).Draw(t, "metric"))
		want := make([][]float64, len(points))
		for i, a := range points {
			for _, b := range points {
				want[i] = append(want[i], metric.Distance(a, b))
			}
		}
		index := NewIndex(metric, points)
		for i, v := range index.Nearest(points[0], 12) {
			if want[0][v] != slices.Sorted(slices.Values(want[0]))[i] {
				t.Fatalf("neighbour %d is %d", i, v)
			}
		}
		for k := range points {
			for i := range points {
				for j := range points {
					want[i][j] = math.Min(want[i][j], max(want[i][k], want[k][j]))
				}
			}
		}
		bottlenecks := bottleneck.New(index.SpanningTree())
		for i := range points {
			for j := range points {
				if got := bottlenecks.Between(int32(i), int32(j)); got != want[i][j] {
					t.Fatalf("from %d to %d: got %v, want %v", i, j, got, want[i][j])
				}
			}
		}
	})
}
