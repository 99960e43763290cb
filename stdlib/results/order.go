package results

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Methods keep the order of their experiment in every selection, since the first is the baseline
// of a comparison. A saved file may lack the rows that would show that order, so it records it.
const methodOrder = "method_order"

// standing is where a method comes in its experiment.
type standing struct {
	place int // from 1
	// earlier has, by column, the place of the first method with this one's value, if a file lacks that method.
	earlier map[string]int
}

// firstPlaces returns the place of the first method that has each text of a column of methods.
func (s *allRows) firstPlaces(c Column) map[string]int {
	places := map[string]int{}
	for _, m := range s.methods {
		at := s.standings[m]
		keepLeast(places, c.Text(&Row{Method: m}), cmp.Or(at.earlier[c.Name], at.place))
	}
	return places
}

func keepLeast(places map[string]int, text string, place int) {
	places[text] = min(cmp.Or(places[text], place), place)
}

// order ranks the texts of a column from 1, by their first appearance in the whole experiment.
func (s *allRows) order(c Column) map[string]int {
	if c.declared.Level != rows.OfMethod {
		return s.firstAppearances(c, s.spans)
	}
	places := maps.Clone(c.places())
	for rank, text := range slices.SortedFunc(maps.Keys(places), func(a, b string) int { return cmp.Or(places[a]-places[b], strings.Compare(a, b)) }) {
		places[text] = rank + 1
	}
	return places
}

func (s *allRows) firstAppearances(c Column, spans []span) map[string]int {
	ranks := map[string]int{}
	for _, in := range spans {
		if c.declared.Level != rows.OfRow {
			in.to = in.from + 1
		}
		for i := in.from; i < in.to; i++ {
			if text := c.Text(&s.rows[i]); ranks[text] == 0 {
				ranks[text] = len(ranks) + 1
			}
		}
	}
	return ranks
}

// selection is the rows that Where, Filter or Best kept, which all their groups list in one order.
type selection struct {
	spans  []span
	orders sync.Map // by the name of a column that is not of methods
}

func (r *Results) selected(spans []span) *Results {
	with := r.with(spans)
	with.selection = &selection{spans: spans}
	return with
}

// orderOf ranks the texts of a column as they would be after Save and Read.
func (r *Results) orderOf(c Column) map[string]int {
	if c.declared.Level == rows.OfMethod || r.selection == nil {
		return c.order()
	}
	ranks, known := r.selection.orders.Load(c.Name)
	if !known {
		ranks, _ = r.selection.orders.LoadOrStore(c.Name, r.all.firstAppearances(c, r.selection.spans))
	}
	return ranks.(map[string]int)
}

// inferStandings merges the orders that the methods have on each instance, as one may lack some of them.
// If those orders disagree, it goes by first appearance.
func (s *allRows) inferStandings() {
	before := make([][]int32, len(s.methods))
	pairs := map[[2]int32]bool{}
	for i := 1; i < len(s.spans); i++ {
		a, b := s.spans[i-1], s.spans[i]
		if pair := [2]int32{a.method, b.method}; a.instance == b.instance && !pairs[pair] {
			pairs[pair], before[b.method] = true, append(before[b.method], a.method)
		}
	}
	s.standings = make(map[*Method]standing, len(s.methods))
	open := make([]bool, len(s.methods))
	var place func(m int32) bool
	place = func(m int32) bool {
		if _, placed := s.standings[s.methods[m]]; placed || open[m] {
			return placed
		}
		open[m] = true
		if slices.ContainsFunc(before[m], func(earlier int32) bool { return !place(earlier) }) {
			return false
		}
		s.standings[s.methods[m]] = standing{place: len(s.standings) + 1}
		return true
	}
	for m := range s.methods {
		if !place(int32(m)) {
			for i, method := range s.methods {
				s.standings[method] = standing{place: i + 1}
			}
			return
		}
	}
}

// experimentName is the same for experiments with the same methods, whose labels and places agree.
func (s *allRows) experimentName() string {
	if s.experiment != "" {
		return s.experiment
	}
	hash := sha256.New()
	for _, m := range s.methods {
		fmt.Fprintf(hash, "%q %q %q %v %q\n", m.Pipeline, m.Heuristic, m.Centrality, m.Alpha, m.Axes)
	}
	return fmt.Sprintf("%.4x", hash.Sum(nil))
}

// formatStandings gives each method text such as "4 of 9f86d081 heuristic=1".
func (r *Results) formatStandings() map[*Method]string {
	methods, experiment := r.methods(), r.all.experimentName()
	texts := map[*Method]string{}
	for _, m := range methods {
		texts[m] = fmt.Sprintf("%d of %s", r.all.standings[m].place, experiment)
	}
	for _, c := range r.columns {
		if c.declared.Level != rows.OfMethod || c.Numeric {
			continue
		}
		seen, earlier := map[string]bool{}, map[string]string{}
		for _, m := range methods {
			text := c.Text(&Row{Method: m})
			if place := c.places()[text]; !seen[text] && place != r.all.standings[m].place {
				earlier[text] = fmt.Sprintf(" %s=%d", url.QueryEscape(c.Name), place)
			}
			seen[text], texts[m] = true, texts[m]+earlier[text]
		}
	}
	return texts
}

// parseStanding gives no experiment for text that formatStandings did not write.
func parseStanding(text string) (at standing, experiment string) {
	words := strings.Fields(text)
	if len(words) < 3 || words[1] != "of" {
		return standing{}, ""
	}
	var err error
	if at.place, err = strconv.Atoi(words[0]); err != nil || at.place < 1 {
		return standing{}, ""
	}
	for _, word := range words[3:] {
		escaped, number, _ := strings.Cut(word, "=")
		column, err1 := url.QueryUnescape(escaped)
		place, err2 := strconv.Atoi(number)
		if err1 != nil || err2 != nil || place < 1 {
			return standing{}, ""
		}
		if at.earlier == nil {
			at.earlier = map[string]int{}
		}
		at.earlier[column] = place
	}
	return at, words[2]
}
