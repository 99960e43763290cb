package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// maxScores bounds the memory of a table of scores, which also holds its graphs.
const maxScores = 20_000_000

// scored is an instance with its scores by each centrality.
type scored struct {
	*dataset.Instance
	scores []pipeline.Scores
}

// Scores returns a table with a column for each centrality, and a row for each vertex or edge of
// each instance. With centralities of both kinds, an instance's edges follow its vertices.
// A random centrality is that of a run with seed 1.
func Scores(ctx context.Context, d *dataset.Dataset, centralities ...stage.Pipeline) (*Table, error) {
	all := pipeline.Pipeline(stage.OneOf(centralities...))
	if err := all.Err(); err != nil {
		return nil, err
	} else if !all.Is(signature.Centrality) {
		return nil, fmt.Errorf("scores takes centralities, such as degree, and not %s", all)
	}
	methods := slices.DeleteFunc(slices.Clone(all.Methods()), func(m pipeline.Method) bool { return m.String() == "none" })
	least, err := leastSizes(ctx, d, len(methods))
	if err != nil {
		return nil, err
	}
	var loader instance.Loader
	var instances []scored
	count := 0
	for _, entry := range d.Entries() {
		in, err := loader.Load(ctx, entry)
		if err != nil {
			return nil, err
		}
		if err := refuse("scores", in, instance.ProblemOf(in).Kind().Lacking(problem.OwnGraph), "there are no edges to give centralities"); err != nil {
			return nil, err
		}
		s := scored{Instance: in}
		for _, m := range methods {
			scores, err := pipeline.ScoresOf(ctx, m.Pipeline(), in)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", in.Name, err)
			}
			if count += len(scores.Vertex) + len(scores.Edge); instances == nil {
				least.learn(scores)
			}
			if err := checkScores(max(count, least.scores)); err != nil {
				return nil, err
			}
			s.scores = append(s.scores, scores)
		}
		instances = append(instances, s)
	}
	if count == 0 {
		return nil, errors.New("there are no scores to show: name a centrality, such as degree")
	}
	return &Table{grid: layOutScores(instances, methods)}, nil
}

// sizes are of all the graphs together, at the least.
type sizes struct {
	vertices, edges int
	fewer           int // of each graph, its vertices or its edges: a centrality shows which it scores only when it runs
	scores          int
}

// leastSizes refuses a table that is too large before any graph is held.
func leastSizes(ctx context.Context, d *dataset.Dataset, centralities int) (s sizes, err error) {
	var loader instance.Loader
	for _, entry := range d.Entries() {
		vertices, edges := loader.LeastSizes(ctx, entry)
		s.vertices, s.edges, s.fewer = s.vertices+vertices, s.edges+edges, s.fewer+min(vertices, edges)
		s.scores = s.fewer * centralities
		if err := cmp.Or(ctx.Err(), checkScores(s.scores)); err != nil {
			return s, err
		}
	}
	return s, nil
}

// learn counts anew for one centrality, whose first scores show what it is of.
func (s *sizes) learn(first pipeline.Scores) {
	if first.Vertex != nil {
		s.scores += s.vertices - s.fewer
	} else if first.Edge != nil {
		s.scores += s.edges - s.fewer
	}
}

func checkScores(count int) error {
	if count > maxScores {
		return fmt.Errorf("the table would be past the limit of %s: take fewer instances or centralities at a time", words.Count(maxScores, "score"))
	}
	return nil
}

func layOutScores(instances []scored, methods []pipeline.Method) *grid.Grid {
	g := &grid.Grid{Title: "Centralities: " + instances[0].Name}
	if len(instances) > 1 {
		g.Title = "Centralities: " + words.Count(len(instances), "instance")
	}
	var withSets, ofVertices, ofEdges bool
	for _, in := range instances {
		vertices, edges := in.rows()
		g.Len += vertices + edges
		noteOnce(g, outlineOf(in.Instance).ReadingNotes()...)
		withSets, ofVertices, ofEdges = withSets || in.Set != instances[0].Set, ofVertices || vertices > 0, ofEdges || edges > 0
	}
	wanted := [...]bool{withSets, true, ofVertices, ofEdges, ofEdges}
	for i, name := range [...]string{"set", "instance", "vertex", "from", "to"} {
		if wanted[i] {
			g.Columns = append(g.Columns, grid.Column{Name: name, Label: true})
		}
	}
	decimals := make([]int, len(methods))
	for i, m := range methods {
		g.Columns = append(g.Columns, grid.Column{Name: m.String()})
		for _, in := range instances {
			// Scores far below the others, as at the rim of an eigenvector, do not widen the column.
			decimals[i] = min(8, max(decimals[i], grid.Decimals("", slices.Concat([]float64(in.scores[i].Vertex), in.scores[i].Edge))))
		}
	}
	g.Rows = func(yield func([]grid.Field) bool) {
		var row []grid.Field
		for _, in := range instances {
			vertices, edges := in.rows()
			for at := range vertices + edges {
				labels := [...]string{in.Set, in.Name, "", "", ""}
				if at < vertices {
					labels[2] = in.Label(at)
				} else {
					edge := in.Graph.Edge(at - vertices)
					labels[3], labels[4] = in.Label(edge.U), in.Label(edge.V)
				}
				row = row[:0]
				for i, label := range labels {
					if wanted[i] {
						row = append(row, grid.Plain(label))
					}
				}
				for i, scores := range in.scores {
					var field grid.Field
					if at < len(scores.Vertex) {
						field = grid.Number(scores.Vertex[at], decimals[i])
					} else if at >= vertices && scores.Edge != nil {
						field = grid.Number(scores.Edge[at-vertices], decimals[i])
					}
					row = append(row, field)
				}
				if !yield(row) {
					return
				}
			}
		}
	}
	return g
}

// rows counts the vertices and the edges that have scores.
func (s scored) rows() (vertices, edges int) {
	for _, scores := range s.scores {
		vertices, edges = max(vertices, len(scores.Vertex)), max(edges, len(scores.Edge))
	}
	return vertices, edges
}
