package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// problemNames are what an STP file's Problem line calls the problems that have no other mark.
var problemNames = map[problem.Kind]string{
	problem.Prize:    "Prize-Collecting Steiner Problem in Graphs",
	problem.Hop:      "Hop-limited Steiner tree",
	problem.Terminal: "Terminal Steiner tree",
}

func problemLine(n *Network) string {
	if name := problemNames[n.posed().Kind()]; name != "" {
		return fmt.Sprintf("Problem %q\n", name)
	}
	return ""
}

// problemCalled takes the text of a Problem line as a key.
func problemCalled(key string) problem.Kind {
	switch {
	case strings.Contains("_"+key, "_hop"):
		return problem.Hop
	case strings.Contains("_"+key, "_prize"):
		return problem.Prize
	case strings.HasPrefix(key, "terminal_steiner"):
		return problem.Terminal
	}
	return ""
}

// problemInHead returns the problem that the first rows of an STP file show, or "".
func problemInHead(rows [][][]byte) (kind problem.Kind) {
	for _, row := range rows {
		if is(row[0], "problem") {
			kind = problemCalled(textfile.Key(string(bytes.Join(row[1:], []byte(" ")))))
		} else if is(row[0], "hoplimit") {
			return problem.Hop
		}
	}
	return kind
}

// poseConstraint follows a HopLimit, or a Problem line that makes the terminals leaves.
func (r *stpReader) poseConstraint() error {
	switch {
	case r.hops > 0 && r.called == problem.Terminal:
		return errors.New("a HopLimit cannot be combined with terminals as leaves")
	case r.hops > 0:
		r.notef("HopLimit %d is read as depth, the most edges between the root and a terminal, and not as the most arcs in the whole tree, which it is in the DIMACS challenge's hop-constrained files", r.hops)
		r.pose = func(g *graph.Graph) (problem.Problem, error) { return problem.NewHop(g, r.root, r.hops) }
	case r.called == problem.Hop:
		return errors.New("the Problem line says that it is hop-limited, but there is no HopLimit")
	case r.called == problem.Terminal:
		r.pose = func(g *graph.Graph) (problem.Problem, error) { return problem.NewTerminal(g), nil }
	}
	return nil
}

func (n *Network) posed() problem.Problem { return problem.OrSteiner(n.Problem, n.Graph) }

func (n *Network) isPoints() bool {
	_, ok := n.Problem.(*problem.Points)
	return ok
}

func (n *Network) size() string {
	if n.isPoints() {
		return words.Count(n.Terminals, "point")
	}
	return words.Count(n.Edges, "edge")
}

// ProblemWriter is GraphWriter for an instance of another problem than the plain one. It refuses the formats that would lose the problem.
func ProblemWriter(path string, p problem.Problem) (Writer, error) {
	_, ofPoints := p.(*problem.Points)
	switch extension := Extension(path); {
	case slices.Contains(stp.savedAs, extension):
		return WriteSTP, nil
	case ofPoints && slices.Contains(edgeList.savedAs, extension):
		return writePoints, nil
	case ofPoints:
		return nil, fmt.Errorf("cannot save points as %s: use .csv or .stp", path)
	}
	return nil, fmt.Errorf("cannot save %s: only .stp has a place for %s", path, p.Kind().Title())
}
