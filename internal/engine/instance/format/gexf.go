package format

import (
	"cmp"
	"slices"
	"strings"
)

// gexf is Gephi's format, in versions 1.1 to 1.3 (gexf.net).
var gexf = &Format{
	names: []string{"gexf"}, Extensions: []string{".gexf"},
	recognise: func(f *File) bool { return f.xmlRoot() == "gexf" },
	read:      single(readGEXF),
}

type gexfReader struct {
	*collector
	xml    *xmlStream
	titles map[[2]string]string // by class and id
}

func readGEXF(f *File) (*parsed, error) {
	c := newCollector(f)
	r := &gexfReader{c, newXMLStream(f.text, f.name, &c.err), map[[2]string]string{}}
	r.xml.oneGraph("gexf", r.readGraph, func(string) {})
	// Gephi numbers the nodes and shows their labels, while networkx has names in both.
	c.prefersNames = areSerial(c.labels.Names, "") &&
		!slices.ContainsFunc(c.properties["label"], c.index.has)
	return c.finish()
}

func (r *gexfReader) readGraph() {
	x := r.xml
	r.fileWay = wayOf(x.attr("defaultedgetype") == "directed")
	if x.attr("mode") == "dynamic" {
		r.notef("dynamic, and read with the edges of all times and the last value of each")
	}
	r.readParts()
}

// readParts reads the lists of a graph, which may also stand inside a node.
func (r *gexfReader) readParts() {
	for name := range r.xml.children() {
		r.readPart(name)
	}
}

func (r *gexfReader) readPart(name string) {
	switch name {
	case "attributes":
		r.readAttributes()
	case "nodes", "edges":
		r.readParts()
	case "node":
		r.readNode()
	case "edge":
		r.readEdge()
	}
}

func (r *gexfReader) readAttributes() {
	x, class := r.xml, r.xml.attr("class")
	for range x.children() {
		title := cmp.Or(x.attr("title"), x.attr("id"))
		if r.titles[[2]string{class, x.attr("id")}] = title; len(r.titles) > maxAttributes {
			x.fail("there are more attributes than the limit of %d", maxAttributes)
		}
		for name := range x.children() {
			if name == "default" && class == "edge" {
				r.attribute(title).fallback = strings.TrimSpace(x.text())
			} else if name == "default" {
				r.setDefault(title, strings.TrimSpace(x.text()))
			}
		}
	}
}

// readValues reads an attvalues element.
func (r *gexfReader) readValues(class string, set func(title, text string)) {
	x := r.xml
	for range x.children() {
		id := cmp.Or(x.attr("for"), x.attr("id"))
		set(cmp.Or(r.titles[[2]string{class, id}], id), x.attr("value"))
	}
}

func (r *gexfReader) readNode() {
	x := r.xml
	v := r.declare(x.attr("id"), x.line())
	set := func(title, text string) { r.setProperty(v, title, text, x.line()) }
	if label := x.attr("label"); label != "" {
		set("label", label)
	}
	for name := range x.children() {
		switch name {
		case "attvalues":
			r.readValues("node", set)
		case "position":
			set("drawn_x", x.attr("x"))
			set("drawn_y", x.attr("y"))
		default:
			r.readPart(name)
		}
	}
}

func (r *gexfReader) readEdge() {
	x, line := r.xml, r.xml.line()
	u := r.vertex(x.attr("source"), line)
	r.addEdge(u, r.vertex(x.attr("target"), line), line)
	r.setWay(waysByWord[x.attr("type")])
	if text := x.attr("weight"); text != "" {
		weight := r.attribute("weight")
		weight.fallback = "1" // so Gephi leaves out a weight of 1
		r.set(weight, text)
	}
	if label := x.attr("label"); label != "" {
		r.set(r.attribute("label"), label)
	}
	for name := range x.children() {
		if name == "attvalues" {
			r.readValues("edge", func(title, text string) { r.set(r.attribute(title), text) })
		}
	}
}
