package dataset_test

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// optimumOf returns the best known cost of a file's instance, its checksum, and the notes about optima.
func optimumOf(t *testing.T, file string, options dataset.Options) (optimum float64, checksum, notes string) {
	t.Helper()
	ctx, seen := watch(t)
	d, err := dataset.LoadWith(ctx, options, file)
	if err != nil {
		t.Fatal(err)
	}
	in, err := d.Entries()[0].Load(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return in.BestKnown, in.Checksum, seen.notes
}

// The path a-b-c-d is 1, 2 and 4 km long, and takes 5, 5 and 5 minutes.
const (
	twoWeights = "from,to,km,minutes\na,b,1,5\nb,c,2,5\nc,d,4,5\n"
	ownChoices = `graph { a [terminal=true]; c [terminal=true]; a -- b [weight=1, toll=2]; b -- c [weight=2, toll=1]; c -- d [weight=3, toll=9] }`
)

func TestAnOptimumIsOfOneProblem(t *testing.T) {
	long := "from,to,km\n"
	for v := range 200 {
		long += fmt.Sprintf("%d,%d,1\n", v, v+1)
	}
	inFolder(t, map[string]string{
		"path.csv": twoWeights, "own.dot": ownChoices, "long.csv": long, "prizes.txt": "a,9\nd,9\n", "square.csv": "x,y\n0,0\n3,4\n",
		"limited.stp": stpText,
		"optima.csv":  "instance,problem,hops,optimum\npath,,,3\nown,,,3\nlong,,,50\nsquare,,,5\nlimited,hop,2,2000\n",
	})
	type o = dataset.Options
	ac, none := []string{"a", "c"}, math.NaN()
	for _, c := range []struct {
		file    string
		options o
		want    float64
		note    string
	}{
		{"path.csv", o{Weight: "km", Terminals: ac}, 3, "taken to be for the terminals and weights given here"},
		{"path.csv", o{Weight: "minutes", Terminals: ac}, none, "no tree costs less than 10"},
		{"path.csv", o{Weight: "none", Terminals: ac}, none, "a tree costs only 2"},
		{"path.csv", o{Weight: "km", Terminals: []string{"b", "d"}}, none, "no tree costs less than 6"},
		{"path.csv", o{Weight: "km", Prizes: "prizes.txt"}, none, "no tree costs less than 7"},
		{"long.csv", o{Terminals: []string{"0", "50"}}, 50, "taken to be for the terminals given here"},
		{"long.csv", o{Terminals: []string{"0", "51"}}, none, "no tree costs less than 51"},
		{"long.csv", o{Terminals: []string{"0", "49"}}, none, "a tree costs only 49"},
		{"long.csv", o{Terminals: []string{"0", "50"}, Weight: "2 * km"}, none, "own weights are replaced"},
		{"own.dot", o{}, 3, ""},
		{"own.dot", o{Terminals: []string{"c", "a"}, Weight: "weight"}, 3, ""},
		{"own.dot", o{Weight: "toll"}, none, "own weights are replaced"},
		{"own.dot", o{Terminals: []string{"c", "d"}}, none, "own terminals are replaced"},
		{"own.dot", o{Prizes: "prizes.txt"}, none, "are replaced"},
		{"square.csv", o{Metric: "euclidean"}, 5, "for the metric given here"},
		{"square.csv", o{Metric: "rectilinear"}, none, "no tree costs less than 7"},
		{"limited.stp", o{}, none, ""},
	} {
		got, _, notes := optimumOf(t, c.file, c.options)
		if fmt.Sprint(got) != fmt.Sprint(c.want) || !strings.Contains(notes, c.note) || c.note == "" && strings.Contains(notes, "optimum") {
			t.Errorf("%s with %+v: got %v, want %v; notes: %s", c.file, c.options, got, c.want, notes)
		}
	}
}

func TestAChecksumSaysWhichProblemAnOptimumIsOf(t *testing.T) {
	inFolder(t, map[string]string{"path.csv": twoWeights})
	options := func(weight string) dataset.Options {
		return dataset.Options{Weight: weight, Terminals: []string{"a", "c"}}
	}
	_, km, _ := optimumOf(t, "path.csv", options("km"))
	_, minutes, _ := optimumOf(t, "path.csv", options("minutes"))
	if err := os.WriteFile("optima.csv", fmt.Appendf(nil, "instance,checksum,optimum\npath,%s,3\npath,%s,10\n", km, minutes), 0o666); err != nil {
		t.Fatal(err)
	}
	for weight, want := range map[string]string{"km": "3", "minutes": "10", "minutes * 0.3": "NaN"} {
		if got, _, notes := optimumOf(t, "path.csv", options(weight)); fmt.Sprint(got) != want || strings.Contains(notes, "optimum") {
			t.Errorf("%s: got %v, want %s; notes: %s", weight, got, want, notes)
		}
	}
}

func TestAChangedCopyGetsNoPublishedOptimum(t *testing.T) {
	inFolder(t, folders)
	for folder, c := range map[string]struct {
		options dataset.Options
		leaves  bool
		want    string
	}{
		"same":      {want: "1012.5"},
		"unit":      {options: dataset.Options{Weight: "none"}, want: "NaN"},
		"terminals": {options: dataset.Options{Terminals: []string{"1", "2", "3"}}, want: "NaN"},
		"leaves":    {leaves: true, want: "NaN"},
	} {
		d, err := dataset.LoadWith(t.Context(), c.options, "b01")
		if err == nil && c.leaves {
			d, err = dataset.TerminalsAsLeaves(d)
		}
		for _, path := range []string{folder + "/b01.stp", folder + "/again/b01.stp"} {
			if err == nil {
				err = d.Save(t.Context(), path)
			}
			if err != nil {
				t.Fatal(err)
			}
			if got, _, _ := optimumOf(t, path, dataset.Options{}); fmt.Sprint(got) != c.want {
				t.Errorf("%s has the optimum %v", path, got)
			}
			d, err = dataset.Load(t.Context(), path)
		}
	}
}

func TestAnEntryHasTheOptimumThatItsTableHasNow(t *testing.T) {
	inFolder(t, map[string]string{"own.dot": ownChoices, "optima.csv": "instance,upper\nother,1\n"})
	d, err := dataset.Load(t.Context(), "own.dot")
	if err != nil {
		t.Fatal(err)
	}
	for _, edit := range [][2]string{{"own,5", "5"}, {"own,3.5", "3.5"}, {"other,4", "NaN"}} {
		if err := os.WriteFile("optima.csv", []byte("instance,upper\n"+edit[0]), 0o666); err != nil {
			t.Fatal(err)
		}
		var sent dataset.Entry
		encoded, err := json.Marshal(d.Entries()[0])
		if err := errors.Join(err, json.Unmarshal(encoded, &sent)); err != nil {
			t.Fatal(err)
		}
		for _, entry := range []dataset.Entry{d.Entries()[0], sent} {
			if in, err := entry.Load(t.Context()); err != nil || fmt.Sprint(in.BestKnown) != edit[1] {
				t.Errorf("after %q: got %+v, %v", edit[0], in, err)
			}
		}
	}
}

func TestAnOptimumWithAnotherChecksumIsNotApplied(t *testing.T) {
	inFolder(t, map[string]string{"own.dot": ownChoices})
	for content, want := range map[string]string{ownChoices: "3", "what the file was before": "NaN"} {
		if err := os.WriteFile("optima.csv", fmt.Appendf(nil, "instance,checksum,optimum\nown,%x,3\n", sha256.Sum256([]byte(content))), 0o666); err != nil {
			t.Fatal(err)
		}
		got, _, notes := optimumOf(t, "own.dot", dataset.Options{})
		if fmt.Sprint(got) != want || strings.Contains(notes, "another checksum") != (want == "NaN") {
			t.Errorf("got %v, want %s; notes: %s", got, want, notes)
		}
	}
}
