package heuristic_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

func TestADirectedGraphGetsATreeOrARefusal(t *testing.T) {
	span := builder{name: "span", build: func(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
		return heuristic.Span(g, heuristic.IPD(g, kit), kit)
	}}
	for _, b := range append([]builder{span}, builders...) {
		serves, kit := strings.HasPrefix(b.name, "sph") || b.name == "ipd", toolkit.New()
		rapid.Check(t, func(t *rapid.T) {
			g := graphtest.Arcs(10).Filter(func(g *graph.Graph) bool { return len(g.Terminals()) > 1 }).Draw(t, "graph")
			var tree graph.Tree
			var cause any
			func() {
				defer func() { cause = recover() }()
				tree = heuristic.Prune(g, b.build(g, kit), kit)
			}()
			if serves == (cause != nil) || !serves && !strings.Contains(fmt.Sprint(cause), "needs an undirected graph") {
				t.Fatalf("%s: the panic is %v", b.name, cause)
			} else if err := g.Check(tree); serves && (err == nil) != (g.Unreachable() == nil) {
				t.Fatalf("%s: %v, and %v are out of reach", b.name, err, g.Unreachable())
			}
		})
	}
}
