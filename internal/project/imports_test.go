package project

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/steinerbook/steinerbook"
	root   = "../.."
)

func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}

// layers are the folders from the top down. Those of the engine are listed too, since it has a direction of its own.
var layers = []string{
	"main.go", "cli", "kernel", "notebooks", "dsl", "stdlib",
	"internal/engine/tune", "internal/engine/cluster", "internal/engine/sweep", "internal/engine/store", "internal/engine/pipeline", "internal/engine",
	"solver", "internal/base",
}

// forTests are the folders that only tests and benchmarks may import, and that may import anything.
var forTests = []string{"bench", "internal/project", "internal/testkit", "solver/internal/prooftest", "stdlib/internal/resultstest"}

func folderIn(folders []string, path string) int {
	if path == module {
		path += "/main.go"
	}
	return slices.IndexFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+"/"+folder+"/") })
}

func TestImportsRunOneWay(t *testing.T) {
	seen := map[int]bool{}
	for line := range strings.Lines(goCommand(t, root, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		from, layer := paths[0], folderIn(layers, paths[0])
		if folderIn(forTests, from) >= 0 {
			continue
		}
		if seen[layer] = true; layer < 0 {
			t.Errorf("%s is in no layer", from)
		}
		for _, to := range paths[1:] {
			ours := strings.HasPrefix(to, module)
			host, _, _ := strings.Cut(to, "/")
			switch {
			case ours && (folderIn(layers, to) < layer || folderIn(forTests, to) >= 0):
				t.Errorf("%s imports %s", from, to)
			case !ours && strings.Contains(host, ".") && layer == slices.Index(layers, "solver"):
				t.Errorf("%s imports the third-party package %s", from, to)
			}
		}
	}
	if len(seen) != len(layers) {
		t.Errorf("found only the layers %v", seen)
	}
}

// The solver is below internal/ and the rest above it, so that no top-level folder is both above and below another.
func TestTopLevelFoldersRunOneWay(t *testing.T) {
	order := []string{"main.go", "cli", "kernel", "notebooks", "dsl", "stdlib", "internal", "solver"}
	for line := range strings.Lines(goCommand(t, root, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		for _, to := range paths[1:] {
			if strings.HasPrefix(to, module) && folderIn(forTests, paths[0]) < 0 && folderIn(order, to) < folderIn(order, paths[0]) {
				t.Errorf("%s imports %s, whose top-level folder is above its own", paths[0], to)
			}
		}
	}
}

func TestInternalHasFewFolders(t *testing.T) {
	if folders, err := os.ReadDir(root + "/internal"); err != nil || len(folders) > 7 {
		t.Errorf("got %v, %v: put a new package in one of the folders that are there", folders, err)
	}
}
