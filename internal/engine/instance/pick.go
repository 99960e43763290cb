package instance

import (
	"errors"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Pick is a draw of terminals, which replace an instance's own.
type Pick struct {
	Count int
	Seed  int64
}

// Picked returns the entry of e's graph with other terminals. If quiet, it leaves the file's notes to another entry.
func Picked(e Entry, pick Pick, quiet bool) (Entry, error) {
	name := fmt.Sprintf("%s-t%d-s%d", e.Name, pick.Count, pick.Seed)
	if e.instance != nil {
		n, err := pick.apply(e.instance.network(), e.Name)
		if err != nil {
			return Entry{}, err
		}
		return InMemory(newChanged(e.Set, name, n)), nil
	}
	if e.source.Constraints != nil {
		return Entry{}, errors.New("pick_terminals comes before " + constrainingVerbs)
	}
	e.Name, e.source.Pick, e.source.Optima = name, &pick, nil
	e.source.Quiet = e.source.Quiet || quiet
	return e, nil
}

func (p Pick) apply(n *format.Content, name string) (*format.Content, error) {
	kind := problem.OrSteiner(n.Problem, n.Graph).Kind()
	if kind.Lacking(problem.AnyTerminals) != "" {
		return nil, fmt.Errorf("cannot pick terminals in %s, which has %s: pick_terminals is for the plain problem, arcs and vertex costs, and comes before %s", name, kind.Title(), constrainingVerbs)
	}
	component, fixed, where := pickable(n)
	if p.Count > len(component) {
		return nil, fmt.Errorf("cannot pick %s in %s, %s %s", words.Count(p.Count, "terminal"), name, where, words.Count(len(component), "node"))
	}
	// The start of a shuffle, so that for one seed a larger count keeps the terminals of a smaller one.
	source := random.New(random.Hash(uint64(p.Seed)))
	for i := fixed; i < p.Count; i++ {
		j := source.Between(i, len(component)-1)
		component[i], component[j] = component[j], component[i]
	}
	rules := n.Rules().Rules
	var err error
	if rules.Graph, err = n.Graph.WithTerminals(component[:p.Count]); err != nil {
		return nil, err
	}
	picked := n.WithRules(rules)
	picked.Terminals, picked.Lacks = p.Count, nil
	return picked, nil
}
