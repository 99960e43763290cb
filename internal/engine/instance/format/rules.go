package format

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// rule is how one of a problem's rules is read and written. Of its parts it has only those that it needs.
type rule struct {
	kind problem.Kind
	// title is an STP file's Problem line for this rule alone. It is known by any of the signs in the line's key.
	title string
	signs []string
	// lines read the rule's own lines of an STP file, by their keyword.
	lines map[string]stpLine
	// finish ends the reading of an STP file. called says that its Problem line names the rule.
	finish func(r *stpReader, called bool) error

	// asked reports whether the options give any file the rule, and follow applies them.
	asked  func(Options) bool
	follow func(*parsed, *File) error

	// rootUse says what the rule makes of a root, if it gives a tree other targets than terminals.
	rootUse func(*parsed) rootUse
	// beforeRoot and afterRoot complete the problem once its graph is built, if it has the rule.
	beforeRoot, afterRoot func(*parsed, steiner.Problem) (steiner.Problem, error)

	// write adds to an STP file, if the problem has the rule.
	write func(*stpWriter)
	// inEveryFormat says that the other formats for graphs keep the rule too.
	inEveryFormat bool
	// mark is for GraphML and GeoJSON. It returns the zero value unless the problem has the rule.
	mark func(steiner.Problem) vertexMark
}

// stpLine reads what follows a keyword in a section, or in any if that is "".
type stpLine struct {
	section string
	read    func(r *stpReader, rest []byte) error
}

// rules are in the order in which they are followed and written.
var rules []rule

// The list is made here because the readers of the rules lead back to it.
func init() {
	rules = []rule{directedRule, hopRule, prizeRule, scoreRule, groupRule, vertexCostRule, forestRule, requiredEdgesRule, leavesRule}
}

// lineOfRule returns the rule that has a keyword, and its reader.
func lineOfRule(keyword []byte) (problem.Kind, stpLine) {
	for i := range rules {
		for own, line := range rules[i].lines {
			if is(keyword, own) {
				return rules[i].kind, line
			}
		}
	}
	return "", stpLine{}
}

// problemCalled returns the rules that the text of a Problem line names.
func problemCalled(text []byte) problem.Kind {
	if kind := problem.Kind(bytes.Trim(text, "\" \t\r")); kind.Known() && kind.Lacking(problem.OwnGraph) == "" {
		return kind
	}
	key, kinds := "^_"+textfile.Key(string(text))+"_", []problem.Kind(nil)
	for _, r := range rules {
		for _, sign := range r.signs {
			if before, after, found := strings.Cut(key, sign); found { // so that no later rule has a sign inside it
				key, kinds = before+after, append(kinds, r.kind)
			}
		}
	}
	return problem.Union(kinds...)
}

// problemLine names several rules as the column problem does.
func problemLine(kind problem.Kind) string {
	title := string(kind)
	if i := slices.IndexFunc(rules, func(r rule) bool { return r.kind == kind }); i >= 0 {
		title = rules[i].title
	} else if !strings.Contains(title, "+") {
		return ""
	}
	return fmt.Sprintf("Problem %q\n", title)
}

// problemShown returns the problem that some whole lines of an STP file show.
func problemShown(text []byte) problem.Kind {
	var kinds []problem.Kind
	for line := range bytes.Lines(text) {
		if len(line) > 1 && line[1] == ' ' && (line[0] == 'E' || line[0] == 'T') { // as nearly every line is
			continue
		}
		keyword, rest := cut(line)
		kind, _ := lineOfRule(keyword)
		if value, _ := cut(rest); is(keyword, "problem") {
			kind = problemCalled(rest)
		} else if kind == "" || !allNumbers([][]byte{value}) { // a remark may start with A
			continue
		}
		if !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	return problem.Union(kinds...)
}

// lookForRules reads both ends of an STP file, since many have no Problem line and their marks come last.
func (f *File) lookForRules() {
	const enough = 4 << 10
	if f.Format != stp {
		return
	}
	start, end := f.head[:min(len(f.head), enough)], f.head[max(0, len(f.head)-enough):]
	if !f.whole {
		end = make([]byte, min(f.size, enough))
		n, _ := f.onDisk.ReadAt(end, f.size-int64(len(end)))
		end = end[:n]
	}
	_, end, _ = bytes.Cut(end, []byte("\n"))
	f.Problem = problem.Kind(problem.Union(problemShown(start), problemShown(end)).UnlessPlain())
}

// ruleLine reads a line of one of the rules. It reports whether the keyword is one.
func (r *stpReader) ruleLine(keyword, rest []byte) (known bool, err error) {
	switch _, line := lineOfRule(keyword); {
	case line.read == nil:
		return false, nil
	case line.section == r.section || line.section == "":
		return true, line.read(r, rest)
	case r.section != "":
		return true, fmt.Errorf("this %s line belongs in section %s, not %s", keyword, line.section, r.section)
	}
	if value, _ := cut(rest); len(r.seen) > 0 && allNumbers([][]byte{value}) {
		return true, fmt.Errorf("this %s line is outside any section", keyword)
	}
	return false, nil
}

func errOnlyCalled(what, mark string) error {
	return fmt.Errorf("the Problem line says that it is %s, but there is no %s", what, mark)
}

// stpWriter collects what the rules add to the parts of an STP file.
type stpWriter struct {
	steiner.Problem
	commented bool // names may be given in comments
	root      int  // the terminal that is named as the root, if one is

	edgesWord, edgeWord string
	unweighted          bool
	graphLines          []string
	// SECTION Terminals has its count, then firstLines, a T line for each that is required, and terminalLines.
	counted       int
	required      []int
	firstLines    []string
	terminalLines []func(*bufio.Writer)
	sections      []func(*bufio.Writer)
}

func (n *Content) problem() problem.Problem { return problem.OrSteiner(n.Problem, n.Graph) }

// Rules returns the network's problem in its graph. Points have no rules.
func (n *Content) Rules() problem.Network { return problem.NetworkIn(n.Problem, n.Graph) }

// WithRules returns the same network with another problem in a graph.
func (n *Content) WithRules(rules steiner.Problem) *Content {
	changed := *n
	changed.Graph, changed.Problem = rules.Graph, problem.UnlessPlain(rules)
	changed.Terminals += changed.Targets() - n.Targets()
	return &changed
}

// Targets counts what a tree is there to reach: terminals, prizes and groups.
func (n *Content) Targets() int { return len(n.Graph.Terminals()) + len(n.Rules().Rules.Groups) }
