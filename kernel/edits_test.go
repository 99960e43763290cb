package kernel_test

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

var editedNotebooks = flag.Int("notebooks", 0, "how many notebooks the tests of random edits make, in place of a few")

// The cells of the notebook that is edited, in their order.
const (
	importCell = iota
	variablesCell
	letCell
	helperCell
	centralityCell
	metricCell
	heldCell
	dataCell
	pipelineCell
	planCell
	sweepCell
	cellCount
)

// study is a notebook with its files.
type study struct {
	*live
	draw  *rapid.T
	forms []string // that a function may have
	cells [cellCount]string
}

func (s *study) oneOf(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(s.draw, "choice")
}

func (s *study) number() int { return rapid.IntRange(1, 9).Draw(s.draw, "number") }

// function writes a stage in one of the forms that Go allows. Its parameters are a and b.
func (s *study) function(name, takes, gives, body, result string) string {
	params := s.oneOf("a, b float64", "b, a float64", "kit *toolkit.Kit, a, b float64", "b float64, kit *toolkit.Kit, a float64")
	if s.oneOf("plain", "fallible") == "fallible" {
		gives, result = "("+gives+", error)", result+", nil"
	}
	return s.declaredOrLiteral(fmt.Sprintf("func %s(%s, %s) %s { %s; return %s }", name, takes, params, gives, body, result))
}

func (s *study) declaredOrLiteral(declaration string) string {
	if s.oneOf(s.forms...) == "literal" {
		return asLiteral(declaration)
	}
	return declaration
}

func (s *study) arguments() string {
	return fmt.Sprintf(s.oneOf("%d, %d", "a = %d, b = %d", "b = %d, a = [%d, 10]"), s.number(), s.number())
}

// text draws a cell, and writes the file that it imports.
func (s *study) text(cell int) string {
	switch cell {
	case importCell:
		s.write("lib/lib.go", fmt.Sprintf("package lib\n"+s.oneOf("func Offset() float64 { return %d }", "var n = %d\nfunc Offset() int { return n }"), s.number()))
		return `import "./lib"`
	case variablesCell:
		scale := fmt.Sprintf(s.oneOf("scale := %d", "scale := %d.5", "var scale = %d", "const scale = %d"), s.number())
		return fmt.Sprintf("%s\nlevels := map[int]float64{0: 1}\nlevels[0] = %d", scale, s.number())
	case letCell:
		return fmt.Sprintf("let k = %d; let ks = [1, %d]", s.number(), s.number())
	case helperCell:
		return s.declaredOrLiteral(fmt.Sprintf(s.oneOf("func helper(x float64) float64 { return x * %d }", "func helper(x float64) int { return int(x + k) + %d }"), s.number()))
	case centralityCell:
		scores, count, _ := strings.Cut(s.oneOf("graph.VertexScores g.NumVertices()", "graph.EdgeScores g.NumEdges()"), " ")
		body := fmt.Sprintf("s := make(%s, %s); for i := range s { s[i] = 1 + math.Mod(float64(i*i)*(a+k) + float64(i*%d)*b + float64(helper(a)), 11) }", scores, count, s.number())
		return s.function("mine", "g *graph.Graph", scores, body, "s")
	case metricCell:
		body := fmt.Sprintf("x := %d.0; for _, digit := range []float64{a, b, k, ks[1], float64(scale), levels[0], float64(lib.Offset()), float64(helper(b))} { x = 20*x + digit }", s.number())
		return s.function("probe", "g *graph.Graph, tree graph.Tree", "float64", body, "x")
	case heldCell:
		return fmt.Sprintf(`held := stage.Func("held", probe, %d, %d)`, s.number(), s.number())
	case dataCell:
		return "let data = " + s.oneOf(`load("nets")`, `load("nets/*.stp")`, `load("nets/n0.stp")`, `load("nets") |> pick_terminals(3)`, `load("nets/n0.stp", terminals_file = "terminals.txt")`)
	case pipelineCell:
		return fmt.Sprintf("let c = mine(%s)\nlet p = reweight(%s, 0.%d) |> %s", s.arguments(), s.oneOf("c", "[c, degree]"), s.number(), s.oneOf("kmb", "[sph, dnh] |> prune"))
	case planCell:
		return fmt.Sprintf("let q = %s |> measure(%s)\nlet plan = data |> q", s.oneOf("p", "[p, adh]"), s.oneOf("probe("+s.arguments()+")", "held"))
	}
	first := s.oneOf("", fmt.Sprintf("let k = 0.%d\n", s.number()), fmt.Sprintf("let early = plan |> run\nlet ks = [0, %d]\n", s.number()))
	return first + s.oneOf("plan", "data |> q", "plan |> run(runs = 2)", "data |> reweight(mine(1, 2), 0.5) |> kmb |> measure(probe(b = k, a = 2))")
}

// writeNetwork writes a wheel with random weights. All such files have the same size.
func (s *study) writeNetwork(number int) {
	var edges strings.Builder
	for v := 1; v <= 6; v++ {
		fmt.Fprintf(&edges, "E %d %d %d\nE %[1]d 7 %[4]d\n", v, v%6+1, s.number(), s.number())
	}
	s.write(fmt.Sprintf("nets/n%d.stp", number), "SECTION Graph\nNodes 7\nEdges 12\n"+edges.String()+"END\nSECTION Terminals\nTerminals 3\nT 1\nT 3\nT 5\nEND\nEOF\n")
}

// fileEdits change what the notebook loads. No cell has to run for them.
var fileEdits = []func(*study){
	func(s *study) { s.writeNetwork(0) },
	func(s *study) { s.writeNetwork(1) },
	func(s *study) { s.write("terminals.txt", s.oneOf("1\n4\n", "2\n4\n6\n", "2\n5\n")) },
	func(s *study) {
		s.write("nets/optima.csv", fmt.Sprintf("name,optimum\nn0,1.%d\nn1,1.%d\n", s.number(), s.number()))
	},
	func(s *study) {
		if err := os.Remove(filepath.Join(s.dir, "nets", s.oneOf("n1.stp", "optima.csv"))); err != nil && !errors.Is(err, fs.ErrNotExist) {
			s.t.Fatalf("%v", err)
		}
	},
}

// edit changes a cell, and returns the cells that the manual then asks a user to run.
func (s *study) edit(cell int) (due []int) {
	isLiteral := func(cell int) bool { return !strings.HasPrefix(s.cells[cell], "func ") }
	wasLiteral := isLiteral(cell)
	s.cells[cell], due = s.text(cell), []int{cell}
	switch cell {
	case importCell, variablesCell, helperCell: // a literal cannot follow a type, a constant or a signature
		for _, user := range []int{centralityCell, metricCell} {
			if isLiteral(user) {
				due = append(due, user)
			}
		}
	case dataCell, pipelineCell, heldCell: // a let keeps the values that it was made of
		due = append(due, planCell)
	case sweepCell: // which may have had a let
		due = append(due, letCell)
	}
	if slices.Contains(due, metricCell) && (cell != metricCell || wasLiteral) { // a literal is a value to stage.Func
		due = append(due, heldCell, planCell)
	}
	return due
}

func (s *study) compareWithANewKernel() {
	fresh := start(s.t, s.dir, settings.Flags{NoCache: true})
	defer fresh.Close()
	fresh.run(s.cells[:sweepCell]...)
	want := fresh.rows(s.cells[sweepCell])
	if difference := cmp.Diff(want, s.rows(s.cells[sweepCell])); difference != "" {
		s.t.Fatalf("the rows differ from a new kernel's (-new +edited):\n%s\n%s", difference, strings.Join(s.cells[:], "\n---\n"))
	}
	if len(want) == 0 || slices.ContainsFunc(want, func(row map[string]string) bool { return row["error"] != "" }) {
		s.t.Fatalf("rows that fail prove nothing: %v", want)
	}
}

func checkRandomEdits(t *testing.T, notebooks, edits int, forms ...string) {
	checks := flag.Lookup("rapid.checks").Value
	usual := checks.String()
	t.Cleanup(func() { _ = checks.Set(usual) })
	if err := checks.Set(fmt.Sprint(max(notebooks, *editedNotebooks))); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(draw *rapid.T) {
		s := &study{live: start(draw, t.TempDir(), settings.Flags{}), draw: draw, forms: forms}
		for _, edit := range fileEdits {
			edit(s)
		}
		for cell := range cellCount {
			s.cells[cell] = s.text(cell)
		}
		s.run(s.cells[:sweepCell]...)
		s.rows(s.cells[sweepCell])
		for range edits {
			var due []int
			if what := rapid.IntRange(0, 1<<20).Draw(draw, "edit") % (cellCount + len(fileEdits)); what < cellCount {
				due = s.edit(what)
			} else {
				fileEdits[what-cellCount](s)
			}
			all := s.oneOf("what is due", "what is due", "all cells") == "all cells"
			for cell, text := range s.cells[:sweepCell] {
				if all || slices.Contains(due, cell) {
					s.run(text)
				}
			}
			s.compareWithANewKernel()
		}
	})
}

func TestRowsAfterRandomEditsAreThoseOfANewKernel(t *testing.T) {
	interpretStages(t)
	checkRandomEdits(t, 3, 10, "declared", "declared", "literal")
}

func TestRealCompiledRowsAfterRandomEditsAreThoseOfANewKernel(t *testing.T) {
	interpretStages(t)
	t.Setenv("STEINERBOOK_INTERPRET", "")
	checkRandomEdits(t, 1, 5, "declared") // one literal would keep every stage in the interpreter
}
