package table

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/toolkit"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// maxPairs bounds the distances that a table holds: those of 5,000 terminals.
const maxPairs = 12_500_000

// Closure returns the metric closure of each instance's terminals: a row for
// each two of them, with their distance and whether that edge is in the
// closure's minimum spanning tree. A note gives the tree's weight.
func Closure(ctx context.Context, d *dataset.Dataset) (*Table, error) {
	entries, count := d.Entries(), 0
	for _, entry := range entries {
		if in := instance.Outline(entry); in != nil {
			if err := addPairs(&count, in.Name, in.Terminals); err != nil {
				return nil, err
			}
		}
	}
	return closureTable(ctx, len(entries), func(i int) (*dataset.Instance, error) { return entries[i].Load(ctx) })
}

// addPairs counts the pairs of an instance's terminals, and refuses too many.
func addPairs(count *int, name string, terminals int) error {
	if *count += terminals * (terminals - 1) / 2; *count > maxPairs {
		return fmt.Errorf("with the %s of %s, the closure is past the limit of %s", words.Count(terminals, "terminal"), name, words.Count(maxPairs, "pair"))
	}
	return nil
}

// ClosureOf is Closure for the instances of results.
func ClosureOf(ctx context.Context, r *results.Results) (*Table, error) {
	if r.Source() == nil {
		return nil, errors.New("saved results hold no graphs: give closure the data, as in load(\"b01\") |> closure")
	}
	groups, _ := r.Group("set", "instance")
	return closureTable(ctx, len(groups), func(i int) (*dataset.Instance, error) { return r.Source().Instance(ctx, groups[i].Rows()[0]) })
}

// closure is the metric closure of one instance. Terminals go by their places in the file's list.
type closure struct {
	set, name string
	labels    []string
	distances [][]float64
	spanning  map[[2]int]bool
	weight    float64
}

func closureTable(ctx context.Context, n int, load func(int) (*dataset.Instance, error)) (*Table, error) {
	if n == 0 {
		return nil, errors.New("there is no instance to take the closure of")
	}
	g, kit := &grid.Grid{}, toolkit.New()
	closures := make([]*closure, n)
	for i := range closures {
		in, err := load(i)
		if err != nil {
			return nil, err
		}
		kind := instance.ProblemOf(in).Kind()
		if err := refuse("closure", in, kind.Lacking(problem.PathsCostWeight), "it takes the paths between terminals in an undirected graph whose only costs are weights"); err != nil {
			return nil, err
		} else if kind.UnlessPlain() != "" {
			noteOnce(g, fmt.Sprintf("The distances take no account of %s.", kind.Title()))
		}
		if err := addPairs(&g.Len, in.Name, len(in.Graph.Terminals())); err != nil {
			return nil, err
		}
		if closures[i], err = newClosure(ctx, in, kit); err != nil {
			return nil, err
		}
	}
	layOutClosures(g, closures)
	return &Table{grid: g}, nil
}

func newClosure(ctx context.Context, in *dataset.Instance, kit *toolkit.Kit) (*closure, error) {
	if err := in.Joinable(); err != nil {
		return nil, err
	}
	kit.Start(ctx, 0, runtime.GOMAXPROCS(0))
	c := &closure{set: in.Set, name: in.Name, distances: kit.Closure(in.Graph), spanning: map[[2]int]bool{}}
	places := map[int]int{}
	for i, terminal := range in.Graph.Terminals() {
		places[terminal], c.labels = i, append(c.labels, in.Label(terminal))
	}
	if len(places) > 1 && ctx.Err() == nil {
		for _, link := range kit.SpanClosure(in.Graph, toolkit.FixedTies).Links() {
			from, to := places[link.From], places[link.To]
			c.spanning[[2]int{min(from, to), max(from, to)}] = true
			c.weight += link.Length
		}
	}
	return c, ctx.Err()
}

func layOutClosures(g *grid.Grid, closures []*closure) {
	g.Title = "Metric closure of the terminals: " + closures[0].name
	skip := 2 // the columns that would be the same in every row
	if len(closures) > 1 {
		g.Title, skip = "Metric closure of the terminals: "+words.Count(len(closures), "instance"), 1
	}
	if slices.ContainsFunc(closures, func(c *closure) bool { return c.set != closures[0].set }) {
		skip = 0
	}
	g.Columns = []grid.Column{
		{Name: "set", Label: true}, {Name: "instance", Label: true}, {Name: "from", Label: true}, {Name: "to", Label: true},
		{Name: "distance"}, {Name: "spanning_tree", Heads: []string{"in the spanning tree"}, Left: true},
	}[skip:]
	for _, c := range closures {
		g.Notes = append(g.Notes, fmt.Sprintf("The spanning tree of %s weighs %s.", c.name, textfile.FormatCost(c.weight)))
	}
	g.Rows = func(yield func([]grid.Field) bool) {
		var row [6]grid.Field
		for _, c := range closures {
			for from := range c.labels {
				for to := from + 1; to < len(c.labels); to++ {
					spanning := c.spanning[[2]int{from, to}]
					row = [...]grid.Field{
						grid.Plain(c.set), grid.Plain(c.name), grid.Plain(c.labels[from]), grid.Plain(c.labels[to]),
						grid.Plain(textfile.FormatCost(c.distances[from][to])), {Exact: strconv.FormatBool(spanning)},
					}
					if spanning {
						row[5].Text = "yes"
					}
					if !yield(row[skip:]) {
						return
					}
				}
			}
		}
	}
}
