package gocell_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// sharesLoop has a function N that gives 3 before Go 1.22, and 0 since.
const sharesLoop = `package lib
func N() int {
	var fs []func() int
	for i := 0; i < 3; i++ { fs = append(fs, func() int { return i }) }
	return fs[0]()
}`

func goSays(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	var complaints strings.Builder
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args, err, &complaints)
	}
	return strings.TrimSpace(string(out))
}

// measure returns the value or the error of the metric "probe" in one row, and the notes.
func (s *session) measure() (got, notes string) {
	s.t.Helper()
	r, err := s.sweepIn(s.t.Context(), "sparse1", stage.New("sph").Then(stage.New("measure", s.stage("probe"))), experiment.Options{Runs: 1})
	if err != nil {
		s.t.Fatal(err)
	}
	got = r.Rows()[0].Error
	if column, err := r.Column("probe"); got == "" && err == nil {
		got = fmt.Sprint(r.Values(column)[0])
	}
	return got, s.take()
}

// measures wants a value of that metric with each of these settings of STEINERBOOK_INTERPRET.
func (s *session) measures(want string, settings ...string) {
	s.t.Helper()
	for _, interpret := range settings {
		s.t.Setenv("STEINERBOOK_INTERPRET", interpret)
		if got, notes := s.measure(); got != want || strings.Contains(notes, "is interpreted") != (interpret == "1") {
			s.t.Errorf("with STEINERBOOK_INTERPRET=%s the row has %s, want %s\n%s", interpret, got, want, notes)
		}
	}
}

// Each archive in testdata/projects has a notebook in the folder nb. Its comment has the cell's imports, then an
// expression. A file named "2 PATH" is written in the second step, and removed if it is empty. After each step the imports
// are run again, and then a cell, an interpreted stage and a compiled one must agree with go run.
func TestRealProjectsAgreeWithGoRun(t *testing.T) {
	archives, err := filepath.Glob("testdata/projects/*.txtar")
	if err != nil || len(archives) == 0 {
		t.Fatal("no archives", err)
	}
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			publish(t, map[string]map[string]string{
				"v1.0.0": {"lib.go": "package lib\nfunc N() int { return 100 }"},
				"v1.1.0": {"lib.go": "package lib\nfunc N() int { return 110 }"},
			})
			root := t.TempDir()
			imports, expression, _ := strings.Cut(strings.TrimSpace(string(archive.Comment)), "\n")
			write(t, filepath.Join(root, "nb/cmd/main.go"), fmt.Sprintf("package main\nimport \"fmt\"\n%s\nfunc main() { fmt.Println(%s) }", imports, expression))
			t.Chdir(filepath.Join(root, "nb"))
			s, steps := newSession(t), map[string][]txtar.File{}
			for _, file := range archive.Files {
				step, name, ok := strings.Cut(file.Name, " ")
				if !ok {
					step, name = "1", step
				}
				steps[step] = append(steps[step], txtar.File{Name: filepath.Join(root, name), Data: file.Data})
			}
			last := ""
			for step := 1; step <= len(steps); step++ {
				for _, file := range steps[fmt.Sprint(step)] {
					if write(t, file.Name, strings.ReplaceAll(string(file.Data), "SHARES_LOOP", sharesLoop)); len(file.Data) == 0 {
						_ = os.Remove(file.Name)
					}
				}
				if _, err := s.Eval(t.Context(), imports); err != nil {
					t.Fatal(step, err)
				}
				if step == 1 {
					s.take()
					s.expect("func probe(g *graph.Graph, tree graph.Tree) float64 { return float64("+expression+") }", "")
				}
				want := goSays(t, "run", "cmd/main.go")
				if s.take(); want == last {
					t.Fatalf("step %d changes nothing", step)
				}
				if last = want; strings.Contains(path, "embed") {
					s.measures(want, "")
				} else {
					s.expect(expression, want)
					s.measures(want, "", "1")
				}
			}
		})
	}
}

func TestRealAScriptsBuildLineGivesItsLanguage(t *testing.T) {
	t.Chdir(t.TempDir())
	script := "//go:build go1.21\n\n" + strings.Replace(sharesLoop, "lib", "main\nimport \"fmt\"", 1) + "\nfunc main() { fmt.Println(N()) }"
	write(t, "main.go", script)
	s, want := newStudy(t), goSays(t, "run", "main.go")
	err := s.RunScript(t.Context(), "main.go", script+"\nfunc probe(g *graph.Graph, tree graph.Tree) float64 { return float64(N()) }")
	if got := s.take(); err != nil || got != want {
		t.Errorf("got %q and %v, want %s", got, err, want)
	}
	s.measures(want, "", "1")
}

func TestRealAStageSeesItsVariablesAsCellsDo(t *testing.T) {
	s := newStudy(t)
	for _, c := range []struct{ variables, result, want string }{
		{"v := []float64{0, 1}[:1]", "v[:2][1]", "1"},
		{"v := []float64{0, 2}[:1]", "v[:2][1]", "2"},
		{"v := make([]float64, 1, 5)", "float64(cap(v))", "5"},
		{"v := make([]float64, 1, 6)", "float64(cap(v))", "6"},
		{"type town struct{ size, rank int }\ntowns := make([]town, 3)\nrank := map[*int]float64{&towns[1].rank: 7}", "rank[&towns[1].rank]", "7"},
		{"rank := map[*int]float64{&towns[2].rank: 7}", "rank[&towns[1].rank]", "0"},
		{"var pair [2]int\nw := pair[1:]", "map[bool]float64{true: 1}[&w[0] == &pair[1]]", "1"},
		{"w := []int{0}", "map[bool]float64{true: 1}[&w[0] == &pair[1]]", "0"},
	} {
		s.expect(c.variables+";", "")
		s.expect("func probe(g *graph.Graph, tree graph.Tree) float64 { return "+c.result+" }", "")
		s.measures(c.want, "", "1")
	}
}

func TestAnEditToAFolderThatCannotBeCopiedGetsNoStoredRow(t *testing.T) {
	t.Chdir(t.TempDir())
	s := newStudy(t)
	for _, n := range []string{"1", "2"} {
		write(t, "fast/fast.go", "package fast\nfunc Assembly()\nfunc N() float64 { return "+n+" }")
		s.expect("import \"./fast\"\nfunc probe(g *graph.Graph, tree graph.Tree) float64 { return fast.N() }", "")
		s.measures(n, "1")
	}
}

func TestRealGetKeepsAVendorFolderWhole(t *testing.T) {
	for _, command := range []string{"mod", "work"} {
		t.Run(command, func(t *testing.T) {
			versions := map[string]map[string]string{}
			for version, n := range map[string]string{"v1.0.0": "1", "v1.1.0": "2"} {
				versions[version] = map[string]string{"lib.go": "package lib\nconst N = " + n, "extra/extra.go": "package extra\nconst N = " + n + "0"}
			}
			publish(t, versions)
			t.Chdir(t.TempDir())
			write(t, "go.mod", "module study\ngo 1.26.0\nrequire example.org/old v1.0.0\nreplace example.org/old => ./old\n")
			write(t, "old/go.mod", "module example.org/old\ngo 1.26.0\n")
			write(t, "old/old.go", "package old\nconst N = 100")
			write(t, "main.go", "package main\nimport _ \"example.org/old\"")
			if command == "work" {
				write(t, "go.work", "go 1.26.0\nuse .")
			}
			goSays(t, command, "vendor")
			// From here on only cells import it, and the vendor folder has an edit.
			write(t, "main.go", "package main\nimport _ \"github.com/steinerbook/steinerbook/solver/graph\"")
			write(t, "script.go", "x := 1")
			write(t, "vendor/example.org/old/old.go", "package old\nconst N = 200")
			const imports = `import ("example.org/lib"; "example.org/lib/extra"; "example.org/old")`
			program := filepath.Join(t.TempDir(), "main.go")
			write(t, program, "package main\nimport \"fmt\"\n"+imports+"\nfunc main() { fmt.Println(lib.N + extra.N + old.N) }")

			s := newStudy(t)
			for _, c := range [][2]string{{"v1.0.0", "211"}, {"v1.1.0", "222"}} {
				if _, err := gocell.Get(t.Context(), io.Discard, []string{"example.org/lib@" + c[0]}); err != nil {
					t.Fatal(err)
				}
				goSays(t, "list", "example.org/lib", "example.org/old")
				s.expect(imports+"\nlib.N + extra.N + old.N", c[1])
				if got := goSays(t, "run", program); got != c[1] {
					t.Errorf("go run gives %s after %%get of %s", got, c[0])
				}
			}

			// With no network and nothing in the cache, what is vendored is there, and a failure changes nothing.
			t.Setenv("GOPROXY", "off")
			t.Setenv("GOMODCACHE", t.TempDir())
			if _, err := gocell.Get(t.Context(), io.Discard, []string{"example.org/lib@v1.1.0"}); err != nil {
				t.Error(err)
			}
			_, err := gocell.Get(t.Context(), io.Discard, []string{"example.org/lib@v1.0.0"})
			expect.Error(t, err, "example.org/lib")
			if got := goSays(t, "run", program); got != "222" {
				t.Errorf("go run gives %s after a failure", got)
			}

			goSays(t, "mod", "edit", "-require=example.org/lib@v1.0.0")
			if command == "mod" {
				s.expect(imports, "error: …go.mod asks for example.org/lib v1.0.0, but the vendor folder has example.org/lib v1.1.0: %get example.org/lib@v1.0.0…")
			}
		})
	}
}

func TestRealAStageSeesWhatCellsDidToAModule(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "lib/go.mod", "module example.org/lib\ngo 1.26.0\nrequire study v0.0.0")
	write(t, "lib/lib.go", `package lib
		import "study/unit"
		var factor, Unread = 1.0, 0
		func SetFactor(f float64) { factor = f }
		func Factor() float64 { return factor }
		func Size() float64 { return unit.Size }`)
	write(t, "nb/go.mod", "module study\ngo 1.26.0\nrequire example.org/lib v1.0.0\nreplace example.org/lib => ../lib")
	write(t, "nb/unit/unit.go", "package unit\nvar Size = 4.0")
	t.Chdir("nb")
	s := newStudy(t)
	s.expect(`import ("example.org/lib"; "study/unit")`, "")
	for _, c := range []struct{ cell, result, want, live string }{
		{"lib.Unread = 5", "lib.Factor() + lib.Size()", "5", ""},
		{"lib.SetFactor(3)", "lib.Factor()", "3", "lib.factor, which has changed"},
		{"lib.SetFactor(1)", "lib.Factor()", "1", ""},
		{"unit.Size = 6", "lib.Size()", "6", "unit.Size, which has changed"},
		{"", "unit.Size", "6", ""},
		{"end := io.EOF", `map[bool]float64{true: 1}[func() error { _, err := strings.NewReader("").ReadByte(); return err }() == end]`, "1", "io.EOF, whose copy"},
	} {
		s.expect(c.cell, "")
		s.expect("func probe(g *graph.Graph, tree graph.Tree) float64 { return "+c.result+" }", "")
		if got, notes := s.measure(); got != c.want || !strings.Contains(notes, c.live) || strings.Contains(notes, "is interpreted") != (c.live != "") {
			t.Errorf("after %s the row has %s, want %s\n%s", c.cell, got, c.want, notes)
		}
	}
}
