package format

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
)

const stpHead = "33D32945 STP File\nSECTION Graph\nNodes 3\nEND\nSECTION Coordinates\n"

var pointReadings = []struct{ text, points, says string }{
	{"x,y\n1,2\n3.5,-4\n", "1(1 2) 2(3.5 -4)", silent},
	{"Pins\n\nName;Y (mm);X (mm)\r\nA;2;1,5\r\nB;4;3\r\n", "A(1.5 2) B(3 4)", silent},
	{"1 2\n3 4\n", "1(1 2) 2(3 4)", silent},
	{"x,y\n0,0\n-0,0\n1,1\n", "1(0 0) 3(1 1)", "1 repeated point counted once; 2 points"},
	{"name,x,y\nA,0,0\nA,1,1\n", "1(0 0) 2(1 1)", "the column name has repeats"},
	{"city,lat,lon\nOslo,59.9,10.7\n", "Oslo(10.7 59.9)", "project them first"},
	{"x,y,z\n1,2,3\n", "1(1 2)", "z is left out"},
	{"x,y\n1,2\n3,\n", "", "f:3: the coordinate y is missing"},
	{"x,y\n1,2\nNA,4\n", "", "f:3: the coordinate x is missing"},
	{"x,y\n1,two\n", "", "f:2: the coordinate y"},
	{"x,y\n1,Inf\n", "", "f:2: the coordinate y"},
	{"x,y\n1e60,1\n", "", "out of range"},
	{"x,y\n", "", "the file has no points"},
	{"name,x,y\nA,1,2\nTotal,1,2\n", "", `f:3: "Total" looks like a row that sums up`},
	{"x,y,x\n1,2,3\n", "", "two columns"},
	{"from,to\n1,2\n", "", "needs a header with the columns x and y"},
	{"1,2,3\n4,5,6\n", "", "needs a header with the columns x and y"},
	{"7\n1 2\n3 4\n", "", "ends after 2 of its 7 points"},

	{"2\n 1\n .5 .25\n 2\n 1 2\n 3 4\n", "1(1 2) 2(3 4)", silent},
	{"2\n1 2\n3 4\n", "1(1 2) 2(3 4)", silent},
	{"1\n2\n1 2\n3\n", "", "f:4: a coordinate is missing"},
	{"1\n1\n1 2\n3 4\n", "", "after the last point"},

	{"NAME: a\nTYPE: TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n 7 1.5e+01 2\n 9 3 4\nDEMAND_SECTION\n7 0\nEOF\n", "7(15 2) 9(3 4)", silent},
	{"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.24 20.42\n", "1(38.24 20.42)", "taken as coordinates in the plane"},
	{"DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n", "", "line 1 says DIMENSION 3, but there are 1"},
	{"NODE_COORD_SECTION\n1 0 0\n2 5\n", "", "f:3: a coordinate is missing"},
	{"NODE_COORD_SECTION\n1 0 0 0\n", "", "only points in the plane"},
	{"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n", "", "no points in a NODE_COORD_SECTION"},

	{stpHead + "DD 2 1 0\nDD 1 0 0\nDD 3 0 1\nEND\n", "1(0 0) 2(1 0) 3(0 1)", silent},
	{stpHead + "DD 1 0 0\nDD 3 0 1\nEND\n", "", "the coordinates of vertex 2 are missing"},
	{stpHead + "DD 1 0 0\nDD 2 1\nEND\n", "", "f:7: the point does not have two coordinates"},
	{stpHead + "DDD 1 0 0 0\nEND\n", "", "only points in the plane"},
	{strings.Replace(stpHead, "END", "E 1 2 1\nEND\nSECTION Terminals\nT 3\nT 1\nEND", 1) + "DD 1 0 0\nDD 3 0 1\nEND\n", "3(0 1) 1(0 0)", "the terminals are the points"},
}

func describePoints(n *Content) string {
	var words []string
	for v, at := range n.Graph.Points() {
		words = append(words, fmt.Sprintf("%s(%v %v)", n.Labels.Of(v), at.X, at.Y))
	}
	return strings.Join(words, " ")
}

func TestReadPoints(t *testing.T) {
	for _, r := range pointReadings {
		ctx, notes := expect.Notes(t.Context())
		switch n, err := readText(ctx, "f", r.text, Options{Metric: problem.Euclidean}); {
		case r.points == "":
			expect.Error(t, err, r.says)
		case err != nil:
			t.Errorf("%q: %v", r.text, err)
		case describePoints(n) != r.points || n.Problem.Kind() != problem.Euclidean:
			t.Errorf("%q: got %s, want %s", r.text, describePoints(n), r.points)
		case r.says == silent && notes.String() != "", r.says != silent && !strings.Contains(notes.String(), r.says):
			t.Errorf("%q: got the notes %q, want %q", r.text, notes, r.says)
		}
	}
}

func TestPointsNeedAMetric(t *testing.T) {
	for _, text := range []string{stpHead + "DD 1 0 0\nEND\n", "NODE_COORD_SECTION\n1 0 0\n", "x,y\n0.5,1.5\n2.5,3\n"} {
		n, err := readText(t.Context(), "f", text, Options{})
		if err == nil {
			err = n.Lacks
		}
		expect.Error(t, err, `metric = "rectilinear"`)
	}
}

func FuzzPoints(f *testing.F) {
	for _, r := range pointReadings {
		f.Add(r.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := readText(context.Background(), "f", text, Options{Metric: problem.Rectilinear})
		if err != nil {
			return
		}
		var saved strings.Builder
		if err := WriteSTP(&saved, n, nil); err != nil {
			t.Fatal(err)
		}
		again, err := readText(context.Background(), "f", saved.String(), Options{Metric: problem.Rectilinear})
		if err != nil || fmt.Sprint(again.Graph.Points()) != fmt.Sprint(n.Graph.Points()) {
			t.Errorf("%q is saved as %q: %v", text, saved.String(), err)
		}
		_, _ = n.ReadSolution(strings.NewReader(text), "f") // it must not panic
	})
}
