package centrality

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// maxDamping bounds PageRank's damping, and Katz's attenuation times the leading
// eigenvalue. The work grows without limit as either nears 1.
const maxDamping = 0.999

// PageRank returns the share of its time that a random walk spends at each vertex
// (Brin and Page, 1998). With probability damping the walk follows an edge, chosen
// in proportion to its weight if weighted is set. Otherwise, or where it has no
// edge to follow, it restarts at any vertex. The scores sum to 1.
func PageRank(ctx context.Context, g *graph.Graph, damping float64, weighted bool) (graph.VertexScores, error) {
	return pageRank(ctx, g, everyVertex(g), damping, weighted)
}

// TerminalPageRank is unweighted PageRank whose walk restarts only at the terminals.
// A vertex that no terminal can reach scores 0.
func TerminalPageRank(ctx context.Context, g *graph.Graph, damping float64) (graph.VertexScores, error) {
	return pageRank(ctx, g, everyTerminal(g), damping, false)
}

func pageRank(ctx context.Context, g *graph.Graph, restarts []float64, damping float64, weighted bool) (graph.VertexScores, error) {
	g = undirected(g)
	if !(damping >= 0 && damping <= maxDamping) {
		return nil, fmt.Errorf("damping is %v: it must be from 0 to %v", damping, maxDamping)
	}
	strength := make([]float64, g.NumVertices())
	for v := range strength {
		for _, arc := range g.Arcs(v) {
			strength[v] += entry(arc, weighted)
		}
	}
	visits, err := sumWalks(ctx, g, restarts, func(arc graph.Arc) float64 {
		return damping * (entry(arc, weighted) / zeroAsOne(strength[arc.To]))
	})
	total := 0.0
	for _, x := range visits {
		total += x
	}
	return normalised(visits, total), err
}

// Katz counts the walks that end at each vertex, where one of k edges counts
// attenuation^k (Katz, 1953), times the product of its weights if weighted is set.
// The squares of the scores sum to 1.
//
// The count is finite only if attenuation is below 1/λ, where λ is the leading eigenvalue
// of the adjacency matrix. An attenuation of 0 stands for the lesser of 0.1 and 0.9/λ.
func Katz(ctx context.Context, g *graph.Graph, attenuation float64, weighted bool) (graph.VertexScores, error) {
	g = undirected(g)
	eigenvalue, err := leadingEigenvalue(ctx, g, weighted)
	switch {
	case err != nil:
		return nil, err
	case attenuation == 0:
		attenuation = min(0.1, 0.9/eigenvalue)
	case !(attenuation > 0 && attenuation*eigenvalue <= maxDamping):
		return nil, fmt.Errorf("attenuation is %v: on this graph it must be above 0 and below %.4g, or be left out", attenuation, maxDamping/eigenvalue)
	}
	walks, err := sumWalks(ctx, g, everyVertex(g), func(arc graph.Arc) float64 { return attenuation * entry(arc, weighted) })
	squares := 0.0
	for _, x := range walks {
		squares += float64(x * x)
	}
	return normalised(walks, math.Sqrt(squares)), err
}

// entry is an arc's entry in the adjacency matrix.
func entry(arc graph.Arc, weighted bool) float64 {
	if weighted {
		return arc.Weight
	}
	return 1
}

// leadingEigenvalue reads each component's eigenvalue off a row whose entry in the eigenvector is 1.
func leadingEigenvalue(ctx context.Context, g *graph.Graph, weighted bool) (eigenvalue float64, err error) {
	vector, err := Eigenvector(ctx, g, weighted)
	for v, x := range vector {
		if x == 1 {
			row := 0.0
			for _, arc := range g.Arcs(v) {
				row += float64(entry(arc, weighted) * vector[arc.To])
			}
			eigenvalue = max(eigenvalue, row)
		}
	}
	return eigenvalue, err
}

// sumWalks solves x[v] = start[v] + Σ factor(arc)·x[arc.To], over the arcs of v.
//
// Gauss-Seidel sweeps only add, so that scores far from every start are accurate relative
// to their own size. That matters because reweighting divides by them.
func sumWalks(ctx context.Context, g *graph.Graph, start []float64, factor func(graph.Arc) float64) ([]float64, error) {
	// The least score above 0. It keeps arithmetic out of the slow subnormal range, and a
	// remote vertex from the score 0, which reweighting would take for 1.
	const least = 1e-280
	order := breadthFirst(g, start)
	heads, factors := make([]int32, 0, 2*g.NumEdges()), make([]float64, 0, 2*g.NumEdges())
	for _, v := range order {
		for _, arc := range g.Arcs(v) {
			heads, factors = append(heads, arc.To), append(factors, factor(arc))
		}
	}
	x := slices.Clone(start)
	for moved := true; moved; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		moved = false
		arc := 0
		for _, v := range order {
			sum := start[v]
			for end := arc + g.Degree(v); arc < end; arc++ {
				sum += float64(factors[arc] * x[heads[arc]])
			}
			if sum < least && slices.ContainsFunc(factors[arc-g.Degree(v):arc], func(f float64) bool { return f > 0 }) {
				sum = least
			}
			moved = moved || sum-x[v] > float64(1e-14*sum)
			x[v] = sum
		}
	}
	return x, nil
}

// breadthFirst lists the vertices that can be reached from those with a positive start.
func breadthFirst(g *graph.Graph, start []float64) (order []int) {
	listed := make([]bool, len(start))
	for v, x := range start {
		if x > 0 {
			listed[v], order = true, append(order, v)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, arc := range g.Arcs(order[i]) {
			if !listed[arc.To] {
				listed[arc.To], order = true, append(order, int(arc.To))
			}
		}
	}
	return order
}

// normalised divides the scores, and rounds them to about ten digits. Vertices that are
// alike then tie, where the last digits would have favoured them by their numbers.
func normalised(scores []float64, by float64) []float64 {
	for v, x := range scores {
		scores[v] = rounded(x / zeroAsOne(by))
	}
	return scores
}

func rounded(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(fraction*(1<<34)), exponent-34)
}
