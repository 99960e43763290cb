package dataset_test

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func read(text string, terminals ...string) ([]*dataset.Instance, error) {
	return dataset.ReadWith(context.Background(), dataset.Options{Terminals: terminals}, strings.NewReader(text), "f")
}

func describe(in *dataset.Instance) string {
	var words []string
	for e := range in.Graph.NumEdges() {
		edge := in.Graph.Edge(e)
		words = append(words, fmt.Sprintf("%s-%s:%v", in.Label(edge.U), in.Label(edge.V), edge.Weight))
	}
	words = append(words, "|")
	for _, t := range in.Graph.Terminals() {
		words = append(words, in.Label(t))
	}
	return strings.Join(words, " ")
}

func TestChecksumSeesEveryPart(t *testing.T) {
	seen := map[string]bool{}
	for _, change := range [][]string{
		{"", ""}, {"Nodes 4", "Nodes 5"}, {"E 1 2 5", "E 1 3 5"}, {"E 1 2 5", "E 1 2 6"}, {"T 3", "T 2"},
		{"EOF", "SECTION Coordinates\nDD 1 0 0\nDD 2 0 1\nDD 3 1 1\nDD 4 1 0\nEND"},
		{"EOF", "SECTION Coordinates\nDD 1 0 0\nDD 2 0 1\nDD 3 1 1\nDD 4 1 -1\nEND"},
	} {
		instances, err := read(replace(change...)(paceText))
		if err != nil || seen[instances[0].Checksum] {
			t.Fatalf("%q: error %v, or the checksum of another graph", change, err)
		}
		seen[instances[0].Checksum] = true
	}
}

func TestLoopsAndRepeatsCountAsInTheFile(t *testing.T) {
	instances, err := read("2 3\n1 2 7\n2 1 3\n2 2 1\n3\n1 2 1\n")
	if err != nil {
		t.Fatal(err)
	}
	if in := instances[0]; describe(in) != "1-2:3 | 1 2" || in.Edges != 3 || in.Terminals != 3 {
		t.Errorf("got %s, with %d edges and %d terminals", describe(in), in.Edges, in.Terminals)
	}
}

func TestSeveralInstancesInAFile(t *testing.T) {
	text := "2\n" + orlibText + "2 1\n1 2 9\n2\n1 2\n"
	for _, text := range []string{text, strings.ReplaceAll(text, "\n", " ")} {
		instances, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, in := range instances {
			got = append(got, in.Name+" "+describe(in))
		}
		if diff := cmp.Diff([]string{"f-1 " + ringFromOne, "f-2 1-2:9 | 1 2"}, got); diff != "" {
			t.Error(diff)
		}
	}
}

// The format is chosen from the start of a file, so long ones take another path.
func TestLongFilesOfNumbers(t *testing.T) {
	const n = 20_000
	edges := func(first int) string {
		var text strings.Builder
		for v := first; v < first+n-1; v++ {
			fmt.Fprintln(&text, v, v+1, 1+v%9)
		}
		return text.String()
	}
	orlib, ves := fmt.Sprintln(n, n-1)+edges(1)+"2\n1 5\n", fmt.Sprintln(n, n-1, 2)+edges(0)+"1 5\n"
	for name, c := range map[string]struct {
		text, first string
		terminals   []string
	}{
		"OR-Library":               {orlib, "1", nil},
		"list":                     {"1\n" + orlib, "1", nil},
		"VES":                      {ves, "0", nil},
		"one line":                 {strings.ReplaceAll(orlib, "\n", " "), "1", nil},
		"VES with other terminals": {ves, "0", []string{"2", "3"}},
		"edge list":                {edges(1), "1", []string{"2", "3"}},
	} {
		instances, err := read(c.text, c.terminals...)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if in := instances[0]; in.Nodes != n || in.Edges != n-1 || in.Terminals != 2 || in.Label(0) != c.first {
			t.Errorf("%s: got %+v", name, *in)
		}
	}
}

func TestEdgeLists(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\nb,c\n":                              "a-b:1 b-c:1 | a c",
		"source,target\na,b\nb,c\n":               "a-b:1 b-c:1 | a c",
		"a b 2\nb c 3\n":                          "a-b:2 b-c:3 | a c",
		"c a 2\nc b 3\n":                          "c-a:2 c-b:3 | a c",
		"u,v,2\na,u,1\nv,c,3\n":                   "u-v:2 a-u:1 v-c:3 | a c",
		"a,b,2\n# from here, to there\nb,c,3\n":   "a-b:2 b-c:3 | a c",
		"# from here, to there\na,c,2\n":          "a-c:2 | a c",
		"id,from,to\n5,a,c\n":                     "a-c:1 | a c",
		",source,target,time,cost\n0,A,C,9,2\n":   "A-C:2 | A C",
		"from,to,w\n#1,#2,1\na,\"c\",2\n":         "#1-#2:1 a-c:2 | a c",
		"from,to,w\na,\"x,\"\"y\"\"\",1\n5\",c,2": `a-x,"y":1 5"-c:2 | a c`,
		"from,to,w\na,\u00e9,1\ne\u0301,c,2\n":    "a-é:1 é-c:2 | a c",
	} {
		instances, err := read(text, "a", "c")
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := describe(instances[0]); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	if instances, err := read("10\t20\t2\n20\t30\t3\n", "10", "30"); err != nil || describe(instances[0]) != "10-20:2 20-30:3 | 10 30" {
		t.Errorf("an edge list of numbers: %v", err)
	}
}

func TestErrorsNameLineAndCause(t *testing.T) {
	for _, c := range []struct{ format, old, new, want string }{
		{"PACE", "E 4 1 12.5\n", "", "f:7: line 3 says Edges 4, but there are 3"},
		{"PACE", "Edges 4", "Edges 3", "f:7: line 3 says Edges 3, but there are more"},
		{"PACE", "T 3\n", "", "f:14: line 11 says Terminals 3, but there are 2"},
		{"PACE", "E 2 3", "E 2 5", "f:5: vertex 5 is out of range: there are 4, numbered from 1"},
		{"PACE", "E 2 3", "E 0 3", "f:5: vertex 0 is out of range"},
		{"PACE", "E 2 3", "E 2.5 3", `f:5: the vertex "2.5" is not a whole number`},
		{"PACE", "T 4", "T 99999999999999999999", "f:14: vertex 99999999999999999999 is out of range"},
		{"PACE", "2000", "-2", `f:5: the weight "-2" is negative`},
		{"PACE", "2000", "NaN", `f:5: the weight "NaN" is not finite`},
		{"PACE", "2000", "1e999", `f:5: the weight "1e999" is not finite`},
		{"PACE", "2000", "2km", `f:5: the weight "2km" is not a number`},
		{"PACE", "2000", "2 000", `f:5: unexpected "000"`},
		{"PACE", "Nodes 4\n", "", "f:3: a Nodes line"},
		{"PACE", "Nodes", "Knoten", `f:2: unknown keyword "Knoten"`},
		{"PACE", "EOF", "EOF\nSECTION Graph", "f:18: SECTION graph was given on line 1 already"},
		{"PACE", "EOF", "SECTION Coordinates\nDD 1 x 2\nEND", `f:18: the coordinate "x"`},
		{"PACE", "T 3", "TP 3", `f:13: vertex 3 has no prize`},
		{"PACE", "T 3", "TP 3 1\nTP 3 2", `f:14: vertex 3 has a prize on line 13 already`},
		{"PACE", "T 1", "RootP 9", `f:12: vertex 9 is out of range`},
		{"PACE", "T 3", "T 3 -1.5", `f:13: a number after a terminal is a score`},
		{"PACE", "Nodes 4", "Nodes 4\nHopLimit 3", `f:3: "HopLimit" marks a hop-limited`},
		{"PACE", "EOF", "SECTION MaximumDegrees\nMD 2\nEND", `f:17: "SECTION MaximumDegrees" marks a degree-limited`},
		{"PACE", "EOF", "SECTION NodeWeights\nNW 2\nEND", `f:18: there are 1 NW lines for 4 vertices`},
		{"STP", `Name "ring"`, `Problem "Prize-Collecting Steiner Problem"`, "no TP line gives a prize"},
		{"OR-Library", "1 3 4", "1 3", "f:7: the file ends after 2 of its 3 terminals"},
		{"OR-Library", "1 3 4", "1 3 4 2", `f:7: unexpected "2" after the last terminal`},
		{"OR-Library", "2 3 2000", "2 7 2000", "f:3: vertex 7 is out of range"},
		{"VES", "3 0 12.5", "4 0 12.5", "f:5: vertex 4 is out of range: there are 4, numbered from 0"},
		{"VES", "2000", "-1", `f:3: the weight "-1" is negative`},
		{"VES", vesText, "", "f:1: the file is empty"},
		{"VES", vesText, "Sorry\n", "f:1: this is not an STP"},
		{"VES", vesText, "<html>\n", "f: it is a web page"},
		{"VES", vesText, "PK\x03\x04", "zip archive"},
		{"VES", vesText, "\x89PNG\r\n\x1a\n\x00\x00", "not a text file"},
		{"VES", vesText, csvText, "terminals = "},
		{"CSV", "2000", "inf", `f:3: the weight "inf" is not finite`},
		{"CSV", "2000", "-3", `f:3: the weight "-3" is negative`},
		{"CSV", "2000", "far", `f:3: the weight "far" is not a number`},
		{"CSV", ",2000", "", "f:3: the weight is missing"},
		{"CSV", "12.5", "12,5", "f:5: the row has 4 fields"},
		{"CSV", csvText, "Oslo,Å\nnode1,node2\nnode2,Oslo\n", `f:2: the line has no weight, like a header, yet "node2" is a vertex`},
		{"CSV", csvText, "from,weight\nOslo,5\n", "f:1: the header needs a column for each end"},
		{"CSV", "12.5", `"1,250"`, `f:5: the weight "1,250" may have decimals or grouped thousands`},
		{"CSV", "Å,Oslo", ",Oslo", "f:5: a vertex is missing"},
		{"CSV", "Bodø,Mo", "\"Bodø,Mo", "f:3: a quote is opened and never closed"},
		{"CSV", "Bodø,Mo", "#Bodø,Mo", "f:3: cannot tell a comment from a row"},
		{"CSV", "Oslo", "Olso", `no vertex is named "Oslo"; did you mean "Olso"?`},
		{"CSV", "from,to,weight\nOslo,Bodø,5", "Oslo,Bodø,five", "f:1: the line has no weight"},
		{"CSV", "from,to,weight\nOslo,Bodø,5", "from,to,km,hours\nOslo,Bodø,5,1", "cannot tell which column holds the weights, of km, hours"},
	} {
		var terminals []string
		if c.format == "CSV" {
			terminals = csvTerminals
		}
		_, err := read(strings.ReplaceAll(samples[c.format], c.old, c.new), terminals...)
		expect.Error(t, err, c.want)
	}
}

func TestAFileCutShortIsNeverAnotherGraph(t *testing.T) {
	for _, format := range []string{"STP", "PACE", "OR-Library", "VES"} {
		for _, text := range []string{samples[format], pack(samples[format])} {
			for end := range len(text) {
				if instances, err := read(text[:end]); err == nil && describe(instances[0]) != ring[format] {
					t.Errorf("%q read as %s", text[:end], describe(instances[0]))
				}
			}
		}
	}
	packed := pack(stpText)
	_, err := read(packed[:len(packed)-2])
	expect.Error(t, err, "cut short")
}

func TestUnreachableTerminalsAreNamed(t *testing.T) {
	instances, err := read("a,b,1\nc,d,1\n", "a", "b", "c", "d")
	if err != nil {
		t.Fatal(err)
	}
	expect.Error(t, instances[0].Joinable(), "no path joins terminal a to terminals c, d")
}

// Whatever is read must survive being saved, and whatever is refused must name the file.
func FuzzRead(f *testing.F) {
	for _, format := range slices.Sorted(maps.Keys(samples)) {
		for _, retype := range typingsOf(format) {
			f.Add(retype(samples[format]), format == "CSV")
		}
	}
	f.Add("2\n"+orlibText+orlibText, false)
	f.Add(replace("EOF", "SECTION Coordinates\nDD 1 0 0\nDD 2 0 1\nDDD 3 1 1 1\nD 4 1\nEND")(stpText), false)
	manyVertices := regexp.MustCompile(`[1-9]\d{5}|\d[eE]\+?0*[5-7]\b|0[xX]`)
	f.Fuzz(func(t *testing.T, text string, named bool) {
		if manyVertices.MatchString(strings.ReplaceAll(text, "33D32945", "")) {
			return // millions of vertices are valid, but slow
		}
		var terminals []string
		if named {
			terminals = []string{"Oslo"}
		}
		instances, err := dataset.ReadWith(context.Background(), dataset.Options{Terminals: terminals}, strings.NewReader(text), "fuzzed")
		if err != nil {
			expect.Error(t, err, "fuzzed")
		}
		for _, in := range instances {
			if again := throughSTP(t, in); again.Checksum != in.Checksum {
				t.Errorf("saved %s, read %s", describe(in), describe(again))
			}
		}
	})
}
