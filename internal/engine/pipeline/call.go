package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
)

// Call is a stage with one value for each parameter.
type Call struct {
	Spec *Spec
	Args signature.Args
}

// String returns the call as source text, less the arguments that are at their default.
func (c Call) String() string { return c.text(nil) }

// Describe implements value.Value.
func (c Call) Describe() string {
	switch c.Spec.Kind {
	case Centrality:
		return "the centrality " + c.String()
	case Metric:
		return "the metric " + c.String()
	}
	return "the stage " + c.String()
}

// text writes required arguments by position and others by name, and leaves out the hidden ones.
func (c Call) text(hidden []string) string {
	var args []string
	named := false
	for _, p := range c.Spec.Params {
		v := c.Args.Value(p.Name)
		if v == nil || slices.Contains(hidden, p.Name) || p.Default != nil && v.String() == p.Default.String() {
			named = true
			continue
		}
		text := v.String()
		if inner, ok := v.(Call); ok {
			text = inner.text(hidden)
		}
		if named = named || !p.Required; named {
			text = p.Name + " = " + text
		}
		args = append(args, text)
	}
	if args == nil {
		return c.Spec.Name
	}
	return c.Spec.Name + "(" + strings.Join(args, ", ") + ")"
}

// key is the call with every argument and version spelled out, for stored results.
func (c Call) key() string {
	key := c.Spec.Name + "@" + c.Spec.Identity
	if f := c.Spec.function; c.Spec.Identity == "" && f != nil && f.program != nil {
		key += f.program.Identity // by which a later run knows a cluster's unfinished work
	} else if c.Spec.Identity == "" {
		key += fmt.Sprintf("%p", c.Spec) // two functions may have had the same name
	}
	if c.Spec.evolves {
		key += "+" + compiled.SolverDigest()
	}
	for _, arg := range c.Args {
		if inner, ok := arg.Value.(Call); ok {
			key += "(" + inner.key() + ")"
		} else {
			key += "(" + arg.Name + "=" + arg.Value.String() + ")"
		}
	}
	return key
}

// uses reports whether the stage, or a centrality or metric among its arguments, passes the test.
func (c Call) uses(test func(*Spec) bool) bool {
	return test(c.Spec) || slices.ContainsFunc(c.Args, func(arg signature.Arg) bool {
		inner, ok := arg.Value.(Call)
		return ok && inner.uses(test)
	})
}

func isSeeded(s *Spec) bool { return s.seeded }

func (c Call) depth() int {
	depth := 1
	for _, arg := range c.Args {
		if inner, ok := arg.Value.(Call); ok {
			depth = max(depth, 1+inner.depth())
		}
	}
	return depth
}
