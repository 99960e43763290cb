// Package pipeline declares every stage once, joins stages into pipelines, and
// takes an instance through one.
package pipeline

import (
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/command"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/reduce"
)

// Kind is the place of a stage in a pipeline.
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
	// Serves lists problems on which the stage has a meaning, and a problem's definition may add itself. Nil means all.
	Serves []problem.Kind

	evolves bool // its trees may change between releases, so the solver's source is part of its key
	users   bool // a user wrote it, so it may depend on more than its arguments
	pure    bool // a user wrote it, but it is known not to
	seeded  bool // it draws on the seed itself, not through the kit
	costly  bool // its trees are kept rather than built again
	anytime bool // interrupted, it still gives a tree
	ownTime bool // it follows the builder, and works for as long as its argument time says
	direct  bool // it joins points without a graph of candidates
	cheap   bool // its scores are made again rather than held

	check func(signature.Args) error // finds mistakes that the parameters' types do not

	function *function        // if it is a user's
	command  *command.Command // of a call of command, once that is bound
	local    string           // why it cannot go to a cluster, if it cannot

	// A stage has the one of these that its kind calls for.
	score   func(*trial, signature.Args) (Scores, error)
	weigh   func(*trial, signature.Args) (*graph.Graph, error)
	reduce  func(*trial, signature.Args) (*reduce.Reduction, error)
	tree    func(*trial, signature.Args) (graph.Tree, error)
	measure func(*trial, signature.Args) (float64, error)
}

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

func (s *Spec) serves(kind problem.Kind) bool {
	return s.Serves == nil || slices.Contains(s.Serves, kind) || slices.Contains(kind.Definition().Stages, s.Name)
}
