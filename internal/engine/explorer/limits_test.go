package explorer_test

import (
	"slices"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/explorer"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/generator"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
)

func TestAPlanIsRefusedFromItsInstancesAlone(t *testing.T) {
	graphs := func(count, edges int) []instance.Entry {
		recipe := &generator.Recipe{Kind: "sparse", Nodes: 300, Edges: edges, Terminals: 2}
		return slices.Repeat([]instance.Entry{instance.NewEntry("", "g", instance.Source{Recipe: recipe})}, count)
	}
	expect.Error(t, explorer.CheckPlan(t.Context(), graphs(1, 20_001), 1, ""), "20,001 edges")
	expect.Error(t, explorer.CheckPlan(t.Context(), graphs(7, 300), 1000, ""), "7,000 trees")
	expect.Error(t, explorer.CheckPlan(t.Context(), graphs(1, 300), 1, "cost"), "x must be an axis")
	memcap.Run(t, 64, func() {
		grid := instance.NewEntry("", "g", instance.Source{Recipe: &generator.Recipe{Kind: "grid", Nodes: 20_000_000, Terminals: 2}})
		expect.Error(t, explorer.CheckPlan(t.Context(), []instance.Entry{grid}, 1, ""), "g has 20,000,000 vertices, and")
	})
	unreadable := instance.NewEntry("", "lost", instance.Source{Path: "lost.stp"})
	if err := explorer.CheckPlan(t.Context(), append(graphs(1, 20_000), unreadable), 5000, "alpha"); err != nil {
		t.Errorf("a plan at the limits: %v", err)
	}
}
