// Package textfile reads text however it was saved: compressed or not, in
// UTF-8, UTF-16, UTF-32 or a code page, with any line ends. It gives UTF-8 with LF,
// as a stream, as lines or as CSV, and refuses input past its limits.
package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// Limits on input, in bytes after unpacking.
const (
	MaxSize  int64 = 8 << 30   // of a stream
	MaxWhole       = 256 << 20 // of a file that ReadFile holds in memory
	MaxLine        = 16 << 20  // of a line or a CSV row

	// Real data packs by far less than maxRatio, so a file that is made to be
	// huge is refused after ratioFrom bytes, long before MaxSize.
	maxRatio  = 250
	ratioFrom = 64 << 20

	bufferSize = 64 << 10
	readSize   = 16 << 10 // more saves no time, and is garbage for each of many small files
)

// Text is the content of a file or a stream. Reading it fails once its context has ended.
type Text struct {
	// Name is the path, or what else errors call it.
	Name string

	ctx      context.Context
	decoded  io.Reader
	file     *os.File
	size     int64   // of the file; 0 for a stream
	packed   counter // what has been read of it
	cleaner  cleaner
	codePage encoding.Encoding // nil unless expected names showed one
	noted    bool
}

// Open opens a text file. Its own errors name the file; those of Read do not.
// If the file is not Unicode, names that it is expected to hold choose its code page.
func Open(ctx context.Context, path string, expected ...string) (*Text, error) {
	return open(ctx, path, MaxSize, expected)
}

// New is Open for a stream.
func New(ctx context.Context, r io.Reader, name string, expected ...string) (*Text, error) {
	t := &Text{Name: name, ctx: ctx}
	if err := t.decode(r, MaxSize, expected); err != nil {
		return nil, cannotRead(name, err)
	}
	return t, nil
}

// ReadFile returns the whole text of a program or a notebook.
func ReadFile(ctx context.Context, path string) (string, error) {
	t, err := open(ctx, path, MaxWhole, nil)
	if err != nil {
		return "", err
	}
	defer t.Close()
	var whole strings.Builder
	if _, err := io.Copy(&whole, t); err != nil {
		return "", cannotRead(path, err)
	}
	text := whole.String()
	if t.cleaner.guessed != nil {
		at := strings.IndexFunc(text, func(r rune) bool { return t.cleaner.guessed[r] })
		const breaks = " \t\n\""
		start, length := strings.LastIndexAny(text[:at], breaks)+1, strings.IndexAny(text[at:]+"\n", breaks)
		t.noteGuess(text[start:at+length], 1+strings.Count(text[:at], "\n"))
	}
	return text, nil
}

func (t *Text) Read(p []byte) (int, error) {
	if t.ctx.Err() != nil {
		return 0, context.Cause(t.ctx)
	}
	return t.decoded.Read(p)
}

// Close closes the file that Open opened. As it was only read, that cannot fail.
func (t *Text) Close() { _ = t.file.Close() }

func open(ctx context.Context, path string, limit int64, expected []string) (*Text, error) {
	file, err := openBytes(path, limit)
	if err != nil {
		return nil, err
	}
	t := &Text{Name: path, ctx: ctx, file: file}
	if info, err := file.Stat(); err == nil {
		t.size = info.Size()
	}
	if err := t.decode(file, limit, expected); err != nil {
		t.Close()
		return nil, cannotRead(path, err)
	}
	return t, nil
}

// OpenBytes opens a file that may not be text, with Open's errors and its limit on size.
func OpenBytes(path string) (*os.File, error) { return openBytes(path, MaxSize) }

func openBytes(path string, limit int64) (*os.File, error) {
	file, err := os.Open(settings.ExpandHome(path))
	if err != nil {
		return nil, cannotRead(path, err)
	}
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("it is a folder")
	case info.Size() > limit:
		err = tooLarge(limit)
	default:
		return file, nil
	}
	_ = file.Close()
	return nil, cannotRead(path, err)
}

func cannotRead(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

func (t *Text) decode(r io.Reader, limit int64, expected []string) error {
	t.packed.r = r
	unpacked, err := Unpack(&t.packed, limit)
	if err != nil {
		return err
	}
	const shortWindow = 512
	head, err := io.ReadAll(io.LimitReader(unpacked, shortWindow))
	if err = cmp.Or(err, notText(head)); err != nil {
		return err
	}
	page, declared, clues := wideEncoding(head), declaredCodePage(head), cluesAmong(expected)
	if page == nil && (declared != nil || clues != nil) {
		more, err := io.ReadAll(io.LimitReader(unpacked, clueWindow-shortWindow))
		if err != nil {
			return err
		}
		switch head = append(head, more...); {
		case isUTF8(head): // even against a declaration, which an editor may have left behind
		case declared != nil:
			page = declared
		default:
			t.codePage = codePageWith(clues, head)
			page = t.codePage
		}
	}
	var text io.Reader = bufio.NewReaderSize(io.MultiReader(bytes.NewReader(head), unpacked), readSize)
	if page != nil {
		text = transform.NewReader(text, page.NewDecoder())
	}
	t.decoded = transform.NewReader(text, &t.cleaner)
	return nil
}

// Peek returns the next n bytes of r, or fewer at its end, without taking them.
func Peek(r *bufio.Reader, n int) ([]byte, error) {
	head, err := r.Peek(n)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// notText names the binary formats that people are likely to try.
func notText(head []byte) error {
	for _, format := range []struct {
		at          int
		magic, what string
	}{
		{0, "PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"},
		{0, "\xd0\xcf\x11\xe0", "a spreadsheet or another office document: save it as CSV"},
		{0, "X\n\x00\x00\x00", "an RDS file: load it in R, and save it with write.csv or igraph's write_graph"},
		{0, "RDX3\nX\n", "an RData file: load it in R, and save it with write.csv or igraph's write_graph"},
		{0, "\xfd7zXZ", "packed with xz: unpack it, or use gzip"},
		{0, "\x28\xb5\x2f\xfd", "packed with zstd: unpack it, or use gzip"},
		{0, "\x1f\x8b", "packed twice: unpack it"},
		{257, "ustar\x00", "a tar archive: unpack it"},
		{257, "ustar  \x00", "a tar archive: unpack it"},
	} {
		if len(head) > format.at && bytes.HasPrefix(head[format.at:], []byte(format.magic)) {
			return errors.New("it is " + format.what)
		}
	}
	return nil
}
