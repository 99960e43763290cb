package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

func tooLarge(limit int64) error {
	return fmt.Errorf("it is larger than the limit of %d MiB, unpacked", limit>>20)
}

// Unpack undoes gzip or bzip2, if r starts with either, and fails past limit bytes.
func Unpack(r io.Reader, limit int64) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := Peek(buffered, 10)
	if err != nil {
		return nil, err
	}
	u := &unpacker{packed: &counter{r: buffered}, limit: limit}
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		u.decoder = func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		u.decoder = func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	default:
		u.r = u.packed
		return u, nil
	}
	if u.start, err = io.ReadAll(io.LimitReader(buffered, ratioFrom/maxRatio)); err != nil {
		return nil, err
	}
	u.packed.r = io.MultiReader(bytes.NewReader(u.start), buffered)
	if u.r, err = u.decoder(u.packed); err != nil {
		return nil, errDamaged
	}
	return u, nil
}

var errDamaged = errors.New("the data is cut short or damaged")

type counter struct {
	r io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

type unpacker struct {
	counter
	packed  *counter
	limit   int64
	decoder func(io.Reader) (io.Reader, error)
	start   []byte // of the packed data, until lookAhead has seen it
}

// lookAhead unpacks the start of data that packs suspiciously well, so that a refusal does not wait for a slow parser.
func (u *unpacker) lookAhead() error {
	if u.start == nil || u.n < 1<<20 || u.n <= maxRatio/2*u.packed.n {
		return nil
	}
	start := u.start
	u.start = nil
	r, err := u.decoder(bytes.NewReader(start))
	if err != nil {
		return errDamaged
	}
	n, _ := io.CopyN(io.Discard, r, ratioFrom+1) // Read meets any damage again
	return CheckUnpacked(int64(len(start)), n, u.limit)
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.counter.Read(p)
	if err := cmp.Or(CheckUnpacked(u.packed.n, u.n, u.limit), u.lookAhead()); err != nil {
		return 0, err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) {
		err = errDamaged
	}
	return n, err
}

// CheckUnpacked refuses a size past limit, or out of all proportion to the packed one.
func CheckUnpacked(packed, unpacked, limit int64) error {
	switch {
	case unpacked > limit:
		return tooLarge(limit)
	case unpacked > ratioFrom && unpacked > maxRatio*packed:
		return fmt.Errorf("it unpacks to more than %d times its size, which is the limit", maxRatio)
	}
	return nil
}
