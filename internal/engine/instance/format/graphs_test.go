package format

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// These are what the specifications allow. tests/test_networks.py has what the usual tools write.

func inGraphML(keys, graph string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?><!-- mine --><graphml>` + keys + "\n<graph>" + graph + "</graph></graphml>"
}

func declaring(encoding, name string) string {
	return `<?xml version='1.0' encoding='` + encoding + `'?><graphml><graph><edge source="` + name + `" target="B" weight="4"/></graph></graphml>`
}

const (
	weightKey = `<key id="d" for="edge" attr.name="weight"/>`
	xmlNodes  = `<node id="A"/><node id="B"/><node id="C"/>`
	xmlEdges  = `<edge source="A" target="B"><data key="d"> 4 </data></edge><edge source="B" target="C"><data key="d"><![CDATA[2.5]]></data></edge>`
)

var graphMLReadings = []reading{
	{text: inGraphML(weightKey, xmlNodes+xmlEdges), graph: abc, says: silent},
	{text: inGraphML(weightKey, xmlEdges+xmlNodes), graph: abc},
	{text: inGraphML("", `<edge source="A" target="B" directed="1"/>`), graph: "A-B:1", says: "directed"},
	{text: declaring("windows-1251", "\xca\xb3\xf0"), graph: "Кір-B:4", says: silent},
	{text: declaring("ISO-8859-2", "\xa3\xf3d\xbc"), graph: "Łódź-B:4", says: silent},
	{text: declaring("ISO-8859-2", "Łódź"), graph: "Łódź-B:4", says: silent}, // an editor saved it anew
	{text: declaring("UTF-8", "\xc5s"), graph: "Ås-B:4", says: "is read as Windows-1252"},
	{text: inGraphML(`<key id="d" attr.name="km"><default>2.5</default></key>`, xmlNodes+`<edge source="A" target="B"><data key="d">4</data></edge><edge source="B" target="C" directed="true"/>`),
		graph: abc, says: "weight: km; directed, and read as undirected"},
	{text: inGraphML(weightKey, `<node id="A"><graph><node id="B"/><node id="C"><port name="p"/></node></graph></node>`+xmlEdges), graph: abc},
	{text: inGraphML(`<key id="t" for="node" attr.name="terminal"><default>true</default></key>`+weightKey, `<node id="A"/><node id="B"><data key="t">false</data></node><node id="C"/>`+xmlEdges),
		graph: abc + " | A C", says: "terminals: the 2 marked so"},
	{text: inGraphML(`<key id="d" for="edge" attr.name="paved" attr.type="boolean"/>`, `<edge source="A" target="B"><data key="d">1</data></edge>`), graph: "A-B:1", says: "none (not paved)"},
	{text: inGraphML(`<key id="g" yfiles.type="graphics"/>`, `<node id="n0"><data key="g"><y:S><y:NodeLabel>A<y:Model/></y:NodeLabel></y:S></data></node>`+
		`<node id="n1"><data key="g"><y:NodeLabel>B</y:NodeLabel></data></node><edge source="n0" target="n1"><data key="g"><y:EdgeLabel>4</y:EdgeLabel></data></edge>`),
		options: weight("label"), graph: "A-B:4"},

	{text: inGraphML(weightKey, xmlNodes+xmlEdges+`<edge source="A" target="C"/>`), says: `:2: the weight is missing (weight: weight; edge: "A" to "C")`},
	{text: inGraphML(weightKey, `<node id="A"/><node id="B"/>`+xmlEdges), says: `:2: an edge ends at "C", which is not among the nodes`},
	{text: inGraphML("", xmlNodes+xmlNodes), says: `"A" is declared twice`},
	{text: inGraphML("", `<hyperedge/>`), says: "hyperedge"},
	{text: inGraphML("", xmlNodes+`</graph><graph>`), says: "a second graph"},
	{text: inGraphML("", `<locator xlink:href="other.graphml"/>`), says: "not followed"},
	{text: inGraphML("", `<node id="A"><locator xlink:href="inside.graphml"/></node>`), says: "not followed"},
	{text: inGraphML("", `<node id="A"></edge>`), says: `:2: the end tag "edge"`},
	{text: `<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]><graphml><graph><node id="&e;"/></graph></graphml>`, says: "invalid character entity &e;"},
	{text: inGraphML(weightKey, xmlEdges), options: ends("1", "2"), says: "graphml says itself which the ends are"},
	{text: "from,to\nA,B", options: Options{Format: "graphml"}, says: "no element graphml"},
}

var gexfReadings = []reading{
	{text: `<gexf><graph defaultedgetype="directed"><nodes><node id="0" label="A"/><node id="1" label="B"><nodes><node id="2" label="C"/></nodes></node></nodes>` +
		`<edges><edge source="0" target="1" weight="4"/><edge source="1" target="2"/></edges></graph></gexf>`,
		graph: "A-B:4 B-C:1", says: "(1 by default, for 1 edge); directed"},
	{text: `<gexf><graph><nodes><node id="0" label="1"/><node id="1" label="0"/></nodes><edges><edge source="0" target="1"/></edges></graph></gexf>`, graph: "0-1:1"},
	{text: `<gexf><graph><attributes class="edge"><attribute id="0" title="km"><default>2.5</default></attribute></attributes><attributes class="node"><attribute id="0" title="age"/></attributes>` +
		`<edges><edge source="A" target="B"><attvalues><attvalue for="0" value="4"/></attvalues></edge><edge source="B" target="C"/></edges></graph></gexf>`, graph: abc},
	{text: `<gexf><graph><nodes><node id="7" label="A"/><node id="9" label="B"/></nodes><edges><edge source="7" target="9"/></edges></graph></gexf>`,
		options: terminals("A", "B"), graph: "A-B:1 | A B"},
	{text: `<gexf><graph><attributes class="node"><attribute id="0" title="terminal"><default>true</default></attribute></attributes>` +
		`<nodes><node id="A"/><node id="B"><attvalues><attvalue for="0" value="false"/></attvalues></node></nodes><edges><edge source="A" target="B"/></edges></graph></gexf>`,
		graph: "A-B:1 | A"},
}

var gmlReadings = []reading{
	{text: "# mine\nCreator \"me [1]\"\ngraph\n[ directed 1 edge [ value 4 target 2 source 1 graphics [ width 3 ] ] node [ id 1 label \"&Aring;&#133;&\" ] node[id 2 label\"B\"] ]",
		graph: "Å\u0085&-B:4", says: "weight: value; directed"},
	{text: `graph [ node [ id 1 label "A" ] node [ id 2 label "A" ] edge [ source 1 target 2 ] ]`, graph: "1-2:1", says: "labels of vertices are missing or repeated"},
	{text: "graph [ node [ id 1 ]\nedge [ source 1 ] ]", says: ":2: a vertex is missing"},
	{text: "graph [ node [ id ] ]", says: "expected a value"},
	{text: "graph [ node [ id 1 ] ] graph [ ]", says: "a second graph"},
}

var nodeLinkReadings = []reading{
	{text: `{"links": [{"source": "A", "target": "B", "w": 4, "age": NaN}, {"w": 2.5, "target": "C", "source": "B", "more": {"w": [1]}}], "nodes": [{"id": "A"}, {"id": "B"}, "C"]}`, graph: abc},
	{text: `{"nodes": [{"name": "A"}, {"name": "B"}, {"name": "C"}], "links": [{"source": 0, "target": 1, "value": 4}, {"source": "B", "target": "C", "value": "2.5"}]}`, graph: abc},
	{text: `{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": 1, "target": {"id": "A", "x": 3}}]}`, graph: "B-A:1"},
	{text: `{"directed": true, "nodes": [{"id": [0, 1]}, {"id": 2.0}], "edges": [{"source": [0,1], "target": 2}]}`, graph: "(0, 1)-2:1", says: "directed"},
	{text: `{"elements": {"edges": [{"data": {"source": "\ud83c\udf32", "target": "B", "SUID": 7}}]}}`, graph: "🌲-B:1"},
	{text: "{\"links\": [\n{\"source\": \"A\"}]}", says: ":2: the edge has no target"},
	{text: "{\"links\": [\n{\"source\": \"A\" \"target\": \"B\"}]}", says: ":2: expected }"},
	{text: `[{"source": "A", "target": "B"}]`, says: "neither GeoJSON nor node-link"},
}

var dotReadings = []reading{
	{text: "// mine\nStrict DiGraph \"a {b}\" { rankdir=LR; /* A -> C **/ A->B [label=4, penwidth=2]\n# 1\n\"B\" -> \"\" + \"C\" [xlabel=<<b>]</b>>; label=<2.5>] }",
		graph: abc, says: "weight: label (not penwidth); directed"},
	{text: "graph { edge [len=4] A -- B subgraph s { edge [len=2.5] B -- C } C -- D -- -1.5 }", graph: abc + " C-D:4 D--1.5:4"},
	{text: "graph { A -- {B; {C}} [weight=2][weight=3] D, E -- A }", says: "weight is missing"},
	{text: "graph { A -- {B; {C}} [weight=2][weight=3] }", graph: "A-B:3 A-C:3"},
	{text: `graph { node [terminal=true] "node"; node [terminal=false] "node":n -- "a \"b\" \` + "\n" + `c" }`, graph: `node-a "b" c:1 | node`, says: "port"},
	{text: "graph { A -- B [label=road] }", graph: "A-B:1"},
	{text: "graph {\nA -- ; }", says: `:2: expected a name, found ";"`},
}

var listReadings = []reading{
	{text: "c mine\np sp 3 3\na 1 2 4\na 2 1 5\nc more\na 2 3 2.5\n", graph: oneTwo, says: "directed"},
	{text: "p edge 3 2\ne 1 2\ne 2 3\n", graph: "1-2:1 2-3:1"},
	{text: "p tw 2 1\n1 2\n", graph: "1-2:1"},
	{text: "p sp 3 3\na 1 2 4\n", says: ":1: the line says that there are 3 edges, but there are 1"},
	{text: "p sp 3 1\na 1 4 4\n", says: ":2: vertex 4 is out of range"},
	{text: "p sp 3 1\na 1 2\n", says: ":2: expected two vertices and a weight"},

	{text: "%%MatrixMarket matrix coordinate real general\n% mine\n3 3 3\n1 2 4\n2 3 2.5\n3 3 0\n", graph: oneTwo, says: "from 1; directed"},
	{text: "%MatrixMarket MATRIX Coordinate Pattern Symmetric\n2 2 1\n2 1\n", graph: "2-1:1"},
	{text: "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 0\n", graph: "2-1:0", says: "entries that are 0"},
	{text: "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 -3\n", options: weight("abs(weight)"), graph: "2-1:3"},
	{text: "%%MatrixMarket matrix coordinate real general\n2 3 1\n2 1 1\n", says: "not square"},
	{text: "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n1 2\n", says: ":4: line 2 says that there are 1 edges, but there are more"},
	{text: "%%MatrixMarket matrix coordinate complex hermitian\n", says: "complex"},

	{text: "% asym posweighted\n% 2 3 3\n1 2 4 1082040961\n2\t3\t2.5\t1082155839\n", graph: oneTwo, says: "directed"},
	{text: "% bip unweighted\n% 3 2 2\n1 1\n1 2\n", graph: "L1-R1:1 L1-R2:1", says: "fewer edges than the 3"},
	{text: "% sym positive\n1 2 4\n", graph: "1-2:4", says: "weight: multiplicity"},
	{text: "% sym dynamic\n1 2 +1 5\n", says: "add and remove"},
	{text: "% 2 3 3\n% mine\n1 2\n2 3\n", graph: "1-2:1 2-3:1", says: "skipped as a title: line 1"},
	{text: "% c 17\nc d 8\n", graph: "%-c:17 c-d:8"},

	{text: "# Directed graph (each unordered pair of nodes is saved once): a.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n3\t2\n2\t1\n", graph: "3-2:1 2-1:1", says: "directed"},
	{text: "# Undirected graph: a.txt\n# Nodes: 3 Edges: 9\n0 1\n", graph: "0-1:1", says: "fewer edges than the 9"},
	{text: "# Nodes: 2 Edges: 1\n2 1\n1 2 7\n1\n1\n", graph: "1-2:7 | 1"},

	{text: "A pp B C\nD\nc pd A\n", graph: "A-B:1 A-C:1 c-A:1"},
	{text: "source\tinteraction\ttarget\nA a\tbinds to\tB b\t\n", options: Options{Format: "sif"}, graph: "A a-B b:1", says: "header"},
	{text: "A 1 B\nB C\n", options: Options{Format: "sif"}, says: ":2: expected a vertex, a kind of interaction"},
}

func TestGraphML(t *testing.T)      { checkReadings(t, "f", graphMLReadings) }
func TestGEXF(t *testing.T)         { checkReadings(t, "f", gexfReadings) }
func TestGML(t *testing.T)          { checkReadings(t, "f", gmlReadings) }
func TestNodeLinkJSON(t *testing.T) { checkReadings(t, "f", nodeLinkReadings) }
func TestDOT(t *testing.T)          { checkReadings(t, "f", dotReadings) }
func TestListsOfEdges(t *testing.T) { checkReadings(t, "f", listReadings) }

func TestAFormatWithAnEndIsNeverReadInPart(t *testing.T) {
	for format, readings := range map[string][]reading{
		"graphml": graphMLReadings, "gexf": gexfReadings, "gml": gmlReadings, "json": nodeLinkReadings, "dot": dotReadings, "geojson": geoJSONReadings,
	} {
		text := readings[0].text
		for end := range len(text) {
			if n, err := readText(t.Context(), "f", text[:end], Options{Format: format}); err == nil {
				t.Errorf("%q was read as %s", text[:end], describe(n))
			}
		}
	}
}

func TestDIMACSCoordinates(t *testing.T) {
	dir := t.TempDir()
	read := func(coordinates string) (*Content, error) {
		for name, text := range map[string]string{"USA-road-t.NY.gr": "p sp 2 1\na 1 2 4\n", "USA-road-d.NY.co": "c mine\np aux sp co 2\n" + coordinates} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		return readFile(t, filepath.Join(dir, "USA-road-t.NY.gr"), Options{})
	}
	for text, want := range map[string]graph.Point{
		"v 2 -73530767 41085396\nv 1 -73530538 41086098\n": {X: -73.530767, Y: 41.085396},
		"v 1 0 0\nv 2 597868 6642681\n":                    {X: 597868, Y: 6642681},
	} {
		if n, err := read(text); err != nil || n.Graph.Points()[1] != want || n.Geography.Degrees != (want.X < 0) {
			t.Errorf("%q: got %+v, %v", text, n, err)
		}
	}
	_, err := read("v 1 0 0\n")
	expect.Error(t, err, "NY.co does not place all 2 vertices")
	_, err = read("v 1 0 0\nv 3 0 0\n")
	expect.Error(t, err, "NY.co:4: vertex 3 is out of range")
}

var refusals = map[string]string{
	"0 1 0\n1 0 1\n0 1 0\n":                            "adjacency matrix",
	",A,B\nA,,4\nB,4,\n":                               "adjacency matrix",
	"A,B,C\n0,4,0\n4,0,2\n0,2,0\n":                     "adjacency matrix",
	"A B C\nA 0 4 0\nB 4 0 1\nC 0 1 0\n":               "adjacency matrix",
	"<NUMBER OF ZONES> 24\n~ init_node term_node ;\n":  "TNTP",
	"% mine\n*Vertices 2\n*Edges\n1 2 4\n":             "Pajek",
	"DL n=2\nformat = edgelist1\ndata:\n1 2\n":         "UCINET",
	"c mine\np max 2 1\nn 1 s\n":                       "flow problem",
	"<!DOCTYPE html>\n<html><p>Not found</p></html>":   "a web page",
	`<table border="1" class="dataframe">`:             "a web page",
	"nodedef>name VARCHAR\n":                           "GDF",
	`{"type": "Topology"}`:                             "TopoJSON",
	`<?xml version="1.0"?><osm version="0.6"></osm>`:   "graph_from_xml",
	`<ogr:FeatureCollection></ogr:FeatureCollection>`:  "Geography Markup Language",
	"\x00\x00\x27\x0a\x00\x00":                         "shapefile, which is not read: convert it to GeoJSON",
	"\xd0\xcf\x11\xe0\xa1\xb1":                         ".xls workbook",
	"SQLite format 3\x00":                              "GeoPackage",
	"X\n\x00\x00\x00\x03":                              "RDS",
	zipped(map[string]string{"roads.shp": ""}):         "zipped shapefile",
	zipped(map[string]string{"content.xml": "<ods/>"}): ".ods",
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	for text, name := range refusals {
		checkReadings(t, "f", []reading{{text: text, options: terminals("1", "2"), says: name}})
	}
	checkReadings(t, "f.graph", []reading{{text: "3 2\n2\n1 3\n2\n", says: "METIS"}, {text: "3 2\n1 2 4\n2 3 2.5\n1\n1\n", graph: oneTwo + " | 1"}})
	checkReadings(t, "f", []reading{
		{text: "0 1 2\n1 0 3\n2 3 0\n", options: Options{Format: "edgelist"}, graph: "0-1:2 2-3:0"},
		{text: "1,2,3\n2,5,1\n3,4,1\n", options: terminals("1", "2"), graph: "1-2:3 2-5:1 3-4:1 | 1 2"},
		{text: "PAR1,PAR2\ngraph,dl\n", graph: "PAR1-PAR2:1 graph-dl:1"},
	})
}
