// Package pipeline declares every stage once, joins stages into pipelines, and
// takes an instance through one.
package pipeline

import (
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/command"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Kind is the heading that a stage is listed under. Centralities and metrics are arguments of other stages.
type Kind int

// The kinds of stages.
const (
	Centrality Kind = iota
	Weighting
	Reduction
	Builder
	AfterTree
	Metric
)

// Spec is the one declaration of a stage.
type Spec struct {
	signature.Signature
	Kind Kind
	// Identity is part of the key of stored rows, and changes whenever the stage's output may:
	// a version, or a hash of the source. Without one, the stage's rows are not stored.
	Identity string

	needs, changes part
	traits         problem.Trait // those that a problem must have for the stage to have a meaning

	evolves bool // its trees may change between releases, so the solver's source is part of its key
	users   bool // a user wrote it, so it may depend on more than its arguments
	pure    bool // a user wrote it, but it is known not to
	seeded  bool // it draws on the seed itself, not through the kit
	costly  bool // its trees are kept rather than built again
	anytime bool // interrupted, it still gives a tree
	ownTime bool // it follows the builder, and works for as long as its argument time says
	cheap   bool // its scores are made again rather than held

	check func(signature.Args) error // finds mistakes that the parameters' types do not

	function *function        // if it is a user's
	command  *command.Command // of a call of command, once that is bound
	local    string           // why it cannot go to a cluster, if it cannot

	// A centrality has score, a metric has measure, and every other stage has run.
	run     func(*trial, *state, signature.Args) error
	score   func(*trial, *state, signature.Args) (Scores, error)
	measure func(*trial, problem.Network, graph.Tree, signature.Args) (float64, error)
}

// builds reports whether the stage makes a tree from nothing.
func (s *Spec) builds() bool { return s.changes&theTree != 0 && s.needs&theTree == 0 }

var builtin []*Spec

// The list is made here because some stages look others up.
func init() {
	builtin = slices.Concat(centralities(), beforeTree(), builders(), []*Spec{commandStage()}, afterTree(), measuring())
}

// Builtin returns the built-in stages, in the order of the reference page.
func Builtin() []*Spec { return builtin }

// Lookup returns the built-in stage of that name, or nil.
func Lookup(name string) *Spec {
	if i := slices.IndexFunc(builtin, func(s *Spec) bool { return s.Name == name }); i >= 0 {
		return builtin[i]
	}
	return nil
}

// Names returns the names of the built-in stages of the given kinds.
func Names(kinds ...Kind) []string {
	var names []string
	for _, spec := range builtin {
		if slices.Contains(kinds, spec.Kind) {
			names = append(names, spec.Name)
		}
	}
	return names
}

func declare(name, help string, params ...signature.Param) signature.Signature {
	return signature.Signature{Name: name, Help: help, Params: params}
}
