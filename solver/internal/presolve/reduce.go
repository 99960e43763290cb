package presolve

import (
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/switches"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Effort says which tests to run, and for how long.
type Effort int

const (
	// Quick runs the tests that look for alternatives to an edge or vertex.
	Quick Effort = iota
	// Node also looks for good trees and runs the bound-based tests, briefly, as suits branch and bound.
	Node
	// Full keeps at all tests for longer.
	Full
	// Extended then goes on with the test that looks at trees of several edges.
	Extended
)

// efforts has, for each Effort, the share of the graph that a test must remove
// to be run again, and the number of dual ascents in a row that may gain little.
var efforts = [...]struct {
	share       float64
	idleAscents int
}{Quick: {0.02, 0}, Node: {0.05, 2}, Full: {0.005, 6}, Extended: {0.005, 6}}

// A test records in an edit what can go.
type test func(*work.Meter, *edit)

// alternativeTests look for alternatives to an edge or a vertex, in this order. Each has a switch of its name.
var alternativeTests = [...]struct {
	name   string
	serves func(model.Model) bool
	run    test
}{
	{"merge prizes", hasSymmetricPrizes, mergePrizes},
	{"near prizes", hasSymmetricPrizes, requireNearPrizes},
	{"short edges", model.Model.Symmetric, contractShortEdges},
	{"long edges", model.Model.Symmetric, deleteLongEdges},
	{"free cycles", model.Model.Directed, mergeFreeCycles},
	{"needed arcs", model.Model.Directed, contractArcs},
	{"lone arcs", model.Model.Directed, mergeLoneArcs},
	{"bypass arcs", model.Model.Directed, bypassArcs},
	{"detours", func(model.Model) bool { return true }, deleteEdgesWithDetours},
	{"bypass vertices", model.Model.Symmetric, bypassVertices},
}

func hasSymmetricPrizes(m model.Model) bool { return m.Symmetric() && m.Prizes() != nil }

// The switches of the other tests. The degree tests have none, as they are how an edit is applied.
const freeEdgeTest, boundTest, extendedTest = "free edges", "bounds", "extended"

// Switches returns the names of the tests that can be turned off.
func Switches() []string {
	names := []string{freeEdgeTest, boundTest, extendedTest}
	for _, test := range alternativeTests {
		names = append(names, test.name)
	}
	return names
}

// Reduce runs tests until they remove little or the meter stops.
// The problem is consistent whenever it returns.
func (p *Problem) Reduce(meter *work.Meter, effort Effort) {
	p.pass(meter, func(meter *work.Meter, ed *edit) {
		if p.Model.Symmetric() && switches.On(meter.Context(), freeEdgeTest) {
			contractFreeEdges(meter, ed)
		}
		ed.changed = ed.changed || p.Model == p.original // for the degree tests
	})
	settings := efforts[effort]
	if effort != Node || p.Model.Directed() {
		p.alternatives(meter, settings.share)
	}
	p.ascend(meter, p.deleteByBounds, settings.idleAscents, settings.share)
	if effort == Extended {
		p.ascend(meter, p.deleteByExtension, 2, settings.share)
	}
}

// ascend repeats a test that uses a dual ascent, with the other tests in between. Another root
// gives other reduced costs, so it takes several ascents in a row that gain little to end it.
func (p *Problem) ascend(meter *work.Meter, test test, idleAscents int, share float64) {
	for idle, gained := 0, 0.0; idle < idleAscents && !p.solved && meter.Spend(1); idle++ {
		unrooted := p.isUnrooted()
		if gained += p.pass(meter, test); gained > 0.05 || unrooted && !p.isUnrooted() {
			p.alternatives(meter, share)
			idle, gained = -1, 0
		}
	}
}

func (p *Problem) isUnrooted() bool { return len(p.Model.Terminals()) == 0 || p.Model.FreeRoot }

// alternatives repeats a test while it removes the given share of the graph,
// and tries it again when the others have removed five times that.
func (p *Problem) alternatives(meter *work.Meter, share float64) {
	var dueAt [len(alternativeTests)]float64 // the size at which to run each again
	for i := range dueAt {
		dueAt[i] = p.size()
	}
	for ran := true; ran && !p.solved && meter.Spend(1); {
		ran = false
		for i, test := range alternativeTests {
			if p.size() > dueAt[i] || !test.serves(p.Model) || !switches.On(meter.Context(), test.name) {
				continue
			}
			ran = true
			terminals := len(p.Model.Terminals())
			gain := p.pass(meter, test.run)
			fewerTerminals := terminals > 0 && float64(len(p.Model.Terminals())) <= float64((1-5*share)*float64(terminals))
			if dueAt[i] = p.size(); gain <= share && !fewerTerminals {
				dueAt[i] *= 1 - 5*share
			}
		}
	}
}

// pass runs one test and returns the share of the graph that it removed.
func (p *Problem) pass(meter *work.Meter, test test) float64 {
	if p.solved || !meter.Spend(1) {
		return 0
	}
	ed, before := p.newEdit(), p.size()
	if test(meter, ed); ed.changed && !p.solved && meter.Context().Err() == nil {
		p.apply(meter, ed)
	}
	return 1 - p.size()/before
}

func (p *Problem) size() float64 { return float64(p.Model.NumVertices() + p.Model.NumEdges()) }
