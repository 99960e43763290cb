package dsl_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/stdlib/results"
)

// One baseline has the methods' α, and the others have their noise.
func twoKindsOfBaseline(method string) string {
	return `load("grid1") |> [reweight(none, 0.5) |> sph, sph |> shake(1, [1, 2]), reweight(degree, 0.5) |> ` + method + ` |> shake(1, [1, 2])] |> run`
}

func TestCompareTakesTheBaselineWithTheSameStages(t *testing.T) {
	c := last(t, ownStages(), twoKindsOfBaseline("sph")+" |> compare").(*results.Comparison)
	var pairs []string
	for _, contrast := range c.Contrasts {
		pairs = append(pairs, cells(t, contrast.Results, "centrality", "noise")[0]+" / "+cells(t, contrast.Baseline, "centrality", "noise")[0])
	}
	if want := []string{"degree 1 / none 1", "degree 2 / none 2"}; !slices.Equal(pairs, want) {
		t.Errorf("the pairs are %q, want %q:\n%s", pairs, want, c)
	}
	if text := wording(c); !strings.Contains(text, "Left out: 1 baseline") {
		t.Errorf("nothing tells of the unused baseline:\n%s", c)
	}
}

func TestAMethodWithSeveralBaselinesNamesEach(t *testing.T) {
	for _, view := range []string{"compare", "compare |> plot", "plot(against = none)"} {
		text := wording(last(t, ownStages(), twoKindsOfBaseline("sph |> prune")+" |> "+view))
		for _, baseline := range []string{"reweight(none, 0.5)", "shake(1, 1)", "shake(1, 2)"} {
			// A chart may break a line anywhere.
			squeeze := strings.NewReplacer(" ", "", "sph |> ", "").Replace
			if !strings.Contains(squeeze(text), squeeze("against "+baseline)) {
				t.Errorf("%s has nothing against %s:\n%s", view, baseline, text)
			}
		}
	}
}
