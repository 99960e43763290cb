package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// endNames are the usual names of the two columns that hold an edge's ends.
var endNames = [][2]string{
	{"from", "to"}, {"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"},
	{"src", "dest"}, {"origin", "destination"}, {"origin", "dest"}, {"tail", "head"}, {"u", "v"},
	{"node1", "node2"}, {"vertex1", "vertex2"}, {"v1", "v2"}, {"nodea", "nodeb"},
	{"fbus", "tbus"}, {"fnode", "tnode"}, {"initnode", "termnode"}, {"start", "end"},
}

// wordyEndNames could also be two vertices, so they count only at the top of a file.
var wordyEndNames = [][2]string{{"parent", "child"}, {"bait", "prey"}, {"tf", "target"}, {"regulator", "target"}, {"von", "nach"}}

// numbered matches such as bus0, node_2 and interactor_a, by stem and mark.
var numbered = regexp.MustCompile(`^(.*\D)([012])$|^(.*_|)([abij])$`)

var nextMark = map[string]string{"0": "1", "1": "2", "a": "b", "i": "j"}

// pair is two columns whose names suggest the ends.
type pair struct {
	u, v  int
	rank  int    // wholeNames, partNames or numberedNames
	about string // what the names say besides, such as zone in from_zone
}

const (
	wholeNames = iota
	partNames
	numberedNames
)

// namedPairs returns pairs such as from and to, from_node and to_node, or bus0 and bus1.
func namedPairs(keys []string) (pairs []pair) {
	columns := map[string]int{}
	for i, key := range slices.Backward(keys) {
		columns[squeezed(key)] = i
	}
	add := func(u int, mate string, rank int, rest string) {
		v, found := columns[squeezed(mate)]
		if !found || u == v || isCoordinate(rest) || hasAny(rest, timeWords) || hasAny(rest, measureWords) ||
			slices.ContainsFunc(pairs, func(p pair) bool { return p.u == u && p.v == v }) {
			return
		}
		about := slices.DeleteFunc(wordsOf(rest), func(word string) bool {
			return slices.Contains([]string{"id", "name", "label", "code", "no", "node", "nodeid", "vertex"}, word)
		})
		pairs = append(pairs, pair{u, v, rank, strings.Join(about, "_")})
	}
	for _, names := range endNames {
		if u, found := columns[names[0]]; found {
			add(u, names[1], wholeNames, "")
		}
	}
	for u, key := range keys {
		for _, names := range endNames {
			if before, ok := strings.CutSuffix(key, "_"+names[0]); ok {
				add(u, before+names[1], partNames, before)
			} else if after, ok := strings.CutPrefix(key, names[0]); ok && (strings.HasPrefix(after, "_") || namesVertices(after) || after == "nodeid") {
				add(u, names[1]+after, partNames, after)
			}
		}
		if m := numbered.FindStringSubmatch(key); m != nil && nextMark[m[2]+m[4]] != "" {
			add(u, m[1]+m[3]+nextMark[m[2]+m[4]], numberedNames, m[1]+m[3])
		}
	}
	return pairs[:min(len(pairs), 20)]
}

// isEdgeHeader reports whether a line is surely a header, wherever it stands.
func isEdgeHeader(keys []string) bool {
	// A title may say "from Oslo, to Bergen", and a row may join u to v: neither has a number in a header's place.
	if slices.ContainsFunc(keys, func(key string) bool { return key != "" && strings.Trim(key, "0123456789_") == "" }) {
		return false
	}
	hasWeight := slices.ContainsFunc(keys, func(key string) bool { return len(key) > 1 && weightRank(key) >= 0 })
	return slices.ContainsFunc(namedPairs(keys), func(p pair) bool { return p.rank != numberedNames || hasWeight })
}

// anEnd is why a column of ends is no weight.
const anEnd = "an end"

// chooseEnds takes the columns that the options ask for, or else those that
// are named like ends, or else the only two that can be meant.
func (t *table) chooseEnds() (u, v int, err error) {
	if asked := t.file.Options.Ends; asked != nil {
		var columns [2]int
		for i, name := range asked {
			a, err := t.find(name)
			if err != nil {
				return 0, 0, fmt.Errorf("%s: in ends, %w", t.file.name, err)
			}
			columns[i] = a.position - 1
		}
		if columns[0] == columns[1] {
			return 0, 0, fmt.Errorf("%s: both ends name column %d", t.file.name, columns[0]+1)
		}
		return columns[0], columns[1], nil
	}
	pairs := t.likelyPairs()
	if len(pairs) == 0 {
		return t.onlyPossibleEnds()
	}
	for _, other := range pairs[1:] {
		if first := pairs[0]; !t.sameEdges(first, other) && (first.rank == wholeNames || other.rank == wholeNames || first.about != other.about) {
			return 0, 0, t.askForEnds("cannot tell which columns hold the ends", first, other)
		}
	}
	return pairs[0].u, pairs[0].v, nil
}

// likelyPairs returns the pairs whose names are the surest.
func (t *table) likelyPairs() []pair {
	keys := make([]string, len(t.attributes))
	for i, a := range t.attributes {
		keys[i] = a.key
	}
	pairs := namedPairs(keys)
	isWeak := func(p pair) bool { return keys[p.u] == "start" }
	for _, isWorse := range []func(pair) bool{
		func(p pair) bool { return t.all(p.u, isYearOrDate) && t.all(p.v, isYearOrDate) },
		func(p pair) bool { return t.any(p.u, hasFraction) && t.any(p.v, hasFraction) },
		func(p pair) bool {
			return slices.ContainsFunc(pairs, func(q pair) bool { return q.rank == wholeNames && !isWeak(q) }) && (p.rank != wholeNames || isWeak(p))
		},
		func(p pair) bool { return p.about != "" && !slices.ContainsFunc(pairs, isWeak) },
	} {
		if better := slices.DeleteFunc(slices.Clone(pairs), isWorse); len(better) > 0 {
			pairs = better
		}
	}
	if len(pairs) == 0 {
		for _, names := range wordyEndNames {
			if u, v := slices.Index(keys, names[0]), slices.Index(keys, names[1]); u >= 0 && v >= 0 {
				return []pair{{u: u, v: v}}
			}
		}
	}
	return pairs
}

var (
	isYearOrDate = regexp.MustCompile(`^(1[89]|20)\d\d($|[-/]\d\d)`).MatchString
	hasFraction  = regexp.MustCompile(`^-?\d+[.,]\d*[1-9]\d*$`).MatchString
)

func (t *table) sameEdges(p, q pair) bool {
	return !slices.ContainsFunc(t.sample, func(r row) bool {
		a, b, c, d := looseName(r.fields[p.u]), looseName(r.fields[p.v]), looseName(r.fields[q.u]), looseName(r.fields[q.v])
		return min(a, b) != min(c, d) || max(a, b) != max(c, d)
	})
}

// onlyPossibleEnds is for a table whose header, if it has one, names no ends.
func (t *table) onlyPossibleEnds() (u, v int, err error) {
	used, _, _ := t.asked()
	var filled, possible, ofText []int
	for i, a := range t.attributes {
		if a.title == "" && (t.hasHeader && i == 0 && len(t.attributes) > 2 || !t.any(i, func(field string) bool { return field != "" })) {
			continue // row names, or padding
		}
		if t.file.Options.Directed && i >= 2 && t.all(i, isWayWord) {
			continue
		}
		filled = append(filled, i)
		numeric := t.isNumeric(i)
		if slices.Contains(used, a) || t.hasHeader && namesRows(a.key) || numeric && (hasAny(a.key, measureWords) || hasAny(a.key, timeWords) ||
			isCoordinate(a.key) && len(t.attributes) > 3) {
			continue
		}
		if possible = append(possible, i); !numeric {
			ofText = append(ofText, i)
		}
	}
	switch {
	case len(possible) == 2:
		return possible[0], possible[1], nil
	case len(ofText) == 2 && (len(filled) == 3 && ofText[1] == filled[1] || t.shareNames(ofText[0], ofText[1]) && (t.hasHeader || len(filled) == 3)):
		return ofText[0], ofText[1], nil
	case len(ofText) == 2 && len(possible) == 3 && len(filled) == 3 && ofText[0] == filled[1]:
		return ofText[0], ofText[1], nil
	case len(possible) == 3 && len(filled) == 3 && (t.isNumeric(filled[2]) || t.file.Options.Weight == NoWeight || t.file.Options.Weight == ZeroWeight),
		len(possible) > 2 && !t.hasHeader && t.file.Options.Weight != "" && possible[1] == filled[1]:
		return possible[0], possible[1], nil
	case len(possible) == 1 && len(filled) == 3 && possible[0] == filled[1] && t.shareNames(filled[0], filled[1]): // such as id and parent
		return filled[0], filled[1], nil
	case len(filled) < 2 || len(filled) == 2 && len(possible) < 2:
		return 0, 0, t.file.errorAt(t.headerLine, "the header needs a column for each end of an edge: name them from and to")
	}
	if len(possible) < 3 {
		possible = filled
	}
	question := fmt.Sprintf("cannot tell which of %d columns hold the ends", len(filled))
	if !t.hasHeader && t.csv.IsSpaced() {
		question += " (a name with a space needs quotes)"
	}
	if !t.hasHeader && len(ofText) == 3 && len(filled) == 3 {
		question += ` (for Cytoscape's SIF, give format = "sif")`
	}
	return 0, 0, t.askForEnds(question, pair{u: possible[0], v: possible[1]}, pair{u: possible[1], v: possible[2]})
}

// shareNames reports whether a field of one column is in the other too.
func (t *table) shareNames(u, v int) bool {
	names := map[string]bool{}
	for _, r := range t.sample {
		names[r.fields[u]] = true
	}
	return t.any(v, func(field string) bool { return field != "" && names[field] })
}

func (t *table) askForEnds(question string, p, q pair) error {
	show := func(p pair) string {
		example := t.sample[0].fields
		return fmt.Sprintf("ends = [%s, %s] to join %s and %s", t.argument(t.attributes[p.u]), t.argument(t.attributes[p.v]),
			textfile.Quote(example[p.u]), textfile.Quote(example[p.v]))
	}
	return t.file.errorAt(t.headerLine, "%s: give, for instance, %s, or %s (on the command line, --ends)", question, show(p), show(q))
}
