//go:build unix

package sweep_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

func TestACommandsRowsAreStoredByItsFilesAndItsTime(t *testing.T) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	t.Chdir(t.TempDir())
	write := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const path = "SECTION Graph\nNodes 3\nEdges 3\nE 1 2 1\nE 2 3 1\nE 1 3 5\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"
	write("path.gr", path)
	p := stage.OneOf(stage.New("command", "cat tree.txt", nil, "free"), stage.New("command", "cat tree.txt", time.Minute, "timed"))
	for i, step := range []struct {
		tree    string
		workers int
		cost    float64
		notes   string
	}{
		{"1 3", 1, 5, ""},
		{"1 3", 1, 5, "reused 2 of 2"},
		{"1 3", 2, 5, "reused 1 of 2"}, // a timed row depends on the machine's load
		{"1 2\n2 3", 2, 2, ""},
	} {
		write("tree.txt", step.tree)
		r, notes := run(t, settings.Flags{Workers: step.workers}, "path.gr", p, 1)
		if notes, _, _ = strings.Cut(notes, " rows"); notes != step.notes || r.Rows()[0].Cost != step.cost || r.Rows()[1].Cost != step.cost {
			t.Errorf("step %d: %q and %v", i+1, notes, timeless(r))
		}
	}
}

const triangle = "SECTION Graph\nNodes 3\nEdges 3\nE 1 2 1\nE 2 3 1\nE 1 3 5\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\n"

// inFolderWith goes to a new folder with these names and texts, and an empty store.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o777); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAProgramGetsTheTreeDecomposition(t *testing.T) {
	const one, two = "s td 1 3 3\nb 1 1 2 3\n", "s td 2 3 3\nb 1 1 2 3\nb 2 1\n1 2\n"
	section := func(lines string) string { return triangle + "SECTION Tree Decomposition\n" + lines + "END\n\nEOF\n" }
	inFolderWith(t, map[string]string{"one.gr": section(one), "two.gr": section(two), "mine.sh": "cat > given; echo 1 3"})
	p := stage.New("reweight", "degree", 0.5).Then(stage.New("command", "sh mine.sh"))
	for _, step := range []struct {
		file, given string
		reused      bool
	}{{"one.gr", one, false}, {"two.gr", two, false}, {"one.gr", two, true}} {
		_, notes := run(t, settings.Flags{}, step.file, p, 1)
		given, _ := os.ReadFile("given")
		if !strings.HasSuffix(string(given), "END\n\nSECTION Tree Decomposition\n"+step.given+"END\n\nEOF\n") || strings.Contains(notes, "reused") != step.reused {
			t.Errorf("%s: the program got %q; notes: %s", step.file, given, notes)
		}
	}
}

func TestRowsOfAProgramThatIsEditedMeanwhileAreNotStored(t *testing.T) {
	const script = "#!/bin/sh\necho 1 3; echo >> $0; exit\n"
	inFolderWith(t, map[string]string{"path.gr": triangle})
	for range 2 {
		if err := os.WriteFile("mine", []byte(script), 0o777); err != nil {
			t.Fatal(err)
		}
		if _, notes := run(t, settings.Flags{}, "path.gr", stage.New("command", "./mine"), 1); !strings.Contains(notes, "changed while the experiment ran") {
			t.Errorf("the notes are %q", notes)
		}
	}
}

func TestGraceIsTheTimeAfterSIGTERM(t *testing.T) {
	inFolderWith(t, map[string]string{"path.gr": triangle, "slow.sh": "trap '' TERM; sleep 2.7; echo 1 3"})
	const limit = 300 * time.Millisecond
	if r, _ := run(t, settings.Flags{}, "path.gr", stage.New("command", "sh slow.sh", limit), 1); r.Rows()[0].Cost != 5 {
		t.Errorf("by default: %s", r.Rows()[0].Error)
	}
	r, _ := run(t, settings.Flags{}, "path.gr", stage.New("command", "sh slow.sh", limit, nil, time.Millisecond), 1)
	if got := r.Rows()[0].Error; !strings.Contains(got, "went on for 1ms past its time") {
		t.Errorf("with a short grace: %q", got)
	}
}
