package instance

import (
	"context"
	"math"
	"os"

	"github.com/steinerbook/steinerbook/internal/base/report"
)

// Preview loads an entry ahead of its use, without notes. It returns nil if that fails, which
// the use will tell of, and for a pipe, which can be read only once.
func (l *Loader) Preview(ctx context.Context, e Entry) *Instance {
	for _, path := range []string{e.source.Path, e.source.TerminalsFile, e.source.Prizes} {
		if path != "" && !isRegular(path) {
			return nil
		}
	}
	in, _ := l.Load(report.To(ctx, nil), e)
	return in
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Outline returns the sizes of a generated instance without generating it, and nil for any other entry.
// It has no graph, and Edges is 0 where the graph's shape decides them.
func Outline(e Entry) *Instance {
	r := e.source.Recipe
	if r == nil {
		return nil
	}
	in := &Instance{Set: e.Set, Name: e.Name, Nodes: r.Nodes, Edges: r.Edges, Terminals: r.Terminals, BestKnown: math.NaN(), LowerBound: math.NaN()}
	if e.source.Pick != nil {
		in.Terminals = e.source.Pick.Count
	}
	return in
}

// LeastSizes returns how many vertices and edges an entry's graph has at the least. It generates no graph.
func (l *Loader) LeastSizes(ctx context.Context, e Entry) (vertices, edges int) {
	if in := Outline(e); in != nil {
		return in.Nodes, max(in.Edges, in.Nodes-1)
	}
	if in := l.Preview(ctx, e); in != nil {
		return in.Graph.NumVertices(), in.Graph.NumEdges()
	}
	return 0, 0
}
