package format

import (
	"fmt"
	"math"
	"os"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
)

// About how many bytes each thing takes by the time that the graph is built.
const (
	edgeBytes, roomBytes = 48, 16 // an edge, and the room for one that a header claims
	valueBytes           = 16     // a terminal, a position, or an edge's attribute
	textBytes            = 32     // a string, beside its letters
	nameBytes            = 128    // a vertex with a name, or a workbook's string
)

// maxUnnamed limits the vertices that only a count in a header stands for. Each takes about 100 bytes to solve.
const maxUnnamed = 4_000_000

// sizeOf has no bound for a pipe.
func sizeOf(path string) int64 {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return math.MaxInt32
}

// checkMemory refuses to hold far more than the file's size accounts for.
func (f *File) checkMemory(bytes int) error {
	if f.size > 0 {
		return textfile.CheckMemory(int64(bytes), f.size)
	}
	return textfile.CheckMemory(int64(bytes), f.source.Size())
}

// memory estimates what the parsed takes, with the room that addEdge may make next.
func (d *parsed) memory() int {
	return max(d.edges*edgeBytes, min(d.claimed, 16*d.edges)*roomBytes) + len(d.terminals)*valueBytes + len(d.decomposition)
}

// checkDeclared refuses a count of vertices that is far past what the file's other lines can name.
func checkDeclared(vertices, mentions int) error {
	if vertices-mentions > maxUnnamed {
		return fmt.Errorf("the file declares %s vertices but names at most %s, and the limit is %s that are never named: number the vertices without gaps, or save the edges as CSV",
			words.Thousands(vertices), words.Thousands(mentions), words.Thousands(maxUnnamed))
	}
	return nil
}
