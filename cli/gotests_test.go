//go:build unix

package cli_test

import (
	"context"
	"flag"
	"go/build"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

var allGoTests = flag.Bool("all-go-tests", false, "run all the programs of $GOROOT/test, and not only a share")

// goTests lists the programs that Go runs to test its compiler, and that are one file of plain Go with no flags.
// Those that import os/exec are left out, since they test the go command that they start.
func goTests(t *testing.T, dir string) (names []string) {
	platform := build.Default
	platform.CgoEnabled = false
	excluded := regexp.MustCompile(`"unsafe"|import "C"|"os/exec"`)
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".go" || strings.Contains(name, ".dir/") {
			return err
		}
		source, err := os.ReadFile(filepath.Join(dir, name))
		if !slices.Contains(strings.Split(string(source), "\n"), "// run") || excluded.Match(source) {
			return err
		}
		applies, err := platform.MatchFile(filepath.Join(dir, filepath.Dir(name)), entry.Name())
		if applies {
			names = append(names, name)
		}
		return err
	}))
	return names
}

// goTestOutcomes maps a program to what go-tests.list says of it.
func goTestOutcomes(t *testing.T) map[string]string {
	text, err := os.ReadFile("testdata/go-tests.list")
	must(t, err)
	outcomes := map[string]string{}
	for line := range strings.Lines(string(text)) {
		if name, outcome, ok := strings.Cut(line, ".go: "); ok && !strings.HasPrefix(line, "#") {
			outcomes[name+".go"] = strings.TrimSpace(outcome)
		}
	}
	return outcomes
}

var memoryWarning = regexp.MustCompile(`(?m)^warning: memory statistics .*\n`)

// As in Go's own harness, a program passes if it exits with 0 and prints its .out file, or else nothing.
func TestRealGoTestsRunAsScripts(t *testing.T) {
	const share = 12
	root, err := exec.Command("go", "env", "GOROOT").Output()
	must(t, err)
	dir := filepath.Join(strings.TrimSpace(string(root)), "test")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("needs a Go installation with its test folder")
	}
	names, outcomes, passed := goTests(t, dir), goTestOutcomes(t), 0
	if len(names) < 900 {
		t.Fatalf("found only %d programs in %s", len(names), dir)
	}
	for i, name := range names {
		outcome := outcomes[name]
		if outcome == "not run" || !*allGoTests && (i%share != 0 || outcome != "") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
			defer cancel()
			path := filepath.Join(dir, name)
			cmd := exec.CommandContext(ctx, "steinerbook", "run", path)
			cmd.Dir = t.TempDir()
			cmd.Env = append(cmd.Environ(), isolated(cmd.Dir)...)
			got, err := cmd.CombinedOutput()
			want, _ := os.ReadFile(strings.TrimSuffix(path, ".go") + ".out") // most have none
			passes, known := err == nil && memoryWarning.ReplaceAllString(string(got), "") == string(want), outcome != "" && outcome != "slow"
			switch {
			case passes && known:
				t.Error("it passes: take it off the list")
			case passes:
				passed++
			case !known || !strings.Contains(string(got), outcome):
				t.Errorf("%v\n%.2000s", err, got)
			case err == nil && !memoryWarning.Match(got):
				t.Errorf("a wrong answer, with no error or warning:\n%.2000s", got)
			}
		})
	}
	if *allGoTests {
		t.Logf("%d of %d programs pass", passed, len(names))
		if 100*passed < 97*len(names) {
			t.Error("that is under 97%")
		}
	}
}
