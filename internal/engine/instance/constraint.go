package instance

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// Constraint adds a rule to an instance after it is read. As JSON it goes to other processes.
type Constraint struct {
	Kind problem.Kind
	// Of a hop limit. The root is a label, and by default the instance's root or first terminal.
	Hops int    `json:",omitempty"`
	Root string `json:",omitempty"`
	// Of a forest.
	Roots    []string `json:",omitempty"`
	TreeCost float64  `json:",omitempty"`
	// The ends of required edges.
	From, To []string `json:",omitempty"`
}

const constrainingVerbs = "forest, require_edges, hop_limit or terminals_as_leaves"

// constraints add their rule to those of a network.
var constraints = map[problem.Kind]func(Constraint, *format.Content, *steiner.Problem) error{
	problem.Hop:           Constraint.limitHops,
	problem.Forest:        Constraint.allowForest,
	problem.RequiredEdges: Constraint.requireEdges,
	problem.Terminal: func(_ Constraint, _ *format.Content, p *steiner.Problem) error {
		p.Leaves = true
		return nil
	},
}

func (c Constraint) limitHops(n *format.Content, p *steiner.Problem) (err error) {
	root := n.Root
	if p.Hops = c.Hops; c.Root != "" {
		v, err := n.Labels.Finder(n.Graph.NumVertices()).Find(c.Root)
		if root = &v; err != nil {
			return fmt.Errorf("the root: %w", err)
		}
	}
	switch {
	case p.Forest != nil && c.Root != "":
		return errRootInForest
	case root == nil:
	case p.Graph.Directed() && n.Root != nil && *root != *n.Root:
		return fmt.Errorf("the hops of a directed tree count from its root, %s: give another root to load", n.Labels.Of(*n.Root))
	default:
		*p, err = p.Rooted(*root)
	}
	return err
}

var errRootInForest = errors.New("the hops of a forest count from its roots, so hop_limit takes no root of its own")

func (c Constraint) allowForest(n *format.Content, p *steiner.Problem) error {
	roots, err := n.Labels.Finder(n.Graph.NumVertices()).FindAll(c.Roots)
	if err != nil {
		return fmt.Errorf("in the roots, %w", err)
	}
	p.Forest = &steiner.Forest{Roots: roots, TreeCost: c.TreeCost}
	return nil
}

func (c Constraint) requireEdges(n *format.Content, p *steiner.Problem) error {
	ends, err := n.Labels.Finder(n.Graph.NumVertices()).FindAll(slices.Concat(c.From, c.To))
	if err != nil {
		return fmt.Errorf("in the required edges, %w", err)
	}
	edges := make([][2]int, len(c.From))
	for i := range edges {
		edges[i] = [2]int{ends[i], ends[len(edges)+i]}
		if n.Graph.EdgeBetween(edges[i][0], edges[i][1]) < 0 {
			return fmt.Errorf("there is no edge %s-%s to require", c.From[i], c.To[i])
		}
	}
	*p, err = p.WithRequiredEdges(edges)
	return err
}

// CheckConstraints refuses those that combine in no instance, whatever their kinds allow.
func CheckConstraints(all ...Constraint) error {
	hops := slices.IndexFunc(all, func(c Constraint) bool { return c.Kind == problem.Hop })
	forest := slices.IndexFunc(all, func(c Constraint) bool { return c.Kind == problem.Forest })
	required := slices.ContainsFunc(all, func(c Constraint) bool { return c.Kind == problem.RequiredEdges })
	switch {
	case required && forest >= 0 && len(all[forest].Roots) > 0:
		return errors.New("required edges cannot be combined with a forest that has roots")
	case hops < 0 || forest < 0:
		return nil
	case len(all[forest].Roots) == 0:
		return errors.New("a hop limit cannot be combined with a forest that has no roots")
	case all[hops].Root != "":
		return errRootInForest
	}
	return nil
}

// Constrained returns the entry of e under one more constraint. If quiet, it leaves the file's notes to another entry.
func Constrained(e Entry, c Constraint, quiet bool) (Entry, error) {
	all := append(slices.Clip(e.source.Constraints), c)
	kind, _ := KindOf(e)
	_, err := kind.With(c.Kind)
	if err = cmp.Or(err, CheckConstraints(all...)); err != nil {
		return Entry{}, fmt.Errorf("%s: %w", e.Name, err)
	}
	if e.instance != nil {
		n, err := c.apply(e.instance.network(), e.Name)
		if err != nil {
			return Entry{}, err
		}
		e = InMemory(newChanged(e.Set, e.Name, n))
	}
	e.source.Constraints, e.source.Optima, e.source.Quiet = all, nil, e.source.Quiet || quiet
	return e, nil
}

func newChanged(set, name string, n *format.Content) *Instance {
	in := New(set, name, n)
	in.remark = format.ChangedRemark
	return in
}

func (c Constraint) apply(n *format.Content, name string) (*format.Content, error) {
	if _, err := problem.OrSteiner(n.Problem, n.Graph).Kind().With(c.Kind); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	} else if n.Lacks != nil {
		return nil, n.Lacks
	}
	add, known := constraints[c.Kind]
	if !known {
		return nil, fmt.Errorf("%s: %s is no constraint", name, c.Kind.Title())
	}
	rules := n.Rules().Rules
	if err := add(c, n, &rules); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return n.WithRules(rules), nil
}

// Qualifier is what tells instances of one name apart in a sentence, such as " (4 hops)".
func Qualifier(kind problem.Kind, hops int) string {
	var parts []string
	for rule := range strings.SplitSeq(kind.UnlessPlain(), "+") {
		switch rule := problem.Kind(rule); {
		case rule == problem.Terminal:
			parts = append(parts, rule.Title())
		case rule != "" && (rule != problem.Hop || hops == 0):
			parts = append(parts, string(rule))
		}
	}
	text := strings.Join(parts, "+")
	if hops > 0 {
		text = strings.TrimPrefix(text+", "+words.Count(hops, "hop"), ", ")
	}
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

// SavedName tells apart the files of the problems that one instance was made into.
func SavedName(e Entry) string {
	s := e.source
	switch kind, hops := KindOf(e); {
	case hops > 0:
		return e.Name + "-" + strings.Replace(string(kind), string(problem.Hop), fmt.Sprint(problem.Hop, hops), 1)
	case s.Constraints != nil || s.Metric != "" || s.Directed || s.VertexCosts != "" || s.Groups != "" || e.instance != nil && kind != problem.Steiner:
		return e.Name + "-" + string(kind)
	}
	return e.Name
}
