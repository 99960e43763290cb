package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// The ways to convert what is not read.
const (
	byGDAL  = "convert it to GeoJSON, in QGIS or with ogr2ogr roads.geojson FILE"
	byOSMnx = "make a network of it with OSMnx's graph_from_xml, and save that with save_graphml"
)

func byNetworkx(read string) string {
	return "convert it with networkx, as in write_graphml(" + read + `, "network.graphml")`
}

func byIgraph(read string) string {
	return "convert it with igraph, as in Graph." + read + `(path).write_graphml("network.graphml")`
}

// refusedFormats are well known, and might be misread or get a puzzling error if they were not named.
var refusedFormats = slices.Concat([]*Format{
	adjacencyMatrix,
	refuseText("a TNTP file", starts(`<(NUMBER OF|END OF METADATA)`), "keep the table of links, without the ~ and the semicolons, and save it as CSV"),
	refuseText("a Pajek file", starts(`(?i)(%.*\s+)*\*(vertices\s+\d|network\s)`), byNetworkx("read_pajek(path)")),
	refuseText("a LEDA file", starts(`(#.*\s+)*LEDA\.GRAPH`), byNetworkx("read_leda(path)")),
	refuseText("a UCINET DL file", starts(`(?i)dl[\s,]+n[rm]?\s*=`), byIgraph("Read_DL")),
	refuseText("an LGL file", named(".lgl"), byIgraph("Read_Lgl")),
	refuseText("a DIMACS flow problem", starts(`(c.*\s+)*p (max|min|asn) \d+ \d+\s`), byIgraph("Read_DIMACS")),
	refuseText("a DIMACS file of coordinates", starts(`(c.*\s+)*p aux sp co `), "load the .gr file of the same name"),
	refuseText("an adjacency list", either(named(".adjlist"), starts(`#.*\n# GMT \w+ \w+ `)), byNetworkx("read_adjlist(path)")+", or read_multiline_adjlist"),
	refuseText("a graph6 or sparse6 file", either(named(".g6", ".s6"), starts(`>>(graph|sparse)6<<`)), byNetworkx("read_graph6(path)")+", or read_sparse6"),
	refuseText("a METIS graph", isMETIS, "convert it with NetworKit's readGraph and writeGraph, from Format.METIS to Format.GraphML"),
	refuseText("a GDF file", starts(`nodedef>`), "open it in Gephi, and export it as GEXF"),
	refuseText("a Tulip file", starts(`\(tlp\s`), "open it in Gephi, and export it as GEXF"),
	refuseText("a MATPOWER case", starts(`(%.*\s+)*function\s+mpc\s*=`), "save its table of branches as CSV, with a header"),
	refuseText("TopoJSON", starts(`\{\s*"type"\s*:\s*"Topology"`), byGDAL),
	refuseText("OpenStreetMap's XML", rooted("osm"), byOSMnx),
	refuseText("a KML file", rooted("kml"), byGDAL),
	refuseText("a GPX file", rooted("gpx"), byGDAL),
	refuseText("Geography Markup Language", rooted("FeatureCollection"), byGDAL),
	refuseText("an XGMML file", rooted("graph"), "open it in Cytoscape, and export it as GraphML"),
	refuseText("a model in SBML or BioPAX", rooted("sbml", "RDF"), "open it in Cytoscape, and export it as GraphML"),
	refuseText("a web page", starts(`(?i)<(!doctype html|html|table)[\s>]`), "download the file itself (on GitHub, the raw one), or save a table as CSV"),
	refuseText("XML of another kind than GraphML and GEXF", starts(`<\?xml`), "export the network in one of those"),
},
	refuseBinary("a shapefile", byGDAL, "\x00\x00\x27\x0a"),
	refuseBinary("a GeoPackage or another SQLite database", byGDAL+", or export a table of edges as CSV", "SQLite format 3\x00"),
	refuseBinary("an OpenStreetMap PBF file", "convert it with osmium cat FILE -o map.osm, then "+byOSMnx, "\x00\x00\x00\x0d\x0a\x09OSM", "\x00\x00\x00\x0e\x0a\x09OSM"),
	refuseBinary("an .xls workbook or another old or encrypted office document", "save it as .xlsx or as CSV", "\xd0\xcf\x11\xe0"),
	refuseBinary("a Parquet or Arrow table", "read it with pandas, and save it with to_csv", "PAR1\x15", "ARROW1\x00"),
	refuseBinary("a Python pickle", "load it in Python, and save the graph with write_graphml", "\x80\x02c", "\x80\x03c", "\x80\x04\x95", "\x80\x05\x95"),
	refuseBinary("a NumPy array", byNetworkx("from_numpy_array(numpy.load(path))"), "\x93NUMPY"),
	refuseBinary("a MATLAB file", "read it with SciPy's loadmat, and save the sparse matrix with mmwrite", "MATLAB 5.0 MAT", "MATLAB 7.3 MAT"),
	refuseBinary("a graph-tool file", `save it there with g.save("network.graphml")`, "\xe2\x9b\xbe gt"),
)

var adjacencyMatrix = refuseText("an adjacency matrix", isAdjacencyMatrix,
	byNetworkx("from_pandas_adjacency(table)")+`, or from_numpy_array; if each row is an edge, give format = "edgelist"`)

func refusal(what, advice string) error {
	return fmt.Errorf("it is %s, which is not read: %s", what, advice)
}

func refuseText(what string, recognise func(*File) bool, advice string) *Format {
	return &Format{recognise: recognise, read: func(f *File, _ func(*parsed) bool) error {
		return fmt.Errorf("cannot read %s: %w", f.name, refusal(what, advice))
	}}
}

func refuseBinary(what, advice string, magics ...string) (formats []*Format) {
	for _, magic := range magics {
		formats = append(formats, &Format{magic: magic, unpack: func(*File, io.Reader) (reader, error) { return nil, refusal(what, advice) }})
	}
	return formats
}

// refuseArchive names a zip archive that is no workbook by what it holds.
func refuseArchive(archive *zip.Reader) error {
	for _, file := range archive.File {
		switch extension := strings.ToLower(path.Ext(file.Name)); {
		case extension == ".shp":
			return refusal("a zipped shapefile", byGDAL)
		case extension == ".kml":
			return refusal("a KMZ file", byGDAL)
		case extension == ".npy":
			return refusal("an .npz archive", "read it with SciPy's load_npz, and save the sparse matrix with mmwrite")
		case file.Name == "content.xml", file.Name == "xl/workbook.bin":
			return refusal("an .ods or .xlsb spreadsheet", "save it as .xlsx or as CSV")
		}
	}
	return errors.New("it is a zip archive: unpack it")
}

func starts(pattern string) func(*File) bool {
	start := regexp.MustCompile(`^\s*` + pattern)
	return func(f *File) bool { return start.Match(f.head) }
}

func named(extensions ...string) func(*File) bool {
	return func(f *File) bool { return slices.Contains(extensions, Extension(f.name)) }
}

func rooted(elements ...string) func(*File) bool {
	return func(f *File) bool { return slices.Contains(elements, f.xmlRoot()) }
}

func either(a, b func(*File) bool) func(*File) bool {
	return func(f *File) bool { return a(f) || b(f) }
}

// isMETIS looks for a line of neighbours for each vertex, of which the first line gives the number.
func isMETIS(f *File) bool {
	if !named(".graph", ".metis")(f) || len(f.rows) < 3 || len(f.rows[0]) < 2 || !allNumbers(f.rows[0]) {
		return false
	}
	edges, _ := parseCount(f.rows[0][1], "edges", len(f.rows)-1)
	if edges == 0 {
		edges = len(f.rows) - 1
	}
	return named(".metis")(f) || slices.ContainsFunc(f.rows[1:1+edges], func(row [][]byte) bool { return len(row) != len(f.rows[1]) })
}

// isAdjacencyMatrix looks for a square table with the same names along its top and its side, or with zeros on its diagonal.
func isAdjacencyMatrix(f *File) bool {
	if f.Options.Ends != nil {
		return false
	}
	table, err := textfile.NewCSV(bytes.NewReader(f.head), "", isEdgeHeader)
	if err != nil || table.Header != nil {
		return false
	}
	var rows [][]string
	for row, err := table.Next(); err == nil && len(rows) <= len(row)+1; row, err = table.Next() {
		rows = append(rows, slices.Clone(row))
	}
	if !f.whole && len(rows) > 0 {
		rows = rows[:len(rows)-1] // which may be cut
	}
	// holds tests a square that starts so many rows down and columns across.
	holds := func(down, across int, test func(i int, row []string) bool) bool {
		if len(rows) < down+2 {
			return false
		}
		if size, height := len(rows[0])-across, len(rows)-down; height > size || height < size && f.whole {
			return false
		}
		for i, row := range rows[down:] {
			if !test(i, row[across:]) {
				return false
			}
		}
		return true
	}
	onDiagonal := func(i int, row []string) bool {
		x, ok := parseNumber([]byte(row[i]))
		return ok && x == 0 && !slices.ContainsFunc(row, func(field string) bool { return !looksNumeric(field) })
	}
	sameNames := func(i int, _ []string) bool {
		return rows[0][i+1] == rows[i+1][0] && (rows[0][0] == "" || len(rows[0]) > 3)
	}
	return holds(0, 0, onDiagonal) || holds(1, 1, sameNames) || len(rows) > 2 &&
		(!looksNumeric(rows[0][0]) && holds(1, 0, onDiagonal) || len(rows) > 3 && holds(1, 1, onDiagonal) || len(table.Above) > 0 && holds(0, 1, onDiagonal))
}
