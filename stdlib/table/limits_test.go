package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	fake "github.com/steinerbook/steinerbook/stdlib/internal/resultstest"
	"github.com/steinerbook/steinerbook/stdlib/stage"
	"github.com/steinerbook/steinerbook/stdlib/table"
)

func star(terminals int) *dataset.Dataset {
	edges, leaves := make([]graph.Edge, terminals), make([]int, terminals)
	for i := range edges {
		edges[i], leaves[i] = graph.Edge{V: i + 1, Weight: 1}, i+1
	}
	return dataset.Of(dataset.NewInstance("star", must(graph.New(terminals+1, edges, leaves))))
}

func TestLimitOnPairs(t *testing.T) {
	memcap.Run(t, 64, func() {
		_, err := table.Closure(t.Context(), star(5001))
		expect.Error(t, err, "past the limit of 12,500,000 pairs")
		_, err = table.Closure(t.Context(), must(dataset.Generate(dataset.Recipe{Kind: "sparse", Nodes: 20_000_000})))
		expect.Error(t, err, "past the limit of 12,500,000 pairs")
	})
}

func TestALongTableIsShownInPart(t *testing.T) {
	memcap.Run(t, 64, func() {
		closure := must(table.Closure(t.Context(), star(1000)))
		if !strings.Contains(closure.String(), "the first 10,000 of 499,500 rows") || !strings.Contains(closure.HTML(), "the first 300 of 499,500 rows") {
			t.Error("the table does not say what it leaves out")
		}
	})
}

func TestLimitOnCells(t *testing.T) {
	memcap.Run(t, 64, func() {
		var instances []fake.Costs
		for i := range 10_000 {
			instances = append(instances, fake.On("S", fmt.Sprint(i), 1, float64(i+1)))
		}
		wide := must(table.New(fake.New(fake.Methods("sph"), instances...), table.Options{Rows: names("set"), Columns: names("instance")}))
		if !strings.Contains(wide.String(), "the first 120 of 10,001 columns") {
			t.Error("the table does not say what it leaves out")
		}
		_, err := table.New(fake.New(fake.Methods("sph"), instances...), table.Options{Rows: names("instance"), Columns: names("cost")})
		expect.Error(t, err, "10,000 rows and 10,000 columns is past the limit of 5,000,000 cells")
	})
}

func TestLimitOnScores(t *testing.T) {
	memcap.Run(t, 64, func() {
		recipes := make([]dataset.Recipe, 21)
		for i := range recipes {
			recipes[i] = dataset.Recipe{Kind: "sparse", Nodes: 1_000_000, Seed: int64(i)}
		}
		_, err := table.Scores(t.Context(), must(dataset.Generate(recipes...)), stage.New("degree"))
		expect.Error(t, err, "past the limit of 20,000,000 scores")

		recipes = []dataset.Recipe{{Kind: "sparse", Nodes: 10}, {Kind: "sparse", Nodes: 10_000, Edges: 20_000_000}}
		_, err = table.Scores(t.Context(), must(dataset.Generate(recipes...)), stage.New("edge_betweenness"))
		expect.Error(t, err, "past the limit of 20,000,000 scores")
	})
}
