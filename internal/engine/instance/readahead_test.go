package instance_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
)

// Allocations stand for the work, which would be quadratic if the file were parsed again for each instance.
func TestAFileOfManyInstancesIsNotParsedForEach(t *testing.T) {
	const count = 1000
	path, text := filepath.Join(t.TempDir(), "many.txt"), fmt.Sprintln(count+1)
	for part := range count {
		text += fmt.Sprintf("2 1\n1 2 %d\n2\n1 2\n", part)
	}
	if err := os.WriteFile(path, []byte(text+"2 1\n1 2 x\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	allocations := testing.AllocsPerRun(1, func() {
		var loader instance.Loader
		for part := range count + 1 {
			in, err := loader.Load(t.Context(), instance.NewEntry("", "", instance.Source{Path: path, Part: part}))
			if part == count {
				expect.Error(t, err, `"x"`)
			} else if err != nil || in.Graph.Weight(0) != float64(part) {
				t.Fatalf("instance %d: %v, %v", part+1, in, err)
			}
		}
	})
	if allocations/count > 300 {
		t.Errorf("%v allocations for each instance", allocations/count)
	}
}
