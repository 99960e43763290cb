package generator

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// board is a rectangle of squares, row by row, some of them in holes.
type board struct {
	width, height int
	hole          []bool
}

// addGrid adds a grid of n vertices with rectangular holes, as in chip layouts.
// Its lines are unevenly spaced, and an edge weighs its length.
func addGrid(b *graph.Builder, rng *random.Source, n int) []graph.Point {
	grid := board{height: 1}
	for 16*(grid.height+1)*(grid.height+1) <= 15*n { // 4 by 3, with a fifth for holes
		grid.height++
	}
	grid.width = (n + n/4 + grid.height - 1) / grid.height
	grid.hole = make([]bool, grid.width*grid.height)
	grid.punch(rng, len(grid.hole)-n)
	xs, ys := spacedLines(rng, grid.width), spacedLines(rng, grid.height)

	points := make([]graph.Point, 0, n)
	vertex := make([]int32, len(grid.hole)) // from 1, so that 0 is none
	b.Grow(2 * n)
	for v, square := range grid.nearest(n) {
		x, y := square%grid.width, square/grid.width
		vertex[square] = int32(v + 1)
		points = append(points, graph.Point{X: float64(xs[x]), Y: float64(ys[y])})
		if x > 0 && vertex[square-1] > 0 {
			b.AddEdge(v-1, v, float64(xs[x]-xs[x-1]))
		}
		if y > 0 && vertex[square-grid.width] > 0 {
			b.AddEdge(int(vertex[square-grid.width]-1), v, float64(ys[y]-ys[y-1]))
		}
	}
	return points
}

func spacedLines(rng *random.Source, count int) []int {
	lines := make([]int, count)
	for i := 1; i < count; i++ {
		lines[i] = lines[i-1] + rng.Between(5, 20)
	}
	return lines
}

// punch makes holes of at most so many squares in all. They touch neither each
// other nor the border, so the other squares stay connected.
func (b *board) punch(rng *random.Source, squares int) {
	longest := min(max(b.height/3, 1), 12)
	for tries := len(b.hole); tries > 0 && squares > 0; tries-- {
		w, h := rng.Between(1, longest), rng.Between(1, longest)
		if w*h > squares || w+2 > b.width || h+2 > b.height {
			continue
		}
		x, y := rng.Between(1, b.width-w-1), rng.Between(1, b.height-h-1)
		free := true
		for row := y - 1; row <= y+h && free; row++ {
			free = !slices.Contains(b.hole[row*b.width+x-1:][:w+2], true)
		}
		for i := 0; i < w*h && free; i++ {
			b.hole[(y+i/w)*b.width+x+i%w] = true
			squares--
		}
	}
}

// nearest returns, in order, the n open squares nearest to a corner, which are connected.
func (b *board) nearest(n int) []int {
	seen := slices.Clone(b.hole)
	squares := append(make([]int, 0, n+4), 0)
	seen[0] = true
	visit := func(square int, inside bool) {
		if inside && !seen[square] {
			seen[square] = true
			squares = append(squares, square)
		}
	}
	for i := 0; len(squares) < n; i++ {
		square := squares[i]
		visit(square-1, square%b.width > 0)
		visit(square+1, square%b.width < b.width-1)
		visit(square-b.width, square >= b.width)
		visit(square+b.width, square+b.width < len(seen))
	}
	slices.Sort(squares[:n])
	return squares[:n]
}
