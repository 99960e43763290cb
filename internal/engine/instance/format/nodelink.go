package format

import (
	"cmp"
	"slices"
	"strconv"
)

// nodeLink is JSON with a list of nodes and one of edges, as networkx, d3 and Cytoscape write it.
var nodeLink = &Format{
	names: []string{"json", "nodelink"}, Extensions: []string{".json", ".cyjs"},
	recognise: func(f *File) bool { return jsonStart.Match(f.head) && !f.isGeoJSON() },
	read:      single(readNodeLink),
}

type nodeLinkReader struct {
	jsonReader
	hasEdges bool
	// byPosition says that no id is a number, so that a number in an edge is a place in the list of nodes.
	byPosition bool
}

func readNodeLink(f *File) (*parsed, error) {
	r := &nodeLinkReader{jsonReader: jsonReader{newScanner(f)}}
	if r.skipSpace() != '[' {
		r.object(r.readPart)
	}
	if !r.hasEdges {
		r.fail(1, "this JSON is neither GeoJSON nor node-link data, which has a list of links or edges: save a table as CSV, or a graph as networkx's node_link_data")
	} else if r.skipSpace() != 0 {
		r.expected("the end of the file")
	}
	return r.finish()
}

func (r *nodeLinkReader) readPart(key string) {
	switch isList := r.peek() == '['; {
	case key == "nodes" && isList:
		r.array(r.readNode)
		r.byPosition = len(r.edges) == 0 && !slices.ContainsFunc(r.labels.Names, looksNumeric)
	case (key == "links" || key == "edges") && isList:
		r.hasEdges = true
		r.array(r.readEdge)
	case key == "graph" || key == "elements":
		r.objectOrNot(r.readPart)
	case key == "directed":
		r.fileWay = wayOf(r.value() == "true")
	case key == "crs":
		r.geography.CRS = r.value()
	case key == "adjacency" && isList:
		r.failHere("this is networkx's adjacency_data, which is not read: save node_link_data instead")
	default:
		r.value()
	}
}

// fields reads an object, with what Cytoscape and others put in one further down.
func (r *nodeLinkReader) fields(fields []field, prefix string) []field {
	r.object(func(key string) {
		switch first := r.peek(); {
		case first == '{' && (key == "data" || key == "attributes"):
			fields = r.fields(fields, "")
		case first == '{' && key == "position":
			fields = r.fields(fields, "drawn_")
		case first != '"' && (key == "id" || key == "source" || key == "target"):
			id := r.value()
			fields = r.with(fields, key, cmp.Or(plainNumber(id), id)) // to Python, 2.0 is 2
		default:
			fields = r.with(fields, prefix+key, r.value())
		}
	})
	return fields
}

func (r *nodeLinkReader) readNode() {
	line := r.line
	if r.peek() != '{' {
		r.declare(r.value(), line)
		return
	}
	fields := r.fields(nil, "")
	id, found := cutField(&fields, "id", "key")
	if !found { // as in d3's examples, whose edges give places in the list
		id, r.prefersNames = strconv.Itoa(r.declared), true
	}
	v := r.declare(id, line)
	r.setProperties(v, fields, line)
	if name, named := cutField(&fields, "name"); named && !found && !looksNumeric(name) {
		r.alias(name, v)
	}
}

func (r *nodeLinkReader) readEdge() {
	line, fields := r.line, r.fields(nil, "")
	end := func(keys ...string) int {
		id, found := cutField(&fields, keys...)
		if !found {
			r.fail(line, "the edge has no %s", keys[0])
		} else if v, err := strconv.Atoi(id); err == nil && r.byPosition && v >= 0 && v < r.declared {
			return v
		}
		return r.vertex(id, line)
	}
	u := end("source", "from")
	v := end("target", "to")
	r.addEdgeWith(u, v, fields, line)
}
