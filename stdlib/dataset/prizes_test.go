package dataset_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

const proteins = "from,to,weight\nTP53,MDM2,1\nMDM2,AKT1,2\nAKT1,EGFR,3\n"

func loadWithPrizes(t *testing.T, what string, options dataset.Options) (*dataset.Instance, error) {
	t.Helper()
	d, err := dataset.LoadWith(t.Context(), options, what)
	if err != nil {
		return nil, err
	}
	return d.Entries()[0].Load(t.Context())
}

func wantPrizes(t *testing.T, what string, options dataset.Options, want ...float64) *dataset.Instance {
	t.Helper()
	in, err := loadWithPrizes(t, what, options)
	if err != nil {
		t.Fatal(err)
	}
	if got := in.Graph.Prizes(); !slices.Equal(got, want) || instance.ProblemOf(in).Kind() != problem.Prize {
		t.Fatalf("%s has the prizes %v, want %v", instance.Title(in), got, want)
	}
	return in
}

func TestTablesOfPrizes(t *testing.T) {
	for name, table := range map[string]string{
		"plain":           "gene,prize\nTP53,2.5\nEGFR,4\n",
		"no header":       "TP53\t2.5\nEGFR\t4\n",
		"spaces":          "TP53 2.5\nEGFR  4\n",
		"unknown words":   "hit,logFC\nTP53,2.5\nEGFR,4\n",
		"prize first":     "Prize;Gene\n2,5;TP53\n4;EGFR\n",
		"pandas Series":   ",0\nTP53,2.5\nEGFR,4\n",
		"pandas":          ",gene,pvalue,prize\n0,TP53,0.01,2.5\n1,EGFR,0.02,4.0\n",
		"R":               "\"gene\" \"score\"\n\"1\" \"TP53\" 2.5\n\"2\" \"EGFR\" 4\n",
		"two kinds of id": "id,name,prize\nP04637,TP53,2.5\nP00533,EGFR,4\n",
		"title, repeat":   "Hits of May\n\nname\tprize\nTP53\t2.5\negfr\t4\nTP53\t2.5\nAKT1\t0\n",
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, map[string]string{"net.csv": proteins, "hits.txt": table})
			wantPrizes(t, "net.csv", dataset.Options{Prizes: "hits.txt"}, 2.5, 0, 0, 4)
		})
	}
}

func TestBadTablesOfPrizes(t *testing.T) {
	for table, want := range map[string]string{
		"gene,prize\nTP53,inf\n":               `hits.csv:2: the prize "inf" is not finite`,
		"gene,prize\nTP53,NA\n":                "hits.csv:2: the prize is missing",
		"TP53,high\nEGFR,4\n":                  `hits.csv:1: the prize "high" is not a number`,
		"gene,prize\nTP53,1\nEGFRR,4\n":        `hits.csv:3: no vertex is named "EGFRR"; did you mean "EGFR"?`,
		"gene,prize\nKRAS,1\nMYC,4\nAKT1,1\n":  "2 of the 3 rows name no vertex",
		"gene,prize\nTP53,1\nTP53,2\n":         `hits.csv:3: "TP53" has another prize on line 2`,
		"gene,logFC,pvalue\nTP53,1,0.01\n":     "cannot tell which of the columns",
		"TP53,1,2\nEGFR,3,4\n":                 "hits.csv:1: a table with 3 columns needs a header",
		"TP53\nEGFR\n":                         "a vertex and its prize",
		"TP53\nEGFR,4\n":                       `hits.csv:1: "TP53" has no prize`,
		"gene,prize\n":                         "lists no prizes",
		"gene,prize\nTP53,9e15\nEGFR,9e15\n":   "scale them down",
		"gene,prize,prize\nTP53,1,2\nEGFR,3,4": "two columns are called prize",
	} {
		inFolder(t, map[string]string{"net.csv": proteins, "hits.csv": table})
		_, err := loadWithPrizes(t, "net.csv", dataset.Options{Prizes: "hits.csv"})
		expect.Error(t, err, want)
	}
}

func pathWith(terminals string) string {
	return "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 1\nE 2 3 1\nEND\nSECTION Terminals\n" + terminals + "\nEND\nEOF\n"
}

func TestRootsAndTerminalsBesidePrizes(t *testing.T) {
	root := math.Inf(1)
	inFolder(t, map[string]string{
		"rooted.stp": pathWith("Terminals 2\nRootP 1\nTP 3 0.5"), "uncounted.stp": pathWith("Terminals 1\nRootP 1\nTP 3 0.5"),
		"mixed.stp": pathWith("Terminals 3\nT 1\nT 2\nTP 3 0.5"), "zero.stp": pathWith("Terminals 1\nTP 3 0"),
		"plain.stp": pathWith("Terminals 2\nT 1\nT 3"), "p.txt": "2 7\n",
	})
	for _, c := range []struct {
		file    string
		options dataset.Options
		want    []float64
	}{
		{"rooted.stp", dataset.Options{}, []float64{root, 0, 0.5}},
		{"uncounted.stp", dataset.Options{}, []float64{root, 0, 0.5}},
		{"mixed.stp", dataset.Options{}, []float64{root, root, 0.5}},
		{"zero.stp", dataset.Options{}, []float64{0, 0, 0}},
		{"rooted.stp", dataset.Options{Root: "2"}, []float64{0, root, 0.5}},
		{"rooted.stp", dataset.Options{Prizes: "p.txt"}, []float64{root, 7, 0}},
		{"plain.stp", dataset.Options{Prizes: "p.txt"}, []float64{0, 7, 0}},
		{"plain.stp", dataset.Options{Prizes: "p.txt", Terminals: []string{"1"}, Root: "3"}, []float64{root, 7, root}},
	} {
		in := wantPrizes(t, c.file, c.options, c.want...)
		if err := in.Save("saved.stp"); err != nil {
			t.Fatal(err)
		}
		if saved := wantPrizes(t, "saved.stp", dataset.Options{}, c.want...); saved.Checksum != in.Checksum {
			t.Errorf("%s with %+v is saved as another instance", c.file, c.options)
		}
	}
	_, err := loadWithPrizes(t, "rooted.stp", dataset.Options{Root: "4"})
	expect.Error(t, err, "the root: vertex 4 is out of range")
}

func TestPrizesAreFoundAtTheEndOfALongFile(t *testing.T) {
	long := strings.Replace(pathWith("TP 3 1"), "E 1 2 1\n", "E 1 2 1\n"+strings.Repeat("\n", 100_000), 1)
	inFolder(t, map[string]string{"long.stp": long})
	d, err := dataset.Load(t.Context(), "long.stp")
	if err != nil {
		t.Fatal(err)
	}
	if kind, _ := instance.KindOf(d.Entries()[0]); kind != problem.Prize {
		t.Errorf("before it is read, it passes for the problem %s", kind)
	}
}

func TestOptimaOfAFolderOfSets(t *testing.T) {
	inFolder(t, map[string]string{"data/dimacs/JMP/k3.stp": pathWith("TP 1 5\nTP 3 5"), "data/dimacs/dimacs.csv": "set,instance,lower,upper\nJMP,k3,2,2\n"})
	for _, what := range []string{"dimacs", "dimacs/JMP", "dimacs/JMP/k3.stp", "data/dimacs"} {
		if in := wantPrizes(t, what, dataset.Options{}, 5, 0, 5); in.Set != "JMP" || in.BestKnown != 2 || !in.Proven {
			t.Errorf("%s: got %s/%s with the optimum %v", what, in.Set, in.Name, in.BestKnown)
		}
	}
	if in := wantPrizes(t, "dimacs", dataset.Options{Root: "2"}, 5, math.Inf(1), 5); !math.IsNaN(in.BestKnown) {
		t.Errorf("with a root it has the optimum %v", in.BestKnown)
	}
}

func TestOneNetworkWithSeveralTablesOfPrizes(t *testing.T) {
	inFolder(t, map[string]string{"net.csv": proteins, "may.csv": "TP53,1\n", "june.csv": "TP53,2\n"})
	var parts []*dataset.Dataset
	for _, table := range []string{"may.csv", "june.csv"} {
		d, err := dataset.LoadWith(t.Context(), dataset.Options{Prizes: table}, "net.csv")
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, d)
	}
	entries := dataset.Join(parts...).Entries()
	if got := fmt.Sprint(entries[0].Name, " ", entries[1].Name); got != "net-may net-june" {
		t.Errorf("got %s", got)
	}
}
