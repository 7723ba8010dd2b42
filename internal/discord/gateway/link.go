package gateway

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

// The gateway's opcodes that the link acts on.
const (
	opHeartbeat      = 1
	opIdentify       = 2
	opResume         = 6
	opReconnect      = 7
	opInvalidSession = 9
	opHeartbeatAck   = 11
)

const goodbyeTimeout = 250 * time.Millisecond

// link is one attempt to connect. It sees what passes between discordgo and
// the gateway, and ends with the first thing that discordgo would mishandle.
type link struct {
	ctx      context.Context // its cause is why the link ended
	end      context.CancelCauseFunc
	network  network
	ready    chan struct{} // closed at READY or RESUMED
	released chan struct{} // closed when discordgo has closed the socket

	mu          sync.Mutex
	socket      *socket
	mayIdentify bool
	unacked     bool // the last regular heartbeat has had no answer
	requested   int  // heartbeats that the gateway asked for, and has not been sent
	lastBeat    time.Time
	traffic     traffic
}

// traffic is what a link has seen.
type traffic struct {
	identified, resumed bool // which request was sent
	ready               bool
	latency             time.Duration
}

// newLink returns a link that lets one Identify through, or none.
func newLink(ctx context.Context, n network, mayIdentify bool) *link {
	l := &link{network: n, mayIdentify: mayIdentify, ready: make(chan struct{}), released: make(chan struct{})}
	l.ctx, l.end = context.WithCancelCause(ctx)
	return l
}

// dialer returns a dialer for one connection, to the host of instead if that is
// not nil. It does its own TLS and proxying, so that the socket sees plain frames.
func (l *link) dialer(instead *url.URL) *websocket.Dialer {
	return &websocket.Dialer{
		// discordgo cannot be told an address, and only this hook sees the request
		// before it is dialled. Another scheme is not followed: it could drop TLS.
		Proxy: func(req *http.Request) (*url.URL, error) {
			if instead != nil && httpScheme(instead) == req.URL.Scheme {
				req.URL.Host, req.Host = instead.Host, instead.Host
			}
			return nil, nil //nolint:nilnil // the hook's way to say "no proxy"
		},
		NetDialContext: func(_ context.Context, _, address string) (net.Conn, error) {
			return l.adopt(l.network.dial(l.ctx, address, false))
		},
		NetDialTLSContext: func(_ context.Context, _, address string) (net.Conn, error) {
			return l.adopt(l.network.dial(l.ctx, address, true))
		},
	}
}

func (l *link) adopt(conn net.Conn, err error) (net.Conn, error) {
	if err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if err := context.Cause(l.ctx); err != nil {
		_ = conn.Close() // hangUp has come and gone
		return nil, err
	}
	l.socket = newSocket(conn, l)
	return l.socket, nil
}

// hangUp closes the socket of a link that has ended. A goodbye takes the bot
// offline at once; without one the session stays open for resuming.
func (l *link) hangUp(goodbye bool) {
	l.mu.Lock()
	s, ready := l.socket, l.traffic.ready
	l.mu.Unlock()
	if s == nil {
		return
	}
	// The connection is finished with, whether or not these succeed.
	if goodbye && ready {
		_ = s.Conn.SetWriteDeadline(time.Now().Add(goodbyeTimeout))
		_, _ = s.Conn.Write(closeFrame(closeNormal))
	}
	_ = s.Conn.Close()
}

// sending vets a payload from discordgo. An error keeps it from being sent.
func (l *link) sending(p payload) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if err := context.Cause(l.ctx); err != nil {
		return err
	}
	switch p.Op {
	case opIdentify:
		if !l.mayIdentify || l.traffic.identified {
			return errInvalidSession // the only reason why discordgo tries
		}
		l.traffic.identified = true
	case opResume:
		l.traffic.resumed = true
	case opHeartbeat:
		switch {
		case l.requested > 0: // it may cross the answer to a regular one
			l.requested--
		case l.unacked:
			return errNoAck
		default:
			l.unacked = true
		}
		l.lastBeat = time.Now()
	}
	return nil
}

// receiving vets a short payload from the gateway, and reports whether
// discordgo may see it.
func (l *link) receiving(p payload) (pass bool, err error) {
	switch p.Op {
	case opReconnect:
		return false, errReconnect
	case opInvalidSession:
		if string(p.Data) == "true" { // it may be resumed
			return false, errReconnect
		}
		return false, errInvalidSession
	case opHeartbeat:
		l.mu.Lock()
		defer l.mu.Unlock()
		l.requested++
	case opHeartbeatAck:
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.lastBeat.IsZero() {
			return false, nil // during the handshake it would deadlock discordgo
		}
		l.unacked, l.traffic.latency = false, time.Since(l.lastBeat)
	}
	return true, nil
}

func (l *link) markReady() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.traffic.ready {
		l.traffic.ready = true
		close(l.ready)
	}
}

func (l *link) seen() traffic {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.traffic
}
