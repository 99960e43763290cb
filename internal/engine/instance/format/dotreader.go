package format

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

const (
	// maxImpliedEdges limits the edges of statements such as {a b} -- {c d}, which take little text.
	maxImpliedEdges = 1 << 21
	maxDefaults     = 100 // attributes that edge [...] or node [...] gives to all that follow
)

var (
	dotStart = regexp.MustCompile(`^(?:\s|#.*\n|//.*\n|/\*(?s:.*?)\*/)*(?i:(?:strict\s+)?(?:di)?graph)(?:\s+[^\s"{]+|\s*"(?s:[^"\\]|\\.)*")?\s*\{[^'}]`)
	// dotStyles are Graphviz's attributes of edges that may look like numbers.
	dotStyles = strings.Fields(`arrowsize color fillcolor fontcolor fontsize head_lp headport labelangle labeldistance labelfontsize
		lp minlen penwidth pos samehead sametail tail_lp tailport xlp`)
	unescapeDOT = strings.NewReplacer(`\"`, `"`, `\\`, `\`, "\\\n", "")
)

// dotReader follows the grammar at graphviz.org/doc/info/lang.html.
//
// It does not use gonum's formats/dot, whose syntax tree has no positions, so that a bad weight
// could not be given its line. That parser also takes the whole text and builds the whole tree before any
// limit on memory can apply, and its grammar lacks what files have, such as "a" + "b" and a, b -- c.
type dotReader struct {
	*scanner
	implied   int
	notedPort bool
}

// dotScope is a graph or a subgraph.
type dotScope struct {
	nodeDefaults, edgeDefaults []field
	members                    []int // of a subgraph
}

func readDOT(f *File) (*parsed, error) {
	byIgraph := bytes.HasPrefix(f.head, []byte("/* Created by igraph"))
	r := &dotReader{scanner: newScanner(f)}
	r.prefersNames, r.guessed = byIgraph, true
	_, keyword := r.id()
	if keyword == "strict" {
		_, keyword = r.id()
	}
	if r.fileWay = wayOf(keyword == "digraph"); keyword != "digraph" && keyword != "graph" {
		r.failHere("a DOT file starts with graph or digraph")
	}
	r.readBody(dotScope{})
	if r.next() != 0 {
		r.failHere("%w", errSecondGraph)
	}
	for _, a := range r.attributes {
		if slices.Contains(dotStyles, a.title) {
			a.notWeight = "a style"
		}
	}
	return r.finish()
}

// next returns the next byte after spaces and comments.
func (r *dotReader) next() byte {
	for {
		switch b := r.skipSpace(); {
		case b == '#' || b == '/' && r.peekSecond() == '/':
			r.skipLine()
		case b == '/' && r.peekSecond() == '*':
			r.advance()
			for r.advance(); r.peek() != 0 && (r.peek() != '*' || r.peekSecond() != '/'); {
				r.advance()
			}
			r.advance()
			r.advance()
		default:
			return b
		}
	}
}

func (r *dotReader) takes(b byte) bool {
	found := r.next() == b
	if found {
		r.advance()
	}
	return found
}

func (r *dotReader) atEdge() bool {
	return r.peek() == '-' && (r.peekSecond() == '-' || r.peekSecond() == '>')
}

// id returns an identifier and, if it has no quotes and so may be a keyword, its lower case.
func (r *dotReader) id() (text, keyword string) {
	switch r.next() {
	case '"':
		whole := []byte(r.quoted(true))
		for len(whole) <= textfile.MaxLine && r.takes('+') {
			if r.next() != '"' {
				r.expected("a string after +")
			}
			whole = append(whole, r.quoted(true)...)
		}
		return unescapeDOT.Replace(string(whole)), ""
	case '<':
		return r.html(), ""
	}
	for r.taken = r.taken[:0]; r.peek() > ' ' && strings.IndexByte(`{}[];,=:"<#/`, r.peek()) < 0 && !r.atEdge(); {
		r.take()
	}
	if len(r.taken) == 0 {
		r.expected("a name")
	}
	text = string(r.taken)
	return text, strings.ToLower(text)
}

// html keeps the angle brackets, as networkx writes a name that has them without quotes.
func (r *dotReader) html() string {
	r.advance()
	r.taken = r.taken[:0]
	for open := 0; r.peek() != 0 && (open > 0 || r.peek() != '>'); r.take() {
		switch r.peek() {
		case '<':
			open++
		case '>':
			open--
		}
	}
	text := "<" + string(r.taken) + ">"
	r.expect('>')
	return text
}

// readBody reads a name, if there is one, and the statements in braces. It returns the vertices of a subgraph.
func (r *dotReader) readBody(outer dotScope) []int {
	if r.next() != '{' {
		r.id()
		r.next()
	}
	scope := &dotScope{nodeDefaults: outer.nodeDefaults, edgeDefaults: outer.edgeDefaults}
	r.nested('{', '}', func() {
		for r.next() != 0 && r.peek() != '}' {
			if !r.takes(';') && !r.takes(',') {
				r.readStatement(scope)
			}
		}
	})
	slices.Sort(scope.members)
	return slices.Compact(scope.members)
}

func (r *dotReader) readStatement(scope *dotScope) {
	line := r.line
	text, keyword := r.operandStart()
	switch {
	case keyword == "node":
		scope.nodeDefaults = r.readDefaults(scope.nodeDefaults)
		return
	case keyword == "edge":
		scope.edgeDefaults = r.readDefaults(scope.edgeDefaults)
		return
	case keyword == "graph":
		fields := r.readAttributes(nil)
		if crs, found := cutField(&fields, "crs"); found {
			r.geography.CRS = crs
		}
		return
	case r.takes('='):
		if value, _ := r.id(); text == "crs" {
			r.geography.CRS = value
		}
		return
	}
	chain := [][]int{r.readOperand(scope, text, keyword)}
	for r.next() == '-' && r.atEdge() {
		r.advance()
		r.advance()
		text, keyword = r.operandStart()
		chain = append(chain, r.readOperand(scope, text, keyword))
	}
	if len(chain) > 1 {
		r.addChain(chain, r.readAttributes(scope.edgeDefaults), line)
	} else if fields := r.readAttributes(nil); keyword != "subgraph" {
		r.setProperties(chain[0][0], fields, line)
	}
}

func (r *dotReader) operandStart() (text, keyword string) {
	if r.next() == '{' {
		return "", "subgraph"
	}
	return r.id()
}

// readOperand returns the vertices of a subgraph, or of a list such as a, b.
func (r *dotReader) readOperand(scope *dotScope, text, keyword string) (vertices []int) {
	if keyword == "subgraph" {
		vertices = r.readBody(*scope)
	} else {
		for vertices = append(vertices, r.readNode(scope, text)); r.takes(','); vertices = append(vertices, r.readNode(scope, text)) {
			text, _ = r.id()
		}
	}
	if r.depth > 1 {
		scope.members = append(scope.members, vertices...)
	}
	return vertices
}

func (r *dotReader) readNode(scope *dotScope, name string) int {
	known := r.nodes
	v := r.vertex(name, r.line)
	if v == known {
		r.setProperties(v, scope.nodeDefaults, r.line)
	}
	for r.takes(':') {
		if port, _ := r.id(); !r.notedPort {
			r.notedPort = true
			r.notef("%s is a port of the node %s, as it has no quotes", textfile.Quote(name+":"+port), textfile.Quote(name))
		}
	}
	return v
}

// readAttributes returns the defaults with what any lists in square brackets add or replace.
func (r *dotReader) readAttributes(defaults []field) []field {
	fields := slices.Clone(defaults)
	for r.next() == '[' {
		r.nested('[', ']', func() {
			for r.next() != 0 && r.peek() != ']' {
				if r.takes(',') || r.takes(';') {
					continue
				}
				key, _ := r.id()
				text := "true"
				if r.takes('=') {
					text, _ = r.id()
				}
				if number := strings.Trim(text, "<>"); len(number) == len(text)-2 && looksNumeric(number) {
					text = number
				}
				cutField(&fields, key)
				fields = r.with(fields, key, text)
			}
		})
	}
	return fields
}

func (r *dotReader) readDefaults(defaults []field) []field {
	if defaults = r.readAttributes(defaults); len(defaults) > maxDefaults {
		r.failHere("there are more default attributes than the limit of %d", maxDefaults)
	}
	return defaults
}

func (r *dotReader) addChain(chain [][]int, fields []field, line int) {
	if slices.ContainsFunc(fields, func(f field) bool { return f.key == "label" }) {
		r.attribute("label").notWeight = "" // a drawing shows its weights so
	}
	if slices.ContainsFunc(fields, func(f field) bool { return f.key == "dir" }) {
		r.attribute("dir").holdsWays = true
	}
	for i, to := range chain[1:] {
		if count := len(chain[i]) * len(to); count > 1 || i > 0 {
			if r.implied += count * max(1, len(fields)); r.implied > maxImpliedEdges {
				r.fail(line, "subgraphs and chains stand for more edges and attributes than the limit of %d", maxImpliedEdges)
				return
			}
		}
		for _, u := range chain[i] {
			for _, v := range to {
				r.addEdgeWith(u, v, fields, line)
			}
		}
	}
}
