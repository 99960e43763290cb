// Package instance holds what is solved: a problem, its names and its known bounds, and where it is read from.
package instance

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Instance is a Steiner tree problem with its name and what is known of its optimum.
type Instance struct {
	Set, Name string
	Graph     *graph.Graph
	// Nodes, Edges and Terminals are counted as in the file, with any loops and repeats.
	Nodes, Edges, Terminals int
	// BestKnown is the published optimum or upper bound, or NaN.
	BestKnown float64
	// Proven says that BestKnown is the optimum.
	Proven bool
	// LowerBound is the published lower bound, or NaN.
	LowerBound float64
	// Checksum is the SHA-256, in hex, of the edges, terminals and coordinates.
	// It is the same however the file was spelled.
	Checksum string

	problem   problem.Problem // nil for the plain one
	labels    format.Labels
	geography format.Geography
	lacks     error  // it has no terminals yet
	remark    string // where a generated instance came from

	decomposition []byte
	root          *int           // as format.Content has it
	lone          []int          // of the solution that it was returned with, or nil
	scores        *optima.Record // as a table has them, if BestKnown was worked out from them
	rounding      float64        // of BestKnown, that comes of their last digit
}

// New makes an instance of what a file held.
func New(set, name string, p *format.Content) *Instance {
	in := &Instance{
		Set: set, Name: name, Graph: p.Graph, problem: p.Problem, labels: p.Labels, geography: p.Geography, lacks: p.Lacks, decomposition: p.Decomposition, root: p.Root,
		Nodes: p.Graph.NumVertices(), Edges: p.Edges, Terminals: p.Terminals,
		BestKnown: math.NaN(), LowerBound: math.NaN(),
	}
	hash := sha256.New()
	ProblemOf(in).Hash(hash)
	in.Checksum = hex.EncodeToString(hash.Sum(nil))
	return in
}

// Label returns the number or name that the file gives to vertex v.
func (in *Instance) Label(v int) string { return in.labels.Of(v) }

// Joinable returns an error that names the terminals which no tree can reach, or says that none were given.
func (in *Instance) Joinable() error {
	if err := in.incomplete(); err != nil {
		return err
	}
	if err := ProblemOf(in).Infeasible(in.Label); err != nil {
		return fmt.Errorf("%s has no Steiner tree: %w", in.Name, err)
	}
	return nil
}

// incomplete says what the instance lacks to be a problem: terminals, or a root.
func (in *Instance) incomplete() error {
	if in.lacks != nil {
		return in.lacks
	}
	if err := in.rules().Rules.Validate(); err != nil {
		return fmt.Errorf("%s: %w", in.Name, err)
	}
	return nil
}

func (in *Instance) rules() problem.Network { return problem.NetworkIn(in.problem, in.Graph) }

// ProblemOf returns what is asked of an instance's trees. It is no method, since scripts see those.
func ProblemOf(in *Instance) problem.Problem { return problem.OrSteiner(in.problem, in.Graph) }

// Decomposition returns the lines of the tree decomposition in an instance's file, or nil. Checksum leaves them out.
func Decomposition(in *Instance) []byte { return in.decomposition }

// OnMap returns an instance's points, or nil, and the bends of its edges, to be drawn with one scale for both axes.
func OnMap(in *Instance) (points []graph.Point, bends map[int][]graph.Point) {
	return in.geography.OnMap(in.Graph)
}

func (in *Instance) network() *format.Content {
	return &format.Content{Graph: in.Graph, Problem: in.problem, Terminals: in.Terminals, Lacks: in.lacks, Edges: in.Edges, Labels: in.labels, Geography: in.geography, Decomposition: in.decomposition, Root: in.root, Lone: in.lone, Name: in.Name, Remark: in.remark}
}

// String returns the instance's name and sizes.
func (in *Instance) String() string {
	if size := sizeInPoints(in); size != "" {
		return Title(in) + ": " + size
	}
	return fmt.Sprintf("%s: %s, %s, %s", Title(in), words.Count(in.Nodes, "node"), words.Count(in.Edges, "edge"), words.Count(in.Terminals, "terminal"))
}
