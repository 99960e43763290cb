package worker

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
)

// Setup is the first message to a worker, which answers with a Reply.
type Setup struct {
	Values []byte // the snapshot of the stage's variables
	Memory int64  // the limit, in bytes
}

// Request is one call. The arguments follow it, less the kit and those that are kept.
type Request struct {
	Cores int
	Kit   []byte
	Kept  []bool // for each argument, whether it is that of the last call
}

// Reply is the end of a call. The result follows it, unless there is an Error.
type Reply struct {
	Seconds      float64
	Kit          []byte
	Error        string
	Stack        string // of a panic
	GraphChanged bool   // the function wrote to it
}

// Link sends and receives messages, each of which is its length and the snapshots of some values.
// The large slices of a Request follow it, so that a graph is copied by the pipe alone.
type Link struct {
	in             *bufio.Reader
	out            io.Writer
	sent, received []byte
}

const lengthSize = 8

// NewLink returns the link over two pipes.
func NewLink(in io.Reader, out io.Writer) *Link {
	return &Link{in: bufio.NewReader(in), out: out, sent: make([]byte, lengthSize)}
}

// Send writes a message, and returns its size. head points to a Setup, Request or Reply.
func (l *Link) Send(head any, rest ...reflect.Value) (int, error) {
	encoder := snapshot.Encoder{Data: l.sent[:lengthSize]}
	var bulk [][]byte
	if _, isRequest := head.(*Request); isRequest {
		encoder.Bulk = func(content []byte) { bulk = append(bulk, content) }
	}
	for _, v := range append([]reflect.Value{reflect.ValueOf(head).Elem()}, rest...) {
		if err := encoder.Encode(v); err != nil {
			return 0, fmt.Errorf("cannot send %w", err)
		}
	}
	l.sent = encoder.Data
	binary.LittleEndian.PutUint64(l.sent, uint64(len(l.sent)-lengthSize))
	size := 0
	for _, part := range slices.Insert(bulk, 0, l.sent) {
		if _, err := l.out.Write(part); err != nil {
			return 0, err
		}
		size += len(part)
	}
	return size, nil
}

// TooLarge is the error of a message past its limit. It is the size in bytes.
type TooLarge uint64

func (t TooLarge) Error() string {
	return fmt.Sprintf("its result takes %d MB, which is far too much", t>>20)
}

// Receive reads a message of at most limit bytes into head, and returns the decoder of the rest.
func (l *Link) Receive(head any, limit int) (*snapshot.Decoder, error) {
	var length [lengthSize]byte
	if _, err := io.ReadFull(l.in, length[:]); err != nil {
		return nil, err
	}
	size := binary.LittleEndian.Uint64(length[:])
	if size > uint64(limit) {
		return nil, TooLarge(size)
	}
	l.received = slices.Grow(l.received[:0], int(size))[:size]
	if _, err := io.ReadFull(l.in, l.received); err != nil {
		return nil, err
	}
	decoder := &snapshot.Decoder{Data: l.received}
	if _, isRequest := head.(*Request); isRequest {
		decoder.Bulk = l.in
	}
	return decoder, decoder.Decode(reflect.ValueOf(head).Elem())
}
