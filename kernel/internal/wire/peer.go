package wire

import (
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTimeout = 30 * time.Second
	closeTimeout     = time.Second
	maxMessageBytes  = 64 << 20
	maxMessageFrames = 1 << 10
	maxUnsentBytes   = 256 << 20 // a peer that falls further behind is dropped

	// ZMTP 3.0 framing: https://rfc.zeromq.org/spec/23/
	greetingBytes = 64
	flagMore      = 1
	flagLong      = 2
)

var errTooLarge = fmt.Errorf("a message is over %d MiB or %d frames", maxMessageBytes>>20, maxMessageFrames)

// peer is one client of a socket.
type peer struct {
	identity   string
	subscribed bool // guarded by the publisher
	link       *link

	mu   sync.Mutex // keeps frames of two messages, or of a message and a pong, apart
	zmtp *zmq4.Conn
}

func handshake(l *link, kind zmq4.SocketType) (p *peer, err error) {
	defer func() {
		if recover() != nil { // zmq4 slices the peer's metadata unchecked
			p, err = nil, errors.New("malformed handshake")
		}
	}()
	_ = l.SetReadDeadline(time.Now().Add(handshakeTimeout))
	zmtp, err := zmq4.Open(l, null.Security(), kind, nil, true, nil)
	if err != nil {
		return nil, err
	}
	_ = l.SetReadDeadline(time.Time{})
	p = &peer{identity: zmtp.Peer.Meta["Identity"], link: l, zmtp: zmtp}
	if p.identity == "" {
		p.identity = rand.Text()
	}
	return p, nil
}

// receive returns the frames of the next message. Pings are answered on the way.
func (p *peer) receive() ([][]byte, error) {
	for {
		if err := p.link.fill(); err != nil {
			return nil, err
		}
		p.mu.Lock()
		message, err := p.zmtp.RecvMsg()
		p.mu.Unlock()
		if err != nil || message.Type == zmq4.UsrMsg {
			return message.Frames, err
		}
	}
}

// send never blocks. What a lost peer misses is dropped, as in ZeroMQ.
func (p *peer) send(frames [][]byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.link.batch(func() { _ = p.zmtp.SendMsg(zmq4.NewMsgFrom(frames...)) })
}
