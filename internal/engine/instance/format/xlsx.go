package format

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"iter"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
)

// xlsx is Excel's workbook (ECMA-376). Each sheet whose header names the ends of edges is an instance.
var xlsx = &Format{
	names: []string{"xlsx", "excel"}, Extensions: []string{".xlsx"}, hasEndColumns: true,
	magic: "PK\x03\x04", unpack: openWorkbook,
}

const maxSheets = 1000

type workbook struct {
	contents
	file  *File
	parts map[string]*zip.File // by name in lower case
	err   error
}

// contents is what takes long to find in a workbook, and is the same for each of its instances.
type contents struct {
	sheets  []sheet
	strings []string
	isDate  []bool // by style
	chosen  []sheet
	guess   string
}

type sheet struct{ name, part string }

// lastWorkbook saves looking at every sheet again for each one that is loaded.
var lastWorkbook atomic.Pointer[knownWorkbook]

type knownWorkbook struct {
	contents
	key string
}

// openArchive reads only the archive's directory, unless content is a stream.
func openArchive(f *File, content io.Reader) (*workbook, error) {
	var packed io.ReaderAt = f.onDisk
	if f.size == 0 {
		whole, err := io.ReadAll(io.LimitReader(content, textfile.MaxWhole+1))
		if err != nil {
			return nil, err
		}
		packed, f.size = bytes.NewReader(whole), int64(len(whole))
	}
	if f.size > textfile.MaxWhole {
		return nil, fmt.Errorf("it is a workbook or a zip archive, and larger than the limit of %d MiB", textfile.MaxWhole>>20)
	}
	archive, err := zip.NewReader(packed, f.size)
	if err != nil {
		return nil, errors.New("it is a workbook or a zip archive that is cut short or damaged")
	}
	b := &workbook{file: f, parts: make(map[string]*zip.File, len(archive.File))}
	for _, part := range slices.Backward(archive.File) {
		b.parts[strings.ToLower(part.Name)] = part
	}
	if b.part("xl/workbook.xml") == nil {
		return nil, refuseArchive(archive)
	}
	return b, nil
}

func (b *workbook) readContents() {
	b.readIndex()
	b.readStrings()
	b.readStyles()
}

// key changes with any part's checksum, and with the options that choose sheets.
func (b *workbook) key() string {
	var sum uint64
	for name, part := range b.parts {
		sum += maphash.Comparable(keySeed, partKey{name, part.CRC32, part.UncompressedSize64})
	}
	return fmt.Sprintf("%x %q %q", sum, b.file.Options.Ends, b.file.Options.Weight)
}

type partKey struct {
	name     string
	checksum uint32
	size     uint64
}

var keySeed = maphash.MakeSeed()

func openWorkbook(f *File, content io.Reader) (reader, error) {
	b, err := openArchive(f, content)
	if err != nil {
		return nil, err
	}
	if known, key := lastWorkbook.Load(), b.key(); known != nil && known.key == key {
		b.contents = known.contents
	} else {
		b.readContents()
		if b.chosen, b.guess = b.chooseSheets(); b.err == nil && len(b.chosen) > 1 {
			lastWorkbook.Store(&knownWorkbook{b.contents, key})
		}
	}
	f.Parts = max(1, len(b.chosen))
	return b.read, b.err
}

func (b *workbook) read(f *File, yield func(*parsed) bool) error {
	for i, s := range b.chosen {
		if i < f.first {
			yield(nil)
			continue
		}
		t, err := b.table(s)
		if err != nil {
			return err
		}
		t.notef("sheet: %s%s", s.name, b.guess)
		if err := t.readRows(); err != nil {
			return err
		}
		d, err := t.finish()
		if err != nil || !yield(d) {
			return err
		}
	}
	return nil
}

func (b *workbook) part(name string) *zip.File { return b.parts[strings.ToLower(name)] }

// stream returns a part's XML, which is empty if there is no such part. archive/zip holds a part to the size that it claims.
func (b *workbook) stream(name string, limit int64) *xmlStream {
	var text io.Reader = strings.NewReader("")
	if part := b.part(name); part != nil && b.err == nil {
		err := textfile.CheckUnpacked(int64(min(part.CompressedSize64, textfile.MaxWhole)), int64(min(part.UncompressedSize64, uint64(limit)+1)), limit)
		if err == nil {
			text, err = part.Open()
		}
		if err == nil {
			text, err = textfile.New(b.file.ctx, text, name)
		}
		b.err = err
	}
	return newXMLStream(text, name, &b.err)
}

// elements yields a part's stream at the start of each element with a name.
func (b *workbook) elements(part, name string) iter.Seq[*xmlStream] {
	return func(yield func(*xmlStream) bool) {
		x := b.stream(part, textfile.MaxWhole)
		for found := range x.descendants() {
			if found == name && !yield(x) {
				return
			}
		}
	}
}

// readIndex lists the sheets that are not hidden.
func (b *workbook) readIndex() {
	parts := map[string]string{}
	for x := range b.elements("xl/_rels/workbook.xml.rels", "Relationship") {
		target, absolute := strings.CutPrefix(x.attr("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		parts[x.attr("Id")] = target
	}
	for x := range b.elements("xl/workbook.xml", "sheet") {
		if cmp.Or(x.attr("state"), "visible") == "visible" {
			b.sheets = append(b.sheets, sheet{x.attr("name"), parts[x.attr("id")]})
		}
		if len(b.sheets) > maxSheets {
			x.fail("there are more sheets than the limit of %d", maxSheets)
		}
	}
}

func (b *workbook) readStrings() {
	var held int64
	for x := range b.elements("xl/sharedStrings.xml", "si") {
		text := richText(x)
		if b.strings, held = append(b.strings, text), held+nameBytes+int64(len(text)); b.err == nil {
			b.err = textfile.CheckMemory(held, b.file.size)
		}
	}
}

var (
	escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
	formatLiterals   = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
)

// richText joins the runs of a string, without its phonetic guides.
func richText(x *xmlStream) string {
	var text strings.Builder
	for name := range x.descendants() {
		switch name {
		case "t":
			text.WriteString(x.text())
		case "rPh":
			x.text()
		}
	}
	if !strings.Contains(text.String(), "_x") {
		return text.String()
	}
	return escapedCharacter.ReplaceAllStringFunc(text.String(), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// builtInDates are number formats that a workbook need not spell out. Those from 27 are East Asian and Thai.
var builtInDates = strings.Fields("14 15 16 17 22 27 28 29 30 31 34 35 36 50 51 52 53 54 55 56 57 58 71 72 73 74 77 81")

// readStyles finds those that show a number as a date, which must not pass for a weight.
func (b *workbook) readStyles() {
	isDate := map[string]bool{}
	for _, id := range builtInDates {
		isDate[id] = true
	}
	x := b.stream("xl/styles.xml", textfile.MaxWhole)
	for name := range x.descendants() {
		switch name {
		case "numFmts":
			for range x.children() {
				isDate[x.attr("numFmtId")] = strings.ContainsAny(formatLiterals.ReplaceAllString(x.attr("formatCode"), ""), "dDyY")
			}
		case "cellXfs":
			for range x.children() {
				b.isDate = append(b.isDate, isDate[x.attr("numFmtId")])
			}
		}
	}
}

// chooseSheets falls back on the first sheet with a table, and then names the others.
func (b *workbook) chooseSheets() (chosen []sheet, guess string) {
	var filled []string
	var first sheet
	for _, s := range b.sheets {
		if b.start(s) != nil || len(bytes.TrimSpace(b.file.head)) == 0 {
			continue
		}
		if filled = append(filled, s.name); len(filled) == 1 {
			first = s
		}
		if table, err := b.file.csv(bytes.NewReader(b.file.head)); err == nil && table.Header != nil {
			chosen = append(chosen, s)
		}
	}
	switch {
	case chosen != nil:
		return chosen, ""
	case filled == nil:
		b.err = cmp.Or(b.err, errors.New("the workbook is empty"))
	case len(filled) > 1:
		guess = " (not " + words.Some(filled[1:], 5) + ": head the ends from and to in the sheet that is meant)"
	}
	return []sheet{first}, guess
}

// start makes a sheet the file's text.
func (b *workbook) start(s sheet) error {
	b.file.commasOnly = true
	err := b.file.start(&sheetText{workbook: b, name: s.name, xml: b.stream(s.part, textfile.MaxSize)})
	if b.err == nil {
		b.err = err
	}
	return b.err
}

func (b *workbook) table(s sheet) (*table, error) {
	if err := b.start(s); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", b.file.name, err)
	}
	if b.file.Options.Format == "" && isAdjacencyMatrix(b.file) {
		return nil, adjacencyMatrix.read(b.file, nil)
	}
	t, err := newTable(b.file, b.file.text)
	if err == nil {
		t.number = strictNumber // whatever the language of the spreadsheet
	}
	return t, err
}
