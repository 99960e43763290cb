package problem

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
)

// Kind names a problem, as the column problem does. That of a problem with several rules has their names in alphabetical order, joined by +.
type Kind string

// The plain problem, and the names of the rules.
const (
	Steiner           Kind = "steiner"
	Directed          Kind = "directed"
	NodeWeighted      Kind = "node_weighted"
	Prize             Kind = "prize"
	ConnectedSubgraph Kind = "connected_subgraph"
	Group             Kind = "group"
	Forest            Kind = "forest"
	Hop               Kind = "hop"
	Terminal          Kind = "terminal"
	RequiredEdges     Kind = "required_edges"
	Rectilinear       Kind = "rectilinear"
	Euclidean         Kind = "euclidean"
)

// Trait is something that a stage, a verb or a table may need of a problem.
type Trait uint8

// The traits. A problem has those that all its rules have.
const (
	// OnlyTerminals: the solutions are the trees that join the terminals, and each costs its weight.
	OnlyTerminals Trait = 1 << iota
	// OnlyPrizes: likewise, but for prizes.
	OnlyPrizes
	// AnySpanningTree: any other tree on a solution's vertices is a solution too, and differs in cost by its weight.
	AnySpanningTree
	// OwnGraph: the solutions are in the instance's own graph.
	OwnGraph
	// Combines: further rules can be added.
	Combines
	// AnyTerminals: the rule still makes sense if other vertices become the terminals.
	AnyTerminals
	// PathsCostWeight: terminals are joined by undirected paths in the own graph, which cost their weight.
	PathsCostWeight
	// InSteinLib: SteinLib's table of optima is for this problem.
	InSteinLib
)

type definition struct {
	title  string // follows "no meaning for" in an error
	traits Trait
}

var definitions = map[Kind]definition{
	Steiner:           {"the plain Steiner problem", OnlyTerminals | OnlyPrizes | AnySpanningTree | OwnGraph | Combines | AnyTerminals | PathsCostWeight | InSteinLib},
	Directed:          {"a directed graph", OwnGraph | Combines | AnyTerminals},
	NodeWeighted:      {"vertex costs", AnySpanningTree | OwnGraph | Combines | AnyTerminals},
	Prize:             {"prizes", OnlyPrizes | AnySpanningTree | OwnGraph | Combines | PathsCostWeight},
	ConnectedSubgraph: {"a connected subgraph", AnySpanningTree | OwnGraph | Combines},
	Group:             {"groups", AnySpanningTree | OwnGraph | Combines},
	Forest:            {"a forest", OwnGraph | Combines},
	Hop:               {"a hop limit", OwnGraph | Combines | PathsCostWeight},
	Terminal:          {"terminals as leaves", OwnGraph | PathsCostWeight},
	RequiredEdges:     {"required edges", OwnGraph | Combines},
	Rectilinear:       {"points in the plane", OnlyTerminals | AnySpanningTree | InSteinLib},
	Euclidean:         {"points in the plane", OnlyTerminals | AnySpanningTree},
}

// apart are the pairs of rules that each combine with others, but not together.
var apart = [][2]Kind{{RequiredEdges, Directed}, {RequiredEdges, Hop}}

// rules yields the kinds that k is made of. The empty kind is the plain one.
func (k Kind) rules() iter.Seq[Kind] {
	return func(yield func(Kind) bool) {
		for name := range strings.SplitSeq(string(cmp.Or(k, Steiner)), "+") {
			if !yield(Kind(name)) {
				return
			}
		}
	}
}

// Has reports whether a rule is one of k's.
func (k Kind) Has(rule Kind) bool {
	for own := range k.rules() {
		if own == rule {
			return true
		}
	}
	return false
}

// Known reports whether this release knows all of k's rules.
func (k Kind) Known() bool {
	return k != "" && !slices.ContainsFunc(slices.Collect(k.rules()), func(rule Kind) bool { return definitions[rule].title == "" })
}

// Lacking returns the first of k's rules that lacks one of the traits, or "" if k has them all.
func (k Kind) Lacking(traits Trait) Kind {
	for rule := range k.rules() {
		if definitions[rule].traits&traits != traits {
			return rule
		}
	}
	return ""
}

// Title is k in a sentence.
func (k Kind) Title() string {
	var titles []string
	for rule := range k.rules() {
		titles = append(titles, cmp.Or(definitions[rule].title, "the "+string(rule)+" problem"))
	}
	return words.List(titles)
}

// With returns the kind of a problem that has one more rule, or an error that names the two if they cannot be combined.
func (k Kind) With(rule Kind) (Kind, error) {
	both := k + "+" + rule
	clash := slices.ContainsFunc(apart, func(pair [2]Kind) bool { return both.Has(pair[0]) && both.Has(pair[1]) })
	if k.UnlessPlain() == "" {
		return rule, nil
	} else if k.Has(rule) {
		return k, fmt.Errorf("the problem has %s already", rule.Title())
	} else if clash || k.Lacking(Combines) != "" || rule.Lacking(Combines) != "" {
		return k, fmt.Errorf("%s cannot be combined with %s", rule.Title(), k.Title())
	}
	names := strings.Split(string(both), "+")
	slices.Sort(names)
	return Kind(strings.Join(names, "+")), nil
}

// UnlessPlain returns k as rows have it: empty for the plain problem.
func (k Kind) UnlessPlain() string {
	if k == Steiner {
		return ""
	}
	return string(k)
}
