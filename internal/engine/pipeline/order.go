package pipeline

import (
	"cmp"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// checkOrder follows the parts of the state through m, and returns an error where a stage lacks one that it needs, or would
// throw away what an earlier one made. Without data in front, m may be any part of a method.
func (m Method) checkOrder(afterData bool) error {
	if len(m.calls) > MaxStages {
		return fmt.Errorf("this pipeline is too long: the limit is %d stages", MaxStages)
	}
	var hasWeights, hasTree *Spec // the first stages that show it
	for i, c := range m.calls {
		spec := c.Spec
		switch needs, changes := spec.needs, spec.changes; {
		case needs&theTree != 0 && hasTree == nil && (afterData || i > 0):
			return fmt.Errorf("%s needs a tree: put sph, dnh or adh before it", spec.Name)
		case spec.builds() && hasTree != nil:
			return fmt.Errorf("%s builds a tree, but there is one already at %s: to compare builders, list them, as in [dnh, sph]", spec.Name, hasTree.Name)
		case changes&(theProblem|theWeights) != 0 && hasTree != nil:
			return fmt.Errorf("%s acts before a tree is built: put it before %s", spec.Name, hasTree.Name)
		case changes&theWeights != 0 && hasWeights != nil:
			return fmt.Errorf("%s would replace the weights from %s: to compare them, list them", spec.Name, hasWeights.Name)
		case changes&theWeights != 0:
			hasWeights = spec
		case (needs|changes)&theTree != 0:
			hasTree = cmp.Or(hasTree, spec)
		}
	}
	return m.checkMetrics()
}

// CheckServes returns an error if a stage of m has no meaning for a problem, and names stages that have.
func (m Method) CheckServes(kind problem.Kind) error {
	spec := m.find(func(s *Spec) bool { return kind.Lacking(s.traits) != "" })
	if spec == nil {
		return nil
	}
	var others []string
	for _, other := range builtin {
		if other.Kind == spec.Kind && other.Identity != "" && other.changes != theColumns && kind.Lacking(other.traits) == "" {
			others = append(others, other.Name)
		}
	}
	instead := "in its place, " + words.List(others) + " have one"
	if len(others) < 2 {
		instead = "leave it out, or use search or exact"
	}
	return fmt.Errorf("%s has no meaning for %s: %s", spec.Name, kind.Lacking(spec.traits).Title(), instead)
}

// CheckServes is Method.CheckServes for every method.
func (p Pipeline) CheckServes(kind problem.Kind) error {
	for _, m := range p.methods {
		if err := m.CheckServes(kind); err != nil {
			return err
		}
	}
	return nil
}
