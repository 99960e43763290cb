package project

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func textOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestWhatTheManualSaysOfDirectionAndHops(t *testing.T) {
	const terminals = "END\nSECTION Terminals\nRoot 1\nT 2\nEND\nEOF\n"
	for _, c := range []struct {
		page, claim, file, note string
		directed                bool
	}{
		{"README.md", "such as a DOT `digraph`, is read as undirected, with a note", "digraph { b -> a; a [terminal=true] }", "directed, and read as undirected", false},
		{"README.md", "An STP file with arcs is read as directed", "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 1\n" + terminals, "", true},
		{"docs/data.md", "`HopLimit` is read as [depth]", "SECTION Graph\nNodes 2\nHopLimit 1\nE 1 2 1\n" + terminals, "not as the most arcs in the whole tree", false},
	} {
		ctx, notes := expect.Notes(t.Context())
		read, err := dataset.Read(ctx, strings.NewReader(c.file), "f")
		if err != nil || read[0].Graph.Directed() != c.directed || !strings.Contains(notes.String(), c.note) {
			t.Errorf("%q: %v; notes: %s", c.file, err, notes)
		}
		if !strings.Contains(textOf(t, root+"/"+c.page), c.claim) {
			t.Errorf("%s does not say: %s", c.page, c.claim)
		}
	}
}

// testdata/networkx_calls.py has run each call of the manual's table.
func TestCentralitiesAreTheNetworkxCallsThatTheManualNames(t *testing.T) {
	var values map[string]map[string]float64
	if err := json.Unmarshal([]byte(textOf(t, "testdata/networkx_calls.json")), &values); err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(textOf(t, root+"/docs/methods.md"), "| Centrality | In networkx |")
	table, _, _ = strings.Cut(table, "\n\n")
	claims := regexp.MustCompile("(?m)^\\| `(.*)` \\| `(.*)` \\|$").FindAllStringSubmatch(table, -1)
	if len(claims) != len(values) {
		t.Fatalf("the manual names %d calls, and networkx has run %d", len(claims), len(values))
	}
	path := filepath.Join(t.TempDir(), "scores.csv")
	for _, claim := range claims {
		program := `load("testdata/karate.csv", terminals = [0, 16, 25, 29]) |> scores(` + claim[1] + `) |> save(` + strconv.Quote(path) + `)`
		if err := dsl.NewSession(nil).Run(t.Context(), "", program); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(textOf(t, path))).ReadAll()
		if err != nil || len(rows)-1 != len(values[claim[2]]) {
			t.Fatalf("%s: %d rows, and %d values of %s; %v", claim[1], len(rows)-1, len(values[claim[2]]), claim[2], err)
		}
		for _, row := range rows[1:] {
			var names []string
			for i, column := range rows[0] {
				if column == "vertex" || column == "from" || column == "to" {
					names = append(names, row[i])
				}
			}
			got, _ := strconv.ParseFloat(row[len(row)-1], 64)
			want, found := values[claim[2]][strings.Join(slices.Sorted(slices.Values(names)), " ")]
			if !found || math.Abs(got-want) > 1e-7*want {
				t.Errorf("%s of %v is %v, and %s gives %v", claim[1], names, got, claim[2], want)
			}
		}
	}
}
