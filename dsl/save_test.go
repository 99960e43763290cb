package dsl_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
)

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func expectFiles(t *testing.T, after string, files map[string]string) {
	t.Helper()
	for name, want := range files {
		if got, err := os.ReadFile(name); string(got) != want {
			t.Errorf("after %s, %s holds %.60q (%v)", after, name, got, err)
		}
	}
}

func TestSaveKeepsWhatTheLineLoaded(t *testing.T) {
	files := map[string]string{
		"net.csv": "from,to,km\na,b,1\nb,c,2\n", "towns.csv": "name\na\nc\n", "prizes.csv": "name,prize\na,5\n",
		"optima.csv": "instance,optimum\nnet,3\n", "old.csv": "instance,cost\na,1\nb,2\n",
		"edge.stp": "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 7\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 2\nEND\nEOF\n",
	}
	const net = `load("net.csv", terminals_file = "towns.csv")`
	for program, beside := range map[string]string{
		net + ` |> sph |> save("net.csv")`:                                   "net.new.csv",
		net + ` |> sph |> table |> save("./towns.csv")`:                      "towns.new.csv",
		net + ` |> [sph, kmb] |> compare |> save("optima.csv")`:              "optima.new.csv",
		net + ` |> describe |> save("link.csv")`:                             "link.new.csv",
		net + ` |> pick_terminals(2) |> save("towns.csv")`:                   "",
		`let r = ` + net + " |> sph |> run\n" + `r |> save("net.csv")`:       "net.new.csv",
		`load("net.csv", prizes = "prizes.csv") |> gw |> save("prizes.csv")`: "prizes.new.csv",
		`read("old.csv") |> where(instance = "a") |> save("old.csv")`:        "old.new.csv",
		`load("edge.stp", weight = none) |> save("edge.stp")`:                "",
		`load("edge.stp", weight = none) |> save(".")`:                       "",
	} {
		t.Chdir(t.TempDir())
		writeFiles(t, files)
		if err := os.Link("net.csv", "link.csv"); err != nil {
			t.Fatal(err)
		}
		expect.Error(t, dsl.NewSession(nil).Run(unstored(t), "", program), "is kept as it is", beside)
		expectFiles(t, program, files)
		if _, err := os.Stat(beside); beside != "" && err != nil {
			t.Errorf("%s: %v", program, err)
		}
	}
}

func TestSaveKeepsACompleteFileFromAnInterruptedRun(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{"r.csv": "complete", "r.csv.gz": "complete", "t.csv": "complete", "p.svg": "complete", "p.partial.svg": "earlier"}
	writeFiles(t, files)
	ctx, notes := expect.Notes(unstored(t))
	stoppable, interrupt := context.WithCancel(ctx)
	defer interrupt()
	session := dsl.NewSession(&notebook{names: map[string]any{"stop": func(*graph.Graph) (graph.Tree, error) {
		interrupt()
		return nil, context.Canceled
	}}})
	const first = `let r = load("grid1") |> [search(time = 50ms), stop] |> save("r.csv")`
	if err := session.Run(stoppable, "", first); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	const later = `r |> save("r.csv.gz") |> save("fresh.csv") |> where(heuristic = search) |> table |> save("t.csv")` + "\n" + `r |> plot |> save("p.svg")`
	if err := session.Run(ctx, "", later); err != nil {
		t.Fatal(err)
	}
	expectFiles(t, "an interrupt", files)
	for _, name := range []string{"r.partial.csv", "r.partial.csv.gz", "t.partial.csv", "p.partial-2.svg", "fresh.csv"} {
		if _, err := os.Stat(name); err != nil || !strings.Contains(notes.String(), name) {
			t.Errorf("%s: %v; notes: %s", name, err, notes)
		}
	}
}
