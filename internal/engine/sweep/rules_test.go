package sweep_test

import (
	"os"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

func TestARoundedScoreMakesNoGap(t *testing.T) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	t.Chdir(t.TempDir())
	// Both vertices together score 3.0000003, at no cost.
	for name, text := range map[string]string{
		"pair.stp":   "SECTION Graph\nNodes 3\nEdges 2\nE 1 2\nE 2 3\nEND\nSECTION Terminals\nT 1 1.0000003\nT 2 2\nT 3 -1\nEND\nEOF\n",
		"optima.csv": "instance,problem,optimum\npair,connected_subgraph,3.000000\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	r, _ := run(t, settings.Flags{Workers: 1}, "pair.stp", stage.New("exact"), 1)
	if row := r.Rows()[0]; row.Cost != 0 || row.Instance.BestKnown != 0 || !row.Instance.Proven {
		t.Errorf("got the cost %v, and the best known %v: %s", row.Cost, row.Instance.BestKnown, row.Error)
	}
}
