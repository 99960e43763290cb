package plane

import (
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
	"github.com/steinerbook/steinerbook/solver/search"
)

func TestAFaultInAStepIsNotTakenForTheEndOfItsTime(t *testing.T) {
	p, err := New(Euclidean, []graph.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 0, Y: 1}})
	if err != nil {
		t.Fatal(err)
	}
	p.spanning() // so that the first tree needs no index
	p.index = func() *geometry.Index { panic("no index") }
	_, err = p.Search(t.Context(), search.Options{Iterations: 1})
	expect.Error(t, err, "internal error in the solver: no index")
}
