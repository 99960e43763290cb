package results_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// packedFile holds the header, and then count lines so many times over.
func packedFile(t *testing.T, header string, count, times int, line func(i int) string) string {
	pack := func(text string) []byte {
		var member bytes.Buffer
		packer := must(gzip.NewWriterLevel(&member, gzip.BestSpeed))
		must(packer.Write([]byte(text)))
		must(0, packer.Close())
		return member.Bytes()
	}
	var lines strings.Builder
	for i := range count {
		lines.WriteString(line(i) + "\n")
	}
	path := filepath.Join(t.TempDir(), "small.csv.gz")
	must(0, os.WriteFile(path, append(pack(header+"\n"), bytes.Repeat(pack(lines.String()), times)...), 0o666))
	return path
}

func TestRealSmallFileCannotTakeMuchMemory(t *testing.T) {
	for name, file := range map[string]func(*testing.T) string{
		"rows": func(t *testing.T) string {
			return packedFile(t, "instance,cost", 100_000, 150, func(i int) string { return fmt.Sprint("a,", i*i%997%2) })
		},
		"instances": func(t *testing.T) string {
			return packedFile(t, "instance,cost", 1_000_000, 1, func(i int) string { return fmt.Sprint(i, ",1") })
		},
		"methods": func(t *testing.T) string {
			return packedFile(t, "instance,cost,k", 1_000_000, 1, func(i int) string { return fmt.Sprint("a,1,", i) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			memcap.Run(t, 500, func() {
				_, err := results.Read(t.Context(), file(t))
				expect.Error(t, err, "small.csv.gz:", "256 MiB of memory and 100 times the file's size")
			})
		})
	}
}

func TestLinesThatAreNoRowsTakeNoMemory(t *testing.T) {
	memcap.Run(t, 64, func() {
		blanks := packedFile(t, "instance,cost\na,1", 1000, 1500, func(int) string { return "" })
		equal(t, must(results.Read(t.Context(), blanks)).Len(), 1)
		traces := packedFile(t, "instance,cost,error", 1, 1500, func(int) string { return `a,,"panic` + strings.Repeat("\nf", 1000) + `"` })
		equal(t, must(results.Read(t.Context(), traces)).Failed(), 1500)
	})
}
