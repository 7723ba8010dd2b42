package gateway

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"
)

const readBufferSize = 16 << 10

// socket is the connection as discordgo's WebSocket sees it. It follows the
// frames in both directions and shows them to the link.
type socket struct {
	net.Conn
	link     *link
	in       *bufio.Reader
	cleared  int         // bytes at the front of in that discordgo may read
	greeted  bool        // the HTTP status line has been read
	upgraded atomic.Bool // HTTP is over, and frames follow
	release  sync.Once
}

func newSocket(conn net.Conn, l *link) *socket {
	return &socket{Conn: conn, link: l, in: bufio.NewReaderSize(conn, readBufferSize)}
}

// Read never crosses the end of a frame, so discordgo has handled every
// earlier event by the time the link sees the next.
func (s *socket) Read(p []byte) (n int, err error) {
	for s.cleared == 0 && err == nil {
		switch {
		case s.link.ctx.Err() != nil:
			err = context.Cause(s.link.ctx)
		case s.upgraded.Load():
			s.cleared, err = s.clearFrame()
		default:
			s.cleared, err = s.clearLine()
		}
	}
	if err == nil {
		n, err = s.in.Read(p[:min(len(p), s.cleared)])
		s.cleared -= n
	}
	if err != nil {
		s.link.end(err)
	}
	return n, err
}

// clearLine returns the length of the next line of the HTTP answer.
func (s *socket) clearLine() (int, error) {
	var line []byte
	for !bytes.HasSuffix(line, []byte("\n")) {
		var err error
		if line, err = s.in.Peek(len(line) + 1); err != nil {
			return 0, err
		}
	}
	text := bytes.TrimSpace(line)
	if !s.greeted && !bytes.HasPrefix(text, []byte("HTTP/1.1 101")) {
		return 0, fmt.Errorf("the gateway answered %.60q", text)
	}
	s.greeted = true
	s.upgraded.Store(len(text) == 0)
	return len(line), nil
}

// clearFrame returns the length of the next frame, or 0 if the link drops it.
// Events pass unread: whatever concerns the link fits in a short frame.
func (s *socket) clearFrame() (int, error) {
	f, err := peekFrame(s.in.Peek)
	if err != nil || f.length > shortPayload {
		return f.size(), err
	}
	data, err := s.in.Peek(f.size())
	if err != nil {
		return 0, err
	}
	if f.kind == websocket.CloseMessage {
		return 0, f.closeCode(data)
	}
	pass, err := s.link.receiving(f.payload(data))
	if !pass && err == nil {
		_, err = s.in.Discard(f.size())
		return 0, err
	}
	return f.size(), err
}

// Write takes the HTTP request, and then one whole frame at a time. It never
// fails, but ends the link instead: discordgo is only safe when its read loop
// is the one that finds a connection dead.
func (s *socket) Write(p []byte) (int, error) {
	err := s.vet(p)
	if err == nil {
		_, err = s.Conn.Write(p)
	}
	if err != nil {
		s.link.end(err)
	}
	return len(p), nil
}

func (s *socket) vet(data []byte) error {
	if !s.upgraded.Load() {
		return nil
	}
	f, err := peekFrame(bufio.NewReader(bytes.NewReader(data)).Peek)
	switch {
	case err != nil || !f.final || f.size() != len(data):
		return errSplitFrame
	case f.kind == websocket.CloseMessage:
		return errHungUp // its code would forfeit the session
	default:
		return s.link.sending(f.payload(data))
	}
}

// SetWriteDeadline does nothing, since the WebSocket would clear the deadline
// that hangUp sets.
func (s *socket) SetWriteDeadline(time.Time) error { return nil }

// Close only notes that discordgo is done. The link closes the connection.
func (s *socket) Close() error {
	s.release.Do(func() { close(s.link.released) })
	return nil
}
