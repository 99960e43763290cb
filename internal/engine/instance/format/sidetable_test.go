package format

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestPrizesInAWorkbook(t *testing.T) {
	const header = `<row><c t="inlineStr"><is><t>node</t></is></c><c t="inlineStr"><is><t>prize</t></is></c></row>`
	path := filepath.Join(t.TempDir(), "hits.xlsx")
	if err := os.WriteFile(path, []byte(workbookOf(bareRow, header+`<row><c><v>2</v></c><c><v>1.234</v></c></row>`)), 0o666); err != nil {
		t.Fatal(err)
	}
	d := &parsed{nodes: 3, labels: Labels{First: 1}}
	prizes, err := d.readAmounts(&File{ctx: t.Context()}, path, prizeColumn, checkPrize)
	if !slices.Equal(prizes, []float64{0, 1.234, 0}) || !slices.Equal(d.notes, []string{"prizes: hits.xlsx, sheet S1"}) {
		t.Errorf("got %v, %q, %v", prizes, d.notes, err)
	}
}
