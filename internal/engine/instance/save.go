package instance

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/atomicfile"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// WriteSolution writes a tree in PACE's form: VALUE and its cost, then the two ends of each edge.
func (in *Instance) WriteSolution(w io.Writer, tree graph.Tree) error {
	if err := in.check(tree); err != nil {
		return err
	}
	return format.WriteSolution(w, in.network(), slices.Sorted(slices.Values(tree)))
}

// ReadSolution reads a tree in PACE's form or as CSV. It fails unless that is
// a Steiner tree of the instance at the cost that it claims. The name is for errors.
func (in *Instance) ReadSolution(r io.Reader, name string) (graph.Tree, error) {
	held, tree, err := ReadSolution(in, r, name)
	switch {
	case err != nil:
	case held.Graph != in.Graph:
		return nil, fmt.Errorf("%s is a valid tree, but its Steiner points are no vertices of %s, so its edges have no numbers", name, in.Name)
	case rounding.Below(Cost(in, tree), Cost(held, tree)):
		return nil, fmt.Errorf("%s is a valid solution, but its edges alone stand for another, in which the lone vertices cost less or have a larger prize", name)
	}
	return tree, err
}

// ReadSolution is the method of that name for points too. It returns what Holding does,
// in an instance whose Cost and Check count the solution's own lone vertices.
func ReadSolution(in *Instance, r io.Reader, name string) (*Instance, graph.Tree, error) {
	if err := in.incomplete(); err != nil {
		return nil, nil, err
	}
	var terminals []string
	for _, t := range in.Graph.Terminals() {
		terminals = append(terminals, in.Label(t))
	}
	text, err := textfile.New(context.Background(), r, name, terminals...)
	if err != nil {
		return nil, nil, err
	}
	s, err := in.network().ReadSolution(text, name)
	if err != nil {
		return nil, nil, err
	}
	held := *in.withGraph(s.Graph)
	held.lone = s.Lone
	return &held, s.Tree, nil
}

func (in *Instance) check(tree graph.Tree) error {
	if err := Check(in, tree); err != nil {
		return fmt.Errorf("not a Steiner tree of %s: %w", in.Name, err)
	}
	return nil
}

// SaveTree writes a tree in the format of the path's extension, such as PACE's
// form (.sol), Graphviz (.dot) or an edge list (.csv).
func (in *Instance) SaveTree(path string, tree graph.Tree) error {
	write, err := format.TreeWriter(path)
	if err := cmp.Or(in.check(tree), err); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, in.network(), slices.Sorted(slices.Values(tree))) })
}

// Save writes the instance in the format of the path's extension, such as STP (.stp),
// Graphviz (.dot) or an edge list (.csv). A further .gz packs the file.
func (in *Instance) Save(path string) error {
	write, err := in.network().InstanceWriter(path)
	if err != nil {
		return err
	}
	edges := make([]int, in.Graph.NumEdges())
	for e := range edges {
		edges[e] = e
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, in.network(), edges) })
}

// WriteSTP writes an instance in SteinLib's format.
func WriteSTP(w io.Writer, in *Instance) error { return format.WriteSTP(w, in.network(), nil) }
