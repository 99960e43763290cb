package format

import (
	"archive/zip"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func zipped(parts map[string]string) string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := archive.Create(name)
		_, _ = part.Write([]byte(parts[name]))
	}
	_ = archive.Close()
	return packed.String()
}

const sharedStrings = `<sst><si><r><t>fr</t></r><r><t>om</t></r><rPh><t>?</t></rPh></si><si><t>to</t></si><si><t>a_x002C_ b;c</t></si></sst>`

// styles are plain, a Japanese date, and an amount that is padded by the width of two letters.
const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="#,##0.00\ _D_M"/></numFmts>` +
	`<cellXfs><xf numFmtId="0"/><xf numFmtId="31"/><xf numFmtId="164"/></cellXfs></styleSheet>`

// workbookOf takes the rows of each sheet.
func workbookOf(sheets ...string) string {
	parts, list, links := map[string]string{"xl/sharedStrings.xml": sharedStrings, "xl/styles.xml": styles}, "", ""
	for i, rows := range sheets {
		parts[fmt.Sprintf("xl/%d.xml", i)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Target="%[1]d.xml"/>`, i)
	}
	parts["xl/workbook.xml"], parts["xl/_rels/workbook.xml.rels"] = "<workbook>"+list+"</workbook>", "<r>"+links+"</r>"
	return zipped(parts)
}

const (
	sheetHeader = `<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E3" t="inlineStr"><is><t>km</t></is></c></row>`
	sheetRow    = `<row r="5"><c r="B5"><v>7</v></c><c t="s"><v>2</v></c><c r="E5"><f>A1</f><v>1.2340000000000000</v></c></row>`
	bareRow     = `<row><c><v>1</v></c><c><v>2</v></c><c><v>4</v></c></row>`
)

func TestWorkbooks(t *testing.T) {
	checkReadings(t, "f", []reading{
		{text: workbookOf("", bareRow, sheetHeader+sheetRow), graph: "7-a, b;c:1.234", says: "sheet: S2; ends: from, to; weight: km"},
		{text: workbookOf("", bareRow, bareRow), graph: "1-2:4", says: "sheet: S1 (not S2"},
		{text: workbookOf(sheetHeader+sheetRow, sheetHeader+strings.Replace(sheetRow, ">7<", ">8<", 1)), graph: "8-a, b;c:1.234", says: "sheet: S0"},
		{text: workbookOf(sheetHeader + strings.Replace(sheetRow, "1.2340000000000000", "-1", 1)), says: `:5: the weight "-1" is negative`},
		{text: workbookOf(sheetHeader + strings.Replace(sheetRow, "1.2340000000000000", "", 1)), says: "cell E5 of the sheet \"S0\" has no saved value"},
		{text: workbookOf(strings.Replace(sheetHeader, ">1<", ">3<", 1)), says: "a string that the workbook lacks"},
		{text: workbookOf(sheetHeader + strings.Replace(sheetRow, `"E5"`, `"E5" s="2"`, 1)), graph: "7-a, b;c:1.234"},
		{text: workbookOf(sheetHeader + strings.Replace(sheetRow, `"E5"`, `"E5" s="1"`, 1)), options: weight("km"), says: `"1899-12-31" is not a number`},
		{text: workbookOf(sheetHeader + sheetRow + `<row><c r="C6"><v>8</v></c><c r="E6"><v>3</v></c></row>`), says: ":6: a vertex is missing; if its cell is merged"},
		{text: workbookOf(sheetHeader + strings.Replace(sheetRow, "</row>", `<c r="H5" t="s"><v>2</v></c></row>`, 1)), graph: "7-a, b;c:1.234"},
		{text: workbookOf(""), says: "the workbook is empty"},
		{text: workbookOf(bareRow)[:100], says: "cut short"},
	})
}

// pandas wrote it through XlsxWriter, with a sheet of towns first, and a column of dates before the lengths.
func TestAWorkbookWithDates(t *testing.T) {
	if n, err := readFile(t, "testdata/xlsxwriter.xlsx", Options{}); err != nil || describe(n) != abc {
		t.Fatal(n, err)
	}
	if _, err := readFile(t, "testdata/xlsxwriter.xlsx", weight("built")); err == nil || !strings.Contains(err.Error(), `"2001-02-03" is not a number`) {
		t.Error(err)
	}
}

// Allocations stand for the work, which would be quadratic if each sheet were found by looking at all.
func TestASheetIsReadWithoutTheOthers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "many.xlsx")
	readLast := func(sheets int, end string) (allocations float64) {
		rows := slices.Repeat([]string{sheetHeader + strings.Replace(sheetRow, ">7<", ">"+end+"<", 1)}, sheets)
		if err := os.WriteFile(path, []byte(workbookOf(rows...)), 0o666); err != nil {
			t.Fatal(err)
		}
		return testing.AllocsPerRun(1, func() {
			f, err := Open(t.Context(), path, Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer f.Close()
			if n, err := f.Read(sheets-1, sheets); err != nil || f.Parts != sheets || n[0].Labels.Of(0) != end {
				t.Fatal(n, err)
			}
		})
	}
	few, many := readLast(2, "7"), readLast(102, "7")
	if each := (many - few) / 100; each > 20 {
		t.Errorf("each further sheet takes %v allocations", each)
	}
	readLast(102, "8") // an edit is seen
}
