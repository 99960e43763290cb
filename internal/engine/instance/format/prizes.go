package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
)

func checkPrize(amount float64, text string) (float64, error) {
	switch {
	case amount < 0:
		return 0, fmt.Errorf("the prize %s is negative", textfile.Quote(text))
	case math.IsNaN(amount) || math.IsInf(amount, 0):
		return 0, fmt.Errorf("the prize %s is not finite; a vertex that every tree must have is a root", textfile.Quote(text))
	}
	return math.Abs(amount), nil // turns -0 into 0
}

// prizeLine is a TP line of an STP file.
type prizeLine struct {
	prize float64
	line  int
}

// prize reads a TP line.
func (r *stpReader) prize(rest []byte) error {
	v, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	word, rest := cut(rest)
	amount, ok := parseNumber(word)
	switch {
	case len(word) == 0:
		return fmt.Errorf("vertex %d has no prize; is the file cut short?", v+1)
	case !ok:
		return fmt.Errorf("the prize %s is not a number", textfile.Quote(word))
	case r.prizeLines[v].line > 0:
		return fmt.Errorf("vertex %d has a prize on line %d already", v+1, r.prizeLines[v].line)
	case r.prizeLines == nil:
		r.prizeLines = map[int]prizeLine{}
	}
	if amount, err = checkPrize(amount, string(word)); err != nil {
		return err
	}
	r.prizeLines[v] = prizeLine{amount, r.lines.Line()}
	return endOfLine(rest)
}

// hasClaimedTerminals lets the count on the Terminals line include a RootP, as most files do, or not.
func (r *stpReader) hasClaimedTerminals() bool {
	listed := len(r.terminals) + len(r.prizeLines)
	return r.claimedTerminals == listed || r.seen["RootP"] > 0 && r.claimedTerminals == listed+1
}

// finishPrizes does nothing for a file of another problem.
func (r *stpReader) finishPrizes() error {
	switch marked := r.prizeLines != nil || r.seen["RootP"] > 0; {
	case !marked && r.called != problem.Prize:
		return nil
	case !marked && len(r.terminals) > 0:
		return errors.New("the Problem line says that it is prize-collecting, but no TP line gives a prize")
	case r.hops > 0 || r.called != "" && r.called != problem.Prize:
		return errors.New("prizes cannot be combined with a hop limit or with terminals as leaves")
	}
	r.prizes, r.listed = make(graph.VertexScores, r.nodes), r.claimedTerminals
	for v, given := range r.prizeLines {
		r.prizes[v] = given.prize
	}
	return nil
}

// takePrizes follows the options prizes and root. With prizes, the draft's terminals are its roots.
func (d *draft) takePrizes(f *File) error {
	o := f.Options
	switch {
	case o.Prizes == "" && d.prizes == nil && o.Root != "":
		return fmt.Errorf("%s has no prizes, which a root is for: give a table of them, or give the root to hop_limit (--hops)", f.name)
	case o.Prizes == "" && d.prizes == nil:
		return nil
	case d.pose != nil:
		return fmt.Errorf("%s: prizes cannot be combined with a hop limit or with terminals as leaves", f.name)
	case o.Prizes != "":
		if len(d.terminals) > 0 && d.prizes == nil && !o.namesTerminals() {
			d.notef("the prizes take the place of the file's %s", words.Count(len(d.terminals), "terminal"))
			d.terminals = nil
		}
		if err := d.readPrizes(f); err != nil {
			return err
		}
	}
	if o.Root != "" {
		root, err := d.labels.Finder(d.nodes).Find(o.Root)
		if err != nil {
			return fmt.Errorf("%s: the root: %w", f.name, err)
		}
		if !o.namesTerminals() {
			d.terminals = nil
		}
		d.terminals = append(d.terminals, root)
	}
	if total := sum(d.prizes); total >= exactBelow {
		return fmt.Errorf("%s: the prizes add up to %g, and 2^53 (about 9e15) is the limit for exact costs; scale them down", f.name, total)
	}
	d.pose = func(g *graph.Graph) (problem.Problem, error) {
		g, err := prize.New(g, d.prizes, slices.Sorted(slices.Values(d.terminals))...)
		return problem.In(g), err
	}
	return nil
}

func sum(amounts []float64) (total float64) {
	for _, x := range amounts {
		total += x
	}
	return total
}

// readPrizes tries the vertices' other names too, and keeps those that the table uses.
func (d *draft) readPrizes(f *File) error {
	table, err := readPrizeTable(f.ctx, f.Options.Prizes, d.labels.Names)
	if err != nil {
		return err
	}
	prizes, note, err := table.read(d.labels.Finder(d.nodes), d.nodes)
	for _, names := range d.otherNames {
		if err == nil {
			break
		}
		if others, otherNote, otherErr := table.read(Labels{Names: names}.Finder(d.nodes), d.nodes); otherErr == nil {
			prizes, note, d.labels.Names, err = others, otherNote, names, nil
		}
	}
	if note != "" {
		d.notef("%s", note)
	}
	d.prizes, d.lacks = prizes, nil
	return err
}

// writePrizes writes the inside of SECTION Terminals. Any roots after the first are plain terminals.
func writePrizes(out *bufio.Writer, g *graph.Graph) {
	keyword := "RootP"
	for _, root := range prize.Roots(g) {
		fmt.Fprintln(out, keyword, root+1)
		keyword = "T"
	}
	for v, amount := range g.Prizes() {
		if amount > 0 && !math.IsInf(amount, 1) {
			fmt.Fprintln(out, "TP", v+1, strconv.FormatFloat(amount, 'f', -1, 64))
		}
	}
}

// loneTree returns the solution that is vertex v alone. The empty tree stands
// for the root or the largest prize, so for another vertex its graph is rooted there.
func loneTree(g *graph.Graph, v int, label func(int) string) (problem.Solution, error) {
	s, roots := problem.Solution{Graph: g}, prize.Roots(g)
	if i := slices.IndexFunc(roots, func(root int) bool { return root != v }); i >= 0 {
		return s, fmt.Errorf("the root %s is not in the tree", label(roots[i]))
	}
	var err error
	if g.Prizes()[v] < g.Prizes()[prize.LoneVertex(g)] {
		s.Graph, err = prize.New(g, g.Prizes(), v)
	}
	return s, err
}

// showsPrizes reports whether a part of an STP file has a TP line.
func showsPrizes(text []byte) bool {
	for { // a search that starts with the line break would stop at every line
		before, after, found := bytes.Cut(text, []byte("TP"))
		if !found || bytes.HasSuffix(before, []byte("\n")) && len(after) > 0 && (after[0] == ' ' || after[0] == '\t') {
			return found
		}
		text = after
	}
}

// lookForPrizes reads the end of a long STP file, since many have no Problem line and their prizes come last.
func (f *File) lookForPrizes() {
	if info, err := f.onDisk.Stat(); err == nil && f.Format == stp && f.Problem == "" && !f.whole {
		tail := make([]byte, min(info.Size(), 4<<10))
		if n, _ := f.onDisk.ReadAt(tail, info.Size()-int64(len(tail))); showsPrizes(tail[:n]) {
			f.Problem = problem.Prize
		}
	}
}
