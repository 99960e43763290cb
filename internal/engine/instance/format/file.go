package format

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// headSize is how much of a file decides its format.
const headSize = 64 << 10

// File is an instance file whose format is known and which can be read once.
type File struct {
	Options    Options
	Format     *Format
	Recognised bool         // or else it is taken for an edge list, or will be refused
	Parts      int          // how many instances it holds
	Problem    problem.Kind // what its head shows it to be, if not the plain problem
	Edges      int          // how many the first instance claims, or 0

	ctx    context.Context
	name   string // the path, or what else errors call it
	onDisk *os.File
	size   int64 // as it is stored; 0 for a stream
	first  int   // the first part that is wanted; a reader may yield nil for those before it
	read   reader
	listed *terminalsFile

	source *textfile.Text
	text   *bufio.Reader
	head   []byte     // the start of the text, valid until that is read
	whole  bool       // the head is all there is
	rows   [][][]byte // the head's firstRows
	// commasOnly says that the text was made from a spreadsheet, so that its delimiter is known.
	commasOnly bool
}

// Open finds the format of a file, which must be closed.
func Open(ctx context.Context, path string, options Options) (*File, error) {
	onDisk, err := textfile.OpenBytes(path)
	if err != nil {
		return nil, err
	}
	f := &File{Options: options, ctx: ctx, name: path, onDisk: onDisk}
	if info, err := onDisk.Stat(); err == nil && info.Mode().IsRegular() {
		f.size = info.Size()
	}
	if err := f.findFormat(onDisk); err != nil {
		f.Close()
		return nil, err
	}
	f.lookForRules()
	return f, nil
}

// Close closes the file that Open opened. As it was only read, that cannot fail.
func (f *File) Close() { _ = f.onDisk.Close() }

// New is Open for a stream. The name is for errors.
func New(ctx context.Context, r io.Reader, name string, options Options) (*File, error) {
	f := &File{Options: options, ctx: ctx, name: name}
	if err := f.findFormat(r); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) findFormat(r io.Reader) (err error) {
	f.Parts = 1
	if f.listed, err = readTerminalsFile(f.ctx, f.Options.TerminalsFile); err != nil {
		return err
	}
	content := bufio.NewReader(r)
	for _, format := range formats {
		if start, _ := content.Peek(len(format.magic)); format.magic != "" && string(start) == format.magic {
			f.Format, f.Recognised = format, true
			if f.read, err = format.unpack(f, content); err != nil {
				return fmt.Errorf("cannot read %s: %w", f.name, err)
			}
			return nil
		}
	}
	if err := f.start(content); err != nil {
		return err
	}
	f.Format, f.Recognised = f.Options.interpretation().detect(f)
	if f.read = f.Format.read; f.read == nil {
		return fmt.Errorf("%s is not in the format %s", f.name, f.Options.Format)
	}
	return nil
}

// start decodes a text and looks at its head.
func (f *File) start(content io.Reader) (err error) {
	if f.source, err = textfile.New(f.ctx, content, f.name, slices.Concat(f.Options.Terminals, f.listed.names())...); err != nil {
		return err
	}
	f.text = bufio.NewReaderSize(f.source, headSize)
	if f.head, err = textfile.Peek(f.text, headSize); err != nil {
		return f.errorAt(1+bytes.Count(f.head, []byte("\n")), "%w", err)
	}
	if f.whole = len(f.head) < headSize; !f.whole {
		const longestWord = 1 << 10
		if end := bytes.LastIndexAny(f.head, " \t\n") + 1; end > headSize-longestWord {
			f.head = f.head[:end]
		}
	}
	f.rows = firstRows(f.head)
	return nil
}

func (f *File) lines() *textfile.Lines { return textfile.NewLines(f.text, f.name) }

func (f *File) csv(text io.Reader) (*textfile.CSV, error) {
	if f.commasOnly {
		return textfile.NewCommaCSV(text, f.name, f.isHeader)
	}
	return textfile.NewCSV(text, f.name, f.isHeader)
}

// eachRow calls read with the first words of each line that has any. It adds the line to read's error.
func eachRow(lines *textfile.Lines, first func(line []byte) (word, rest []byte), read func(row [][]byte, line int) error) error {
	var row [][]byte
	return lines.Each(func(line []byte) error {
		if row = appendWords(row[:0], line, first); len(row) == 0 {
			return nil
		}
		return read(row, lines.Line())
	})
}

func appendWords(row [][]byte, line []byte, first func(line []byte) (word, rest []byte)) [][]byte {
	for word, rest := first(line); len(word) > 0 && len(row) < 8; word, rest = cut(rest) {
		row = append(row, word)
	}
	return row
}

func (f *File) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.name, max(line, 1), fmt.Errorf(format, args...))
}

// firstRows returns the first words of the first lines that are neither blank nor comments.
func firstRows(head []byte) (rows [][][]byte) {
	for line := range bytes.Lines(head) {
		row := appendWords(nil, line, cutFirst)
		if row == nil {
			continue
		}
		if rows = append(rows, row); len(rows) == 50 {
			break
		}
	}
	return rows
}

func allNumbers(row [][]byte) bool {
	return !slices.ContainsFunc(row, func(word []byte) bool {
		_, ok := parseNumber(word)
		return !ok
	})
}

// Read returns the instances whose places in the file, from 0, are at least first and below end.
// It says in a note what it had to guess.
func (f *File) Read(first, end int) (networks []*Content, err error) {
	held := 0
	var tooMuch error
	err = f.Each(first, func(n *Content, note string) bool {
		if networks = append(networks, n); note != "" {
			report.Notef(f.ctx, "%s", note)
		}
		if held += n.Edges*edgeBytes + n.Graph.NumVertices()*valueBytes; len(networks) > 1 && f.checkMemory(held) != nil {
			tooMuch = fmt.Errorf("%s: %w", f.name, f.checkMemory(held))
		}
		return tooMuch == nil && first+len(networks) < end
	})
	return networks, cmp.Or(err, tooMuch)
}

// Each calls yield with the instances from a place on, and the note on each or "", until it returns false.
func (f *File) Each(first int, yield func(n *Content, note string) bool) (err error) {
	if err := f.Format.takes(f.Options); err != nil {
		return fmt.Errorf("%s: %w", f.name, err)
	}
	part, mayBePoints := 0, f.mayBePoints()
	hinted := func(err error) error {
		if mayBePoints && err != nil {
			return fmt.Errorf("%w; %s", err, ifPoints)
		}
		return err
	}
	f.first = first
	readErr := f.read(f, func(d *parsed) bool {
		if part++; part <= first {
			return true
		}
		var n *Content
		if n, err = d.build(f); err != nil {
			return false
		}
		note := ""
		if n.Lacks = hinted(n.Lacks); d.notes != nil {
			note = fmt.Sprintf("%s: %s; %s", filepath.Base(f.name), strings.Join(d.notes, "; "), n.form().size())
		}
		return yield(n, note)
	})
	return hinted(cmp.Or(readErr, err))
}
