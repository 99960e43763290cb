package explorer

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Limits that keep a view quick to make, to store and to drag.
const (
	maxEdges = 20_000 // of one graph, and its vertices too
	maxTrees = 5_000
	maxBytes = 10_000_000
)

// CheckPlan refuses an experiment that no view could show, before any of it runs. x is the slider's column, or "".
func CheckPlan(ctx context.Context, entries []instance.Entry, methods int, x string) error {
	if slices.ContainsFunc(rows.Standard(nil), func(c rows.Column) bool {
		return c.Name == x && c.Level == rows.OfRow && x != "run" && x != "seed"
	}) {
		return NoAxis(x)
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name
	}
	var loader instance.Loader
	trees, bytes := 0, 0
	for i, entry := range entries {
		if in := instance.Outline(entry); in != nil && max(in.Nodes, in.Edges) > maxEdges {
			return CheckGraph(in.Name, in.Nodes, in.Edges)
		}
		in := loader.Preview(ctx, entry)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		} else if in == nil || in.Joinable() != nil {
			continue // it is checked after the run, if it has any rows
		}
		if trees += methods; trees > maxTrees {
			trees += methods * len(entries[i+1:])
		}
		if err := cmp.Or(CheckProblem(in), CheckGraph(in.Name, in.Nodes, in.Edges), CheckTrees(trees, names), CheckBytes(bytes, names)); err != nil {
			return err
		}
		bytes += len(`[0,0],"1",`)*in.Nodes + len(`[0,1],1,`)*in.Graph.NumEdges() // at the least
	}
	return nil
}

// CheckGraph refuses a graph that is too large. edges is 0 if they have not been counted.
func CheckGraph(name string, vertices, edges int) error {
	if max(vertices, edges) <= maxEdges {
		return nil
	}
	size := words.Thousands(vertices) + " vertices"
	if edges > 0 {
		size += " and " + words.Count(edges, "edge")
	}
	return fmt.Errorf("%s has %s, and explore's limit is %s vertices and as many edges: draw shows larger graphs", name, size, words.Thousands(maxEdges))
}

// CheckTrees refuses too many trees of the named instances.
func CheckTrees(trees int, instances []string) error {
	if trees > maxTrees {
		return fmt.Errorf("explore would hold %s trees, and its limit is %s: %s", words.Thousands(trees), words.Thousands(maxTrees), keepFewer(instances))
	}
	return nil
}

// CheckBytes refuses too large a view of the named instances.
func CheckBytes(bytes int, instances []string) error {
	if bytes > maxBytes {
		return fmt.Errorf("explore's view would be over its limit of %d MB: %s", maxBytes/1_000_000, keepFewer(instances))
	}
	return nil
}

func keepFewer(instances []string) string {
	if len(instances) > 1 {
		return fmt.Sprintf("keep fewer instances, as in where(instance = %q)", instances[0])
	}
	return "keep fewer methods with where"
}

// CheckProblem refuses an instance whose trees are not all in one graph.
func CheckProblem(in *instance.Instance) error {
	if instance.ProblemOf(in).Kind().Lacking(problem.OwnGraph) != "" {
		return fmt.Errorf("explore shows trees of one graph, and each tree of %s has Steiner points of its own: use draw or plot", in.Name)
	}
	return nil
}

// NoAxis is the refusal of a column for the slider.
func NoAxis(x string) error {
	return fmt.Errorf("x must be an axis of the experiment, such as α, and %s is none", x)
}
