package results_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
	fake "github.com/steinerbook/steinerbook/stdlib/internal/resultstest"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func asCSV(r *results.Results) string {
	var text strings.Builder
	must(0, r.WriteCSV(&text))
	return text.String()
}

func readText(text string) (*results.Results, error) {
	decoded, err := textfile.New(context.Background(), strings.NewReader(text), "results.csv")
	if err != nil {
		return nil, err
	}
	return results.ReadText(context.Background(), decoded, 0)
}

func fixture() string { return string(must(os.ReadFile("testdata/format1.csv"))) }

// savedAgain is what r saves, less the columns that the fixture's release did not have.
func savedAgain(r *results.Results) string {
	records := must(csv.NewReader(strings.NewReader(asCSV(r))).ReadAll())
	for _, later := range []string{"problem", "method", "method_order"} {
		at := slices.Index(records[0], later)
		for i := range records {
			records[i] = slices.Delete(records[i], at, at+1)
		}
	}
	var text strings.Builder
	must(0, csv.NewWriter(&text).WriteAll(records))
	return text.String()
}

func TestSavedFileIsPlainCSV(t *testing.T) {
	r := fake.New(fake.Methods("sph degree 0.3 span=false"), fake.On("=cmd", fake.Hostile, nan, 1e21), fake.On("B", "b1", 80, 100))
	records := must(csv.NewReader(strings.NewReader(asCSV(r))).ReadAll())
	equal(t, strings.Join(records[0], ","), "set,instance,nodes,edges,terminals,pipeline,heuristic,centrality,alpha,run,seed,"+
		"cost,best_known,proven,gap,lower_bound,seconds,centrality_seconds,status,error,problem,span,method,best_found,method_order,checksum,version,format")
	equal(t, records[1][:2], []string{"'=cmd", fake.Hostile})
	equal(t, records[1][8:16], []string{"0.3", "1", "1", "1000000000000000000000", "", "", "", ""})
	equal(t, records[2][11:20], []string{"100", "80", "true", "25", "", "0.1", "0", "ok", ""})
}

func TestReadFormat1(t *testing.T) {
	r := must(results.Read(context.Background(), "testdata/format1.csv"))
	equal(t, r.Rows()[2], results.Row{
		Instance: &results.Instance{Set: "B", Name: "b01", Nodes: 50, Edges: 63, Terminals: 9, BestKnown: 82, Proven: true, Checksum: "9f86d081"},
		Method:   &results.Method{Pipeline: "search(iterations = 40)", Heuristic: "search", Centrality: "none", Alpha: nan},
		Run:      1, Seed: 7, Cost: 82, LowerBound: 80.5, Seconds: 1.5, Detail: &results.Detail{Iterations: 40},
	})
	equal(t, values(r, "gap"), []float64{0, 50, 0, 345678.25 / 120000})
	equal(t, r.Notes(), []string{"Best α chosen on the other instances of each set (5 folds).", "1 of 5 rows failed."})
	equal(t, savedAgain(r), fixture())
}

func TestReadGivesBackWhatSaveWrote(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.csv.gz")
	name := rapid.OneOf(rapid.StringMatching(`[ -/:-~é€α\t\n]{1,8}`), rapid.SampledFrom([]string{fake.Hostile, "NA", "-", "'=1", "#1", "007"}))
	amount := rapid.OneOf(rapid.Float64Range(0, 1e18), rapid.SampledFrom([]float64{1.234, 0.1 + 0.2, 5e-324}))
	rapid.Check(t, func(t *rapid.T) {
		methods := fake.Methods("sph", "sph degree 0.3", "search iterations=5")[:rapid.IntRange(1, 3).Draw(t, "methods")]
		methods[0].Axes = []results.Axis{{Name: "then", Value: rapid.SampledFrom([]string{"prune |> span", "[1, 2]", "-0.5", "10s"}).Draw(t, "axis")}}
		var rows []results.Row
		for _, instance := range rapid.SliceOfNDistinct(name, 1, 3, rapid.ID).Draw(t, "instances") {
			optimum := rapid.OneOf(amount, rapid.Just(nan)).Draw(t, "optimum")
			costs := rapid.SliceOfN(rapid.OneOf(amount, rapid.Just(nan)), 2*len(methods), 2*len(methods)).Draw(t, "costs")
			rows = append(rows, fake.Rows(methods, fake.On(name.Draw(t, "set"), instance, optimum, costs...))...)
		}
		rows[0].Seed, rows[0].Detail = rapid.Int64().Draw(t, "seed"), &results.Detail{Iterations: 3}
		rows[1].Error, rows[1].Cost = name.Draw(t, "error"), nan
		r := results.New(rows, nil)
		must(0, r.Save(path))
		back, err := results.Read(context.Background(), path)
		if err != nil {
			t.Fatalf("%v in:\n%s", err, asCSV(r))
		}
		if diff := cmp.Diff(rows, back.Rows(), cmpopts.EquateNaNs(), cmp.AllowUnexported(results.Row{})) + cmp.Diff(asCSV(r), asCSV(back)); diff != "" {
			t.Fatal(diff)
		}
	})
}

// resave writes the fixture again with another delimiter, and each cell changed.
func resave(comma rune, change func(string) string) string {
	records := must(csv.NewReader(strings.NewReader(fixture())).ReadAll())
	for _, record := range records[1:] {
		for i := range record {
			record[i] = change(record[i])
		}
	}
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = comma, true
	must(0, w.WriteAll(records))
	return text.String()
}

func TestReadAFileThatWasSavedAgain(t *testing.T) {
	lines := strings.SplitAfter(fixture(), "\n")
	for name, text := range map[string]string{
		"German spreadsheet": "\ufeff" + resave(';', func(cell string) string {
			if strings.Trim(cell, "0123456789.") == "" {
				return strings.Replace(cell, ".", ",", 1)
			}
			return strings.Replace(cell, "true", "WAHR", 1)
		}),
		"UTF-16 with tabs": must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(resave('\t', strings.Clone))),
		"pandas": resave(',', func(cell string) string {
			if slices.Contains([]string{"8", "40", "50", "82"}, cell) {
				return cell + ".0"
			}
			return strings.Replace(cell, "true", "True", 1)
		}),
		"R": resave(',', func(cell string) string {
			if cell == "" {
				return "NA"
			}
			return cell
		}),
		"title and gaps": "My results\n\n" + strings.Join(lines, "\n"),
		"joined":         lines[0] + lines[1] + lines[0] + strings.Join(lines[2:], ""),
		"sorted":         lines[0] + lines[2] + lines[4] + lines[3] + lines[5] + lines[1],
	} {
		t.Run(name, func(t *testing.T) { equal(t, savedAgain(must(readText(text))), fixture()) })
	}
}

func TestReadAnotherProgramsResults(t *testing.T) {
	r := must(readText(",Instance,Heuristic,Cost,Best known\n0,b01,mine,84,80\n"))
	equal(t, values(r, "gap"), []float64{5})
	equal(t, r.Axes(), nil)
}

func TestAnAddedColumnIsAnAxisOnlyIfItTellsRunsApart(t *testing.T) {
	const header = "instance,pipeline,seed,cost,extra\n"
	remarks := must(readText(header + "a,sph,1,10,check this\na,sph,2,20,\nb,sph,1,30,\nb,dnh,1,40,odd\n"))
	equal(t, remarks.Axes(), []string{"heuristic"})
	equal(t, values(must(remarks.Where("extra", "odd")), "cost"), []float64{40})

	machines := must(readText(header + "a,sph,1,10,laptop\na,sph,1,20,cluster\n"))
	equal(t, machines.Axes(), []string{"extra"})
}

func TestNamesThatLookAlike(t *testing.T) {
	equal(t, len(must(readText("instance,run,cost\né,1,5\ne\u0301,2,6\n")).Instances()), 1)

	path := filepath.Join(t.TempDir(), "r.csv")
	must(0, os.WriteFile(path, []byte("set,instance,cost\nB,b01,5\nb.,b01,6\n"), 0o666))
	ctx, notes := expect.Notes(t.Context())
	equal(t, len(must(results.Read(ctx, path)).Instances()), 2)
	equal(t, notes.String(), path+`: "B/b01" and "b./b01" are read as two instances; if they are one, spell them alike`+"\n")
}

func TestRealLimitOnRows(t *testing.T) {
	memcap.Run(t, 64, func() {
		// gzip's members can be joined. The noise keeps the ratio below its own limit.
		var member bytes.Buffer
		packer := gzip.NewWriter(&member)
		for i := range 100_000 {
			must(fmt.Fprintf(packer, "a,%d\n", i*i%9973%10))
		}
		must(0, packer.Close())
		path := filepath.Join(t.TempDir(), "many.csv.gz")
		must(0, os.WriteFile(path, bytes.Repeat(member.Bytes(), 201), 0o666))
		_, err := results.Read(t.Context(), path)
		expect.Error(t, err, "many.csv.gz:", "more than the limit of 20,000,000 rows")
	})
}

func TestReadRefuses(t *testing.T) {
	good := fixture()
	for want, text := range map[string]string{
		"results.csv:2: the file has format 2, and this Steinerbook reads up to format 1": strings.ReplaceAll(good, ",1\n", ",2\n"),
		"results.csv:6: the row has no format: is the file cut short?":                    good[:len(good)-20],
		`results.csv:3: cost: "many" is not a number`:                                     strings.Replace(good, ",123,", ",many,", 1),
		`results.csv:3: cost: "-5" is out of range`:                                       strings.Replace(good, ",123,", ",-5,", 1),
		"results.csv:3: the row has no cost":                                              strings.Replace(good, ",123,", ",,", 1),
		"results.csv:3: best_known: an earlier row":                                       strings.Replace(good, ",123,82", ",123,83", 1),
		`results.csv:2: run: "1.5" is not a whole number`:                                 strings.Replace(good, "0.3,1,", "0.3,1.5,", 1),
		`results.csv:2: the file is not in UTF-8`:                                         "instance,cost\n\xf1\xe5\xf2\xfc,1\n",
		`two columns named "cost"`:                                                        "instance,cost,cost\na,1,2\n",
		"results.csv holds no results":                                                    "from,to,weight\na,b,1\n",
	} {
		_, err := readText(text)
		expect.Error(t, err, want)
	}
}

func TestSaveRefusesOtherFormats(t *testing.T) {
	expect.Error(t, sweep().Save(filepath.Join(t.TempDir(), "r.xlsx")), "use .csv or .csv.gz")
}

func FuzzRead(f *testing.F) {
	f.Add(fixture())
	f.Add(asCSV(sweep()))
	f.Add("instance;cost;k\na;1,5;2\na;2;3\n")
	f.Fuzz(func(t *testing.T, text string) {
		r, err := readText(text)
		if err != nil {
			return
		}
		r.Render()
		if best, err := r.Best("α", 2); err == nil {
			_, _ = best.Compare(results.CompareOptions{})
		}
		if back, err := readText(asCSV(r)); err != nil || back.Len() != r.Len() {
			t.Errorf("what was read cannot be saved and read again: %v\n%s", err, asCSV(r))
		}
	})
}
