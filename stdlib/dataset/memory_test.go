package dataset_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func loadError(t *testing.T, options dataset.Options, files map[string]string) error {
	inFolder(t, files)
	d, err := dataset.LoadWith(t.Context(), options, "f")
	if err == nil {
		_, err = d.Entries()[0].Load(t.Context())
	}
	return err
}

func TestAHeaderAloneCannotClaimMemory(t *testing.T) {
	const graph = "SECTION Graph\nNodes %d\nEdges 1\nE 1 2 3\nEND\n"
	memcap.Run(t, 64, func() {
		for text, line := range map[string]string{
			graph + "SECTION Terminals\nTerminals 2\nT 1\nT 2\nEND\nEOF\n": "f:2:",
			graph + "SECTION Terminals\nTerminals 1\nTP 1 5\nEND\nEOF\n":   "f:2:",
			"%d 1\n1 2 3\n2\n1 2\n": "f:1:",
			"%d 1 2\n0 1 3\n0 1\n":  "f:1:",
			"p sp %d 1\na 1 2 3\n":  "f:1:",
			"%%%%MatrixMarket matrix coordinate real general\n%d %[1]d 1\n1 2 3\n": "f:2:",
		} {
			err := loadError(t, dataset.Options{}, map[string]string{"f": fmt.Sprintf(text, 49_000_000)})
			expect.Error(t, err, line, "declares 49,000,000 vertices but names at most")
			if err := loadError(t, dataset.Options{}, map[string]string{"f": fmt.Sprintf(text, 100_000)}); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestRealPackedFileCannotTakeMuchMemory(t *testing.T) {
	// lines gives 30 million, which pack by about 100 to 1.
	lines := func(form string) string {
		var text strings.Builder
		for i := range 100_000 {
			fmt.Fprintf(&text, form, 2+min(1, i*i%9973%100))
		}
		return strings.Repeat(pack(text.String()), 300)
	}
	const edge = "from,to\n2,3\n"
	for name, c := range map[string]struct {
		options          dataset.Options
		file, head, form string
	}{
		"STP":        {file: "f", head: "SECTION Graph\nNodes 3\nEdges 499000000\n", form: "E 1 %d 1\n"},
		"OR-Library": {file: "f", head: "3 499000000\n", form: "1 %d 1\n"},
		"CSV":        {file: "f", head: "from,to\n", form: "1,%d\n"},
		"DIMACS":     {file: "f", head: "p sp 3 499000000\n", form: "a 1 %d 1\n"},
		"KONECT":     {file: "f", head: "% sym unweighted\n", form: "1 %d\n"},
		"terminals":  {dataset.Options{TerminalsFile: "side"}, "side", "2\n", "%d\n"},
		"prizes":     {dataset.Options{Prizes: "side"}, "side", "name,prize\n", "%d,1\n"},
	} {
		t.Run(name, func(t *testing.T) {
			memcap.Run(t, 900, func() {
				files := map[string]string{"f": edge}
				files[c.file] = pack(c.head) + lines(c.form)
				expect.Error(t, loadError(t, c.options, files), " times ", " size")
			})
		})
	}
}
