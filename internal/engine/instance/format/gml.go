package format

import (
	"html"
	"regexp"
	"strconv"
	"strings"
)

// gml is Himsolt's Graph Modelling Language: lists of keys, each with a number, a string or another list.
var gml = &Format{
	names: []string{"gml"}, Extensions: []string{".gml"},
	recognise: func(f *File) bool { return gmlStart.Match(f.head) },
	read:      single(readGML),
}

var (
	gmlStart  = regexp.MustCompile(`^(?:\s|#.*\n|\w+[ \t]+(?:"[^"]*"|[\d.]+)\s)*graph\s*\[\s*[\w#\]]`)
	gmlEntity = regexp.MustCompile(`&#?\w+;`)
)

type gmlReader struct{ *scanner }

func readGML(f *File) (*parsed, error) {
	r, graphs := gmlReader{newScanner(f)}, 0
	r.prefersNames = true // an id is always a number
	r.fileWay = bothWays  // unless it says "directed 1"
	r.pairs(func(key string) {
		if key != "graph" {
			r.value()
		} else if graphs++; graphs == 1 {
			r.list(r.readPart)
		} else {
			r.failHere("%w", errSecondGraph)
		}
	})
	if r.peek() != 0 || graphs == 0 {
		r.expected("graph [")
	}
	return r.finish()
}

func (r gmlReader) next() byte {
	for r.skipSpace() == '#' {
		r.skipLine()
	}
	return r.peek()
}

// pairs calls read after each key, to take its value.
func (r gmlReader) pairs(read func(key string)) {
	for r.next() != 0 && r.peek() != ']' {
		key := r.word(`[]"`)
		if key == "" {
			r.expected("a key")
		}
		r.next()
		read(key)
	}
}

func (r gmlReader) list(read func(key string)) { r.nested('[', ']', func() { r.pairs(read) }) }

// value returns a number or a string, and skips a list.
func (r gmlReader) value() string {
	switch r.peek() {
	case '[':
		r.list(func(string) { r.value() })
		return ""
	case '"':
		return unescapeGML(r.quoted(false))
	case ']', 0:
		r.expected("a value")
	}
	return r.word(`[]"`)
}

func unescapeGML(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return gmlEntity.ReplaceAllStringFunc(text, func(entity string) string {
		if code, err := strconv.ParseInt(entity[2:len(entity)-1], 10, 32); err == nil && entity[1] == '#' {
			return string(rune(code)) // HTML would take 128 to 159 for Windows-1252
		}
		return html.UnescapeString(entity)
	})
}

func (r gmlReader) readPart(key string) {
	switch line := r.line; key {
	case "node":
		fields := r.fields(true)
		id, _ := cutField(&fields, "id")
		r.setProperties(r.declare(id, line), fields, line)
	case "edge":
		fields := r.fields(false)
		source, _ := cutField(&fields, "source")
		target, _ := cutField(&fields, "target")
		u := r.vertex(source, line)
		r.addEdgeWith(u, r.vertex(target, line), fields, line)
	case "directed":
		r.fileWay = wayOf(r.value() == "1")
	case "crs":
		r.geography.CRS = r.value()
	default:
		r.value()
	}
}

func (r gmlReader) fields(ofNode bool) (fields []field) {
	r.list(func(key string) {
		switch last := len(fields) - 1; {
		case key == "graphics" && ofNode && r.peek() == '[':
			r.list(func(key string) { fields = r.with(fields, "drawn_"+key, r.value()) })
		case last >= 0 && fields[last].key == key: // networkx writes a list so
			if value := r.value(); len(fields[last].text) < 100 {
				fields[last].text += ", " + value
			}
		default:
			fields = r.with(fields, key, r.value())
		}
	})
	return fields
}
