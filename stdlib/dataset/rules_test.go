package dataset_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

type (
	options        = dataset.Options
	problemOptions = dataset.ProblemOptions
)

// loadAll loads the file f, and returns its instances after each change, with the notes.
func loadAll(t *testing.T, o problemOptions, changes ...func(*dataset.Dataset) (*dataset.Dataset, error)) (all []*dataset.Instance, notes string, err error) {
	t.Helper()
	ctx, w := watch(t)
	d, err := dataset.LoadProblem(ctx, o, "f")
	for _, change := range changes {
		if err == nil {
			d, err = change(d)
		}
	}
	if err != nil {
		return nil, "", err
	}
	for _, e := range d.Entries() {
		var sent dataset.Entry // as to a cluster
		if encoded, err := json.Marshal(e); err != nil || json.Unmarshal(encoded, &sent) != nil {
			t.Fatalf("%s does not travel: %v", e.Name, err)
		}
		in, err := sent.Load(ctx)
		if err != nil {
			return nil, "", err
		}
		all = append(all, in)
	}
	return all, w.notes, nil
}

func mustLoad(t *testing.T, o problemOptions, changes ...func(*dataset.Dataset) (*dataset.Dataset, error)) (*dataset.Instance, string) {
	t.Helper()
	all, notes, err := loadAll(t, o, changes...)
	if err != nil {
		t.Fatal(err)
	}
	return all[0], notes
}

func forest(cost float64, roots ...string) func(*dataset.Dataset) (*dataset.Dataset, error) {
	return func(d *dataset.Dataset) (*dataset.Dataset, error) { return dataset.Forest(d, roots, cost) }
}

func hops(limit int, root string) func(*dataset.Dataset) (*dataset.Dataset, error) {
	return func(d *dataset.Dataset) (*dataset.Dataset, error) { return dataset.HopLimit(d, root, limit) }
}

func arcsOf(in *dataset.Instance) string {
	var arcs []string
	for e := range in.Graph.NumEdges() {
		arc := in.Graph.Edge(e)
		arcs = append(arcs, fmt.Sprintf("%s>%s:%v", in.Label(arc.U), in.Label(arc.V), arc.Weight))
	}
	slices.Sort(arcs)
	return strings.Join(arcs, " ")
}

func stpOf(graph, terminals, more string) string {
	return "SECTION Graph\nNodes 3\n" + graph + "END\nSECTION Terminals\n" + terminals + "END\n" + more + "EOF\n"
}

func TestEachFormatMarksDirectionInItsOwnWay(t *testing.T) {
	const (
		arcs, mixed, both = "1>2:4 2>3:5", "1>2:4 2>3:5 3>2:5", "1>2:4 2>1:4 2>3:5 3>2:5"
		graphML           = `<graphml><key id="w" for="edge" attr.name="weight"/><key id="o" for="edge" attr.name="oneway"/><graph edgedefault="%s"><node id="1"/><node id="2"/><node id="3"/>
			<edge source="1" target="2" %s><data key="w">4</data></edge><edge source="2" target="3" %s><data key="w">5</data><data key="o">False</data></edge></graph></graphml>`
		gexf = `<gexf><graph %s><nodes><node id="1"/><node id="2"/><node id="3"/></nodes><edges><edge source="1" target="2" weight="4"/><edge source="2" target="3" weight="5" %s/></edges></graph></gexf>`
		gml  = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 4 ] edge [ source 2 target 3 weight 5 ] %s ]"
		json = `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2, "weight": 4}, {"source": 2, "target": 3, "weight": 5}]%s}`
	)
	for text, want := range map[string]string{
		"from,to,weight\n1,2,4\n2,3,5\n":                                         arcs,
		"from,to,weight,oneway\n1,2,4,yes\n2,3,5,\n":                             mixed,
		"from,to,weight,oneway\n2,1,4,-1\n2,3,5,False\n":                         mixed,
		"from,to,weight,directed\n1,2,4,1\n2,3,5,0\n":                            mixed,
		"Source,Target,Type,Weight\n1,2,Directed,4\n2,3,Undirected,5\n":          mixed,
		"1\t2\t4\tD\n2\t3\t5\tU\n":                                               mixed,
		"source,target,cost,reverse_cost\n2,1,-1,4\n2,3,5,7\n":                   "1>2:4 2>3:5 3>2:7",
		fmt.Sprintf(graphML, "directed", "", ""):                                 arcs,
		fmt.Sprintf(graphML, "directed", "", `directed="false"`):                 mixed,
		fmt.Sprintf(graphML, "undirected", `directed="true"`, ""):                mixed,
		fmt.Sprintf(gexf, `defaultedgetype="directed"`, `type="mutual"`):         mixed,
		fmt.Sprintf(gexf, "", ""):                                                both,
		fmt.Sprintf(gml, "directed 1"):                                           arcs,
		fmt.Sprintf(gml, ""):                                                     both,
		fmt.Sprintf(json, ""):                                                    arcs,
		fmt.Sprintf(json, `, "directed": false`):                                 both,
		"digraph { 2 -> 1 [weight=4, dir=back]; 2 -> 3 [weight=5, dir=both] }":   mixed,
		"graph { 1 -- 2 [weight=4, dir=forward]; 2 -- 3 [weight=5] }":            mixed,
		"p sp 3 2\na 1 2 4\ne 2 3 5\n":                                           mixed,
		"% asym posweighted\n1 2 4\n2 3 5\n":                                     arcs,
		"% sym posweighted\n1 2 4\n2 3 5\n":                                      both,
		"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 4\n2 3 5\n":   arcs,
		"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 4\n3 2 5\n": both,
		"# Undirected graph: g\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n":            "1>2:1 2>1:1 2>3:1 3>2:1",
		stpOf("Edges 2\nE 1 2 4\nE 2 3 5\n", "T 1\n", ""):                        both,
		stpOf("Edges 1\nE 2 3 5\nArcs 1\nA 1 2 4\n", "T 1\n", ""):                mixed,
		stpOf("Edges 2\nA 1 2 4 10000\nE 2 3 5\n", "T 1\n", ""):                  mixed,
	} {
		inFolder(t, map[string]string{"f": text})
		in, _ := mustLoad(t, problemOptions{Options: options{Root: "1", Terminals: []string{"3"}}, Directed: true})
		if got := arcsOf(in); got != want || !in.Graph.Directed() || in.Label(in.Graph.Terminals()[0]) != "1" {
			t.Errorf("%s\nhas %s from %s, want %s from 1", text, got, in.Label(in.Graph.Terminals()[0]), want)
		}
	}
}

func TestOneWayLinesOfAMap(t *testing.T) {
	line := `{"type": "Feature", "properties": {"u": "%s", "v": "%s", "cost": 6, "oneway": %s}, "geometry": {"type": "LineString", "coordinates": %s}}`
	inFolder(t, map[string]string{"f": `{"type": "FeatureCollection", "features": [` +
		fmt.Sprintf(line, "a", "b", `"yes"`, "[[0,0],[1,0]]") + "," + fmt.Sprintf(line, "b", "c", "null", "[[1,0],[2,0]]") + "]}"})
	in, notes := mustLoad(t, problemOptions{Options: options{Terminals: []string{"a", "c"}, Weight: "cost"}, Directed: true})
	if got, want := arcsOf(in), "a>b:6 b>c:6 c>b:6"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !strings.Contains(notes, `starts at the first terminal, "a", unless you ask for a forest`) {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAMarkedFileIsUndirectedUnlessAsked(t *testing.T) {
	inFolder(t, map[string]string{"f": "digraph { a -> b [weight=4]; b -> a [weight=3] }"})
	in, notes := mustLoad(t, problemOptions{Options: options{Terminals: []string{"a", "b"}}})
	if arcsOf(in) != "a>b:3" || in.Graph.Directed() || !strings.Contains(notes, "read as undirected unless you give directed = true") {
		t.Errorf("got %s with the notes %q", arcsOf(in), notes)
	}
}

func TestBadRulesNameFileAndLine(t *testing.T) {
	const edges = "Edges 2\nE 1 2 4\nE 2 3 5\n"
	for text, want := range map[string]string{
		stpOf(edges, "T 1\n", "SECTION NodeWeights\nNW 1\nNW -2\nNW 0\nEND\n"):        `f:12: the cost "-2" is negative`,
		stpOf(edges, "T 1\n", "SECTION NodeWeights\nNW 1 1\nNW 1 2\nEND\n"):           "f:12: vertex 1 has a cost on line 11 already",
		stpOf(edges, "T 1\n", "SECTION NodeWeights\nNW 1 1\nNW 2\nEND\n"):             "f:12: some NW lines name their vertex",
		stpOf(edges, "Groups 3\nTG 1 1\nTG 2 3\n", ""):                                "f:8: group 2 is empty",
		stpOf(edges, "Groups 1\nTG 1 2\n", ""):                                        "f:9: there is no group 2",
		stpOf(edges, "Groups 1\nTG 4 1\n", ""):                                        "f:9: ",
		stpOf(edges, "Terminals 3\nGroups 1\nTG 1 1\n", ""):                           "says Terminals 3, but there are 1",
		stpOf(edges, "T 1\nTreeCost -1\n", ""):                                        `f:9: the cost "-1" is negative`,
		stpOf(edges, "T 1\n", "A 1 3 1\n"):                                            "f:10: this A line is outside any section",
		stpOf("Arcs 2\nA 1 2 4\nA 2 3 -5\n", "T 1\n", ""):                             "f:5: ",
		stpOf("Arcs 2\nA 1 2 4\n", "T 1\n", ""):                                       "line 3 says Arcs 2, but there are 1",
		stpOf("Edges 2\nE 1 2\nE 2 3\n", "T 1\n", ""):                                 "f:4: the edge has no weight",
		"SECTION Comment\nProblem \"Directed Steiner\"\nEND\n" + stpOf(edges, "", ""): "there is no A line",
	} {
		inFolder(t, map[string]string{"f": text})
		_, _, err := loadAll(t, problemOptions{})
		expect.Error(t, err, want)
	}
	costs, groups := problemOptions{VertexCosts: "side"}, problemOptions{Groups: "side"}
	for _, c := range []struct {
		o          problemOptions
		side, want string
	}{
		{costs, "node,cost\na,1\nb,-2\n", `side:3: the cost "-2" is negative`},
		{costs, "a,1\nd,2\n", `side:2: no vertex is named "d"`},
		{costs, "node,cost\na,1\na,2\n", `side:3: "a" has another cost on line 2`},
		{costs, "node,cost\na,\n", "side:2: the cost is missing"},
		{groups, "vertex,group\na,x\n,y\n", `side:3: group "y" is empty`},
		{groups, "vertex,group\na,x\nb,\n", "side:3: the group is missing"},
		{groups, "d,x\na,y\n", `side:1: no vertex is named "d"`},
		{groups, "vertex,group\n", "side:1: the table lists no groups"},
		{groups, "vertex\na\n", "side:"},
	} {
		inFolder(t, map[string]string{"f": "from,to\na,b\nb,c\n", "side": c.side})
		_, _, err := loadAll(t, c.o)
		expect.Error(t, err, c.want)
	}
}

func TestTablesOfGroups(t *testing.T) {
	for _, side := range []string{
		"a,x\nAirport,x\nc,y\n", "Airport x\na x\nc y\n", "pin,net\na,x\nAirport,x\nc,y\n", "group;vertex\nx;a\ny;c\nx;Airport\nx;a\n",
		",node,group\n0,a,x\n1,Airport,x\n2,c,y\n", "gene\tpathway\na\tx\nAirport\tx\nc\ty\n",
	} {
		inFolder(t, map[string]string{"f": "from,to\na,Airport\nAirport,c\n", "side": side})
		in, _ := mustLoad(t, problemOptions{Groups: "side"})
		var saved strings.Builder
		if err := instance.WriteSTP(&saved, in); err != nil {
			t.Fatal(err)
		}
		lines := slices.DeleteFunc(strings.Split(saved.String(), "\n"), func(line string) bool { return !strings.HasPrefix(line, "TG") })
		if slices.Sort(lines); strings.Join(lines, ";") != "TG 1 1;TG 2 1;TG 3 2" || !strings.Contains(saved.String(), `# Group 2 is "y"`) {
			t.Errorf("%q gives\n%s", side, &saved)
		}
	}
}

func TestGroupsDisplaceOnlyPlainTerminals(t *testing.T) {
	for terminals, want := range map[string]int{"T 1\nT 3\n": 0, "T 1\nTG 3 1\n": 1} {
		inFolder(t, map[string]string{"f": stpOf("Edges 2\nE 1 2 4\nE 2 3 5\n", terminals, ""), "side": "2,x\n"})
		in, notes := mustLoad(t, problemOptions{Groups: "side"})
		if len(in.Graph.Terminals()) != want || !strings.Contains(notes, "take the place of the file's") {
			t.Errorf("%q leaves %v, with the notes %q", terminals, in.Graph.Terminals(), notes)
		}
	}
}

func TestEveryCombinationIsSavedWhole(t *testing.T) {
	inFolder(t, map[string]string{
		"f":      "from,to,weight\na,b,1.5\nb,c,2\nc,a,0\nc,d,7\nd,c,3\nd,e,1e-3\n",
		"gains":  "b,2\nd,0.1\ne,7\n",
		"scores": "a,-1\nb,2\nc,-0.3\ne,7\n",
		"costs":  "a,1\nd,2.25\n",
		"groups": "e,x\nb,x\nb,y\nc,y\n",
	})
	rapid.Check(t, func(r *rapid.T) {
		pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(r, "choice") }
		o := problemOptions{Directed: pick("", "yes") != "", VertexCosts: pick("", "costs"), Groups: pick("", "groups")}
		o.Prizes, o.Weight, o.Terminals = pick("", "gains", "scores"), pick("", "0"), strings.Fields(pick("", "e b", "d a c"))
		if o.Prizes+o.Groups == "" && len(o.Terminals) == 0 {
			o.Terminals = []string{"c"}
		}
		if o.Directed || o.Prizes+o.Groups != "" {
			o.Root = pick("", "c", "b")
		}
		var changes []func(*dataset.Dataset) (*dataset.Dataset, error)
		switch rooted := o.Root != "" || len(o.Terminals) > 0; pick("tree", "hops", "roots", "cost", "roots, hops", "hops, roots") {
		case "hops":
			if rooted {
				changes = append(changes, hops(2, ""))
			}
		case "roots":
			changes = append(changes, forest(0, "d", "a"))
		case "cost":
			changes = append(changes, forest(0.5))
		case "roots, hops":
			changes = append(changes, forest(1, "d", "a"), hops(2, ""))
		case "hops, roots":
			changes = append(changes, hops(2, ""), forest(1, "d", "a"))
		}
		in, _ := mustLoad(t, o, changes...)
		if err := in.Save("saved.stp"); err != nil {
			r.Fatal(err)
		}
		d, err := dataset.Load(t.Context(), "saved.stp")
		if err != nil {
			r.Fatal(err)
		}
		kind, _ := instance.KindOf(d.Entries()[0])
		again, err := d.Entries()[0].Load(t.Context())
		if text, _ := os.ReadFile("saved.stp"); err != nil || again.Checksum != in.Checksum || again.Terminals != in.Terminals || kind != instance.ProblemOf(in).Kind() {
			r.Fatalf("%v comes back as %v, listed as %s, %v:\n%s", in, again, kind, err, text)
		}
	})
}

func TestOtherFormatsKeepDirectionOrRefuse(t *testing.T) {
	inFolder(t, map[string]string{"f": "from,to,weight\na,b,1\nb,a,2\nc,b,3\n", "costs": "a,1\n"})
	o := problemOptions{Options: options{Root: "c", Terminals: []string{"a"}}, Directed: true}
	in, _ := mustLoad(t, o)
	o.VertexCosts = "costs"
	weighted, _ := mustLoad(t, o)
	for path, o := range map[string]options{"g.graphml": {}, "g.dot": o.Options, "g.csv": o.Options} {
		expect.Error(t, weighted.Save(path), "only .stp has a place for a directed graph and vertex costs")
		if err := in.Save(path); err != nil {
			t.Fatal(err)
		} else if err := os.Rename(path, "f"); err != nil {
			t.Fatal(err)
		}
		again, _ := mustLoad(t, problemOptions{Options: o, Directed: true})
		if arcsOf(again) != arcsOf(in) || again.Label(again.Graph.Terminals()[0]) != "c" {
			t.Errorf("%s has %s from %s", path, arcsOf(again), again.Label(again.Graph.Terminals()[0]))
		}
	}
}

func TestRulesThatDoNotCombine(t *testing.T) {
	inFolder(t, map[string]string{"f": "from,to\na,b\nb,c\n", "side": "a,1\n"})
	plain := problemOptions{Options: options{Terminals: []string{"a", "c"}}}
	directed := problemOptions{Options: plain.Options, Directed: true}
	for want, load := range map[string]func() ([]*dataset.Instance, string, error){
		"terminals as leaves cannot be combined with a directed graph":   func() ([]*dataset.Instance, string, error) { return loadAll(t, directed, dataset.TerminalsAsLeaves) },
		"a hop limit cannot be combined with a forest that has no roots": func() ([]*dataset.Instance, string, error) { return loadAll(t, plain, hops(2, ""), forest(1)) },
		"hop_limit takes no root of its own":                             func() ([]*dataset.Instance, string, error) { return loadAll(t, plain, forest(0, "a"), hops(2, "b")) },
		"count from its root":                                            func() ([]*dataset.Instance, string, error) { return loadAll(t, directed, hops(2, "b")) },
		`in the roots, no vertex is named "z"`:                           func() ([]*dataset.Instance, string, error) { return loadAll(t, plain, forest(0, "z")) },
		"vertex costs cannot be combined with points": func() ([]*dataset.Instance, string, error) {
			return loadAll(t, problemOptions{Options: options{Metric: "euclidean"}, VertexCosts: "side"})
		},
	} {
		_, _, err := load()
		expect.Error(t, err, want)
	}
	in, _ := mustLoad(t, problemOptions{Options: options{Prizes: "side"}, Directed: true})
	expect.Error(t, in.Joinable(), "a directed graph needs a root")
	in, _ = mustLoad(t, problemOptions{Options: options{Root: "b", Terminals: []string{"a", "c"}}, Directed: true})
	expect.Error(t, in.Joinable(), "from the root b to terminal a")
}

func TestHopsCountFromTheRootThatWasLoaded(t *testing.T) {
	inFolder(t, map[string]string{"f": "from,to\na,b\nb,c\n", "side": "b,1\n"})
	in, _ := mustLoad(t, problemOptions{Options: options{Prizes: "side", Terminals: []string{"a"}, Root: "c"}}, hops(1, ""))
	expect.Error(t, in.Joinable(), "joins the root c to terminal a")
}

func TestCostsOfTreesAreToldApart(t *testing.T) {
	inFolder(t, map[string]string{"f": stpOf("Edges 2\nE 1 2 4\nE 2 3 5\n", "T 1\nT 3\n", "")})
	in, _ := mustLoad(t, problemOptions{})
	onDisk, err := dataset.Load(t.Context(), "f")
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range []*dataset.Dataset{onDisk, dataset.Of(in)} {
		if d, err = dataset.Forest(d, nil, 0, 2.5); err != nil {
			t.Fatal(err)
		}
		if e := d.Entries(); len(e) != 2 || e[0].Name != "f-tree-cost-0" || e[1].Name != "f-tree-cost-2.5" {
			t.Errorf("got %v", d)
		}
	}
}

func TestSolutionsAreReadAtTheirOwnCost(t *testing.T) {
	inFolder(t, map[string]string{"f": "from,to,weight\na,b,1\nb,c,2\nc,d,4\n", "prizes": "a,8\nc,-1\nd,0.5\n"})
	trees, _ := mustLoad(t, problemOptions{Options: options{Prizes: "prizes"}}, forest(3))
	arcs, _ := mustLoad(t, problemOptions{Options: options{Terminals: []string{"a", "c"}}, Directed: true})
	for text, want := range map[string]float64{"VALUE 8.5\n": 8.5, "a\n": 3.5, "a\nd\n": 6, "a b\nc\n": 8.5, "VALUE 11\na\nc d\n": 11, "from,to\nc,d\n": 11} {
		held, tree, err := instance.ReadSolution(trees, strings.NewReader(text), "s")
		if err != nil || instance.Cost(held, tree) != want {
			t.Fatalf("%q: %v; want the cost %v", text, err, want)
		}
		var again bytes.Buffer
		if err := held.WriteSolution(&again, tree); err != nil || !strings.HasPrefix(again.String(), fmt.Sprintln("VALUE", want)) {
			t.Errorf("%q is written as %q, %v", text, &again, err)
		}
	}
	for _, c := range []struct {
		in         *dataset.Instance
		text, want string
	}{
		{trees, "VALUE 3.5\n", "the edges and the other costs add up to 8.5"},
		{trees, "a b\nb\n", "listed alone, but is in the solution already"},
		{trees, "a\nd\n", "its edges alone stand for another"},
		{arcs, "a b\nc b\n", "s:2: the instance has no arc from c to b"},
	} {
		_, err := c.in.ReadSolution(strings.NewReader(c.text), "s")
		expect.Error(t, err, c.want)
	}
}

func TestOptimaAreOfTheirOwnProblem(t *testing.T) {
	// Of the scores 5, -2.5 and 4 on a path, all three are best: a score of 6.5, and a cost of 2.5.
	inFolder(t, map[string]string{
		"f":          stpOf("Edges 2\nE 1 2\nE 2 3\n", "Terminals 3\nT 1 5\nT 2 -2.5\nT 3 4\n", ""),
		"optima.csv": "instance,problem,lower,upper\nf,connected_subgraph,6.5,7\n",
	})
	in, _ := mustLoad(t, problemOptions{})
	if in.BestKnown != 2.5 || in.LowerBound != 2 || in.Proven {
		t.Errorf("got the bounds %v and %v", in.LowerBound, in.BestKnown)
	}
	if err := dataset.Of(in).Save(t.Context(), "out"); err != nil {
		t.Fatal(err)
	} else if again := loadOne(t, "out"); again.BestKnown != 2.5 || again.LowerBound != 2 {
		t.Errorf("once saved, got the bounds %v and %v", again.LowerBound, again.BestKnown)
	}

	inFolder(t, map[string]string{"f": stpOf("Edges 2\nE 1 2 4\nE 2 3 5\n", "T 1\nT 3\n", ""), "optima.csv": "instance,opt\nf,9\n", "side": "2,1\n"})
	for _, o := range []problemOptions{{Directed: true}, {VertexCosts: "side"}, {Groups: "side"}, {Options: options{Weight: "0"}}} {
		if in, _ := mustLoad(t, o); !math.IsNaN(in.BestKnown) {
			t.Errorf("%+v has the plain optimum", o)
		}
	}
	if in, _ := mustLoad(t, problemOptions{}, forest(1)); !math.IsNaN(in.BestKnown) {
		t.Error("the forest has the plain optimum")
	}
}

func TestPickedTerminalsCanBeReachedAlongArcs(t *testing.T) {
	inFolder(t, map[string]string{"f": "from,to\nx,a\na,b\nb,c\nc,a\nc,y\n"})
	for root, want := range map[string]string{"": "a b c", "b": "a b c y"} {
		pick := func(d *dataset.Dataset) (*dataset.Dataset, error) {
			return dataset.PickTerminals(d, len(strings.Fields(want)), 5)
		}
		in, _ := mustLoad(t, problemOptions{Options: options{Root: root}, Directed: true}, pick)
		var names []string
		for _, v := range in.Graph.Terminals() {
			names = append(names, in.Label(v))
		}
		if strings.Join(slices.Sorted(slices.Values(names)), " ") != want || root != "" && names[0] != root || !in.Graph.Directed() || in.Joinable() != nil {
			t.Errorf("from %q, got %v, %v", root, names, in.Joinable())
		}
	}
}
