// Package textfile reads text however it was saved: compressed or not, in
// UTF-8, UTF-16, UTF-32 or Latin-1, with any line ends. It gives UTF-8 with LF,
// as a stream, as lines or as CSV, and refuses input past its limits.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/transform"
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
)

// Open opens a text file. Its own errors name the file; those of Read do not.
func Open(path string) (io.ReadCloser, error) { return open(path, MaxSize) }

// ReadFile returns the whole text of a file.
func ReadFile(path string) (string, error) {
	file, err := open(path, MaxWhole)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	var text strings.Builder
	if _, err := io.Copy(&text, file); err != nil {
		return "", cannotRead(path, err)
	}
	return text.String(), nil
}

// NewReader returns the text in r.
func NewReader(r io.Reader) (io.Reader, error) { return newReader(r, MaxSize) }

func open(path string, limit int64) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	var text io.Reader
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("it is a folder")
	case info.Size() > limit:
		err = tooLarge(limit)
	default:
		text, err = newReader(file, limit)
	}
	if err != nil {
		_ = file.Close()
		return nil, cannotRead(path, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{text, file}, nil
}

func cannotRead(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

func newReader(r io.Reader, limit int64) (io.Reader, error) {
	unpacked, err := Unpack(r, limit)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(unpacked, bufferSize)
	head, err := Peek(buffered, 512)
	if err != nil {
		return nil, err
	}
	if err := notText(head); err != nil {
		return nil, err
	}
	var text io.Reader = buffered
	if wide := wideEncoding(head); wide != nil {
		text = transform.NewReader(text, wide.NewDecoder())
	}
	return transform.NewReader(text, &cleaner{}), nil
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
