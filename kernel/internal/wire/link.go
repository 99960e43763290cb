package wire

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"net"
	"sync"
	"time"
)

// link stands between zmq4 and the network. zmq4 allocates whatever size a
// frame declares and writes with no deadline, so it is shown only messages
// that have arrived whole, and its writes go to a bounded queue.
type link struct {
	net.Conn
	network *bufio.Reader
	arrived bytes.Buffer
	greeted bool

	mu      sync.Mutex
	wake    sync.Cond
	unsent  []byte
	holding bool
	closing bool
	closed  chan struct{}
}

func newLink(conn net.Conn) *link {
	l := &link{Conn: conn, network: bufio.NewReader(conn), closed: make(chan struct{})}
	l.wake.L = &l.mu
	go l.drain()
	return l
}

func (l *link) Read(p []byte) (int, error) {
	if err := l.fill(); err != nil {
		return 0, err
	}
	return l.arrived.Read(p)
}

// fill waits until the greeting or one whole message has arrived.
func (l *link) fill() error {
	if l.arrived.Len() > 0 {
		return nil
	}
	if !l.greeted {
		l.greeted = true
		_, err := io.CopyN(&l.arrived, l.network, greetingBytes)
		return err
	}
	for range maxMessageFrames {
		head, err := l.network.Peek(2)
		if err != nil {
			return err
		}
		flags, size := head[0], uint64(head[1])
		if flags&flagLong != 0 {
			if head, err = l.network.Peek(9); err != nil {
				return err
			}
			size = binary.BigEndian.Uint64(head[1:])
		}
		if size > maxMessageBytes || int(size)+l.arrived.Len() > maxMessageBytes {
			break
		}
		if _, err := io.CopyN(&l.arrived, l.network, int64(len(head))+int64(size)); err != nil {
			return err
		}
		if flags&flagMore == 0 {
			return nil
		}
	}
	return errTooLarge
}

func (l *link) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.unsent) > maxUnsentBytes {
		l.unsent, l.closing = nil, true
		_ = l.Conn.Close()
	}
	if l.closing {
		return 0, net.ErrClosed
	}
	l.unsent = append(l.unsent, p...)
	if !l.holding {
		l.wake.Signal()
	}
	return len(p), nil
}

// batch sends all that write writes in one system call, not two for each frame.
func (l *link) batch(write func()) {
	l.mu.Lock()
	l.holding = true
	l.mu.Unlock()
	write()
	l.mu.Lock()
	l.holding = false
	l.wake.Signal()
	l.mu.Unlock()
}

func (l *link) drain() {
	defer close(l.closed)
	for last := false; !last; {
		l.mu.Lock()
		for len(l.unsent) == 0 && !l.closing {
			l.wake.Wait()
		}
		chunk := l.unsent
		l.unsent, last = nil, l.closing
		l.mu.Unlock()
		if _, err := l.Conn.Write(chunk); err != nil {
			break
		}
	}
	_ = l.Conn.Close()
}

// Close sends what is queued, if the peer takes it in time.
func (l *link) Close() error {
	_ = l.SetWriteDeadline(time.Now().Add(closeTimeout))
	l.mu.Lock()
	l.closing = true
	l.wake.Signal()
	l.mu.Unlock()
	<-l.closed
	return nil
}
