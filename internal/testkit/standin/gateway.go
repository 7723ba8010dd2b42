package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/gorilla/websocket"
)

const (
	opHeartbeat      = 1
	opIdentify       = 2
	opPresence       = 3
	opResume         = 6
	opReconnect      = 7
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatAck   = 11
)

const (
	closeUnknownOpcode        = 4001
	closeDecodeError          = 4002
	closeNotAuthenticated     = 4003
	closeBadToken             = 4004
	closeAlreadyAuthenticated = 4005
	closeInvalidSequence      = 4007
	closeRateLimited          = 4008
	closeSessionTimedOut      = 4009
	closeInvalidShard         = 4010
	closeShardingRequired     = 4011
	closeInvalidIntents       = 4013
	closeDisallowedIntents    = 4014
)

type gateway struct {
	conns      []*conn
	sessions   []*session // with or without a connection
	identifies []Identify
	resumes    int
	faults     []*HandshakeFault
	deaf       bool // heartbeats go unacknowledged
}

// conn is one websocket. Frames wait in its queue, so that a bot that is slow
// to read never holds up the Server's lock.
type conn struct {
	ws       *websocket.Conn
	session  *session
	queue    []frame
	queued   chan struct{} // holds a token while the queue needs writing
	received window
	ignored  bool // it is closing or hung, so what it sends counts for nothing
	reading  progress
}

type frame struct {
	kind int
	data []byte
}

func (c *conn) push(f frame) {
	if f.kind == websocket.TextMessage {
		c.reading.sent++
	}
	c.queue = append(c.queue, f)
	select {
	case c.queued <- struct{}{}:
	default:
	}
}

func (c *conn) send(op int, data any) {
	c.push(frame{websocket.TextMessage, encode(object{"op": op, "d": data})})
}

// abandon stops listening to c. Its session stays, to be resumed.
func (c *conn) abandon() {
	if c.session != nil {
		c.session.conn = nil
	}
	c.session, c.ignored = nil, true
}

func (c *conn) close(code int) {
	c.abandon()
	c.push(frame{websocket.CloseMessage, websocket.FormatCloseMessage(code, "")})
}

// serveGateway runs without the lock, for as long as the connection lasts.
func (s *Server) serveGateway(w http.ResponseWriter, r *http.Request) {
	ws, err := new(websocket.Upgrader).Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer func() { _ = ws.Close() }()
	c := &conn{ws: ws, queued: make(chan struct{}, 1)}
	if !s.accept(c) {
		return
	}
	defer s.running.Done()
	ws.SetPongHandler(func(count string) error { return s.ponged(c, count) })
	for {
		_, data, err := ws.ReadMessage()
		if err != nil {
			s.disconnect(c, err)
			return
		}
		s.receive(c, data)
	}
}

// accept takes the lock, and reports false if the Server has closed.
func (s *Server) accept(c *conn) bool {
	defer s.write()()
	if s.life.Err() != nil {
		return false
	}
	s.running.Add(1)
	s.running.Go(func() { s.drain(c) })
	s.gateway.conns = append(s.gateway.conns, c)
	if !s.gateway.sabotage(c, true) {
		c.send(opHello, object{"heartbeat_interval": s.opts.HeartbeatInterval.Milliseconds()})
	}
	return true
}

// drain writes c's queue until it disconnects. It runs without the lock.
func (s *Server) drain(c *conn) {
	for range c.queued {
		s.mu.Lock()
		frames := c.queue
		c.queue = nil
		s.mu.Unlock()
		for _, f := range frames {
			if c.ws.WriteMessage(f.kind, f.data) != nil {
				return // the reader meets the same end, and tidies up
			}
		}
	}
}

// disconnect takes the lock. A normal closure by the bot forfeits its session.
func (s *Server) disconnect(c *conn, cause error) {
	defer s.write()()
	if websocket.IsCloseError(cause, websocket.CloseNormalClosure, websocket.CloseGoingAway) {
		s.gateway.forget(c.session)
	}
	c.abandon()
	close(c.queued)
	s.gateway.conns = slices.DeleteFunc(s.gateway.conns, func(other *conn) bool { return other == c })
}

// receive takes the lock.
func (s *Server) receive(c *conn, data []byte) {
	defer s.write()()
	var p struct {
		Op   int             `json:"op"`
		Data json.RawMessage `json:"d"`
	}
	err := json.Unmarshal(data, &p)
	opens := p.Op == opIdentify || p.Op == opResume
	switch {
	case c.ignored:
	case err != nil || len(data) > 4096:
		s.reject(c, closeDecodeError, "a payload is not JSON of at most 4096 bytes")
	case s.flooding(c, p.Op):
		c.close(closeRateLimited)
	case p.Op == opHeartbeat:
		if !s.gateway.deaf {
			c.send(opHeartbeatAck, nil)
		}
	case opens && c.session != nil:
		c.close(closeAlreadyAuthenticated)
	case p.Op == opIdentify:
		s.identify(c, p.Data)
	case p.Op == opResume:
		s.resume(c, p.Data)
	case c.session == nil:
		c.close(closeNotAuthenticated)
	case p.Op != opPresence:
		s.reject(c, closeUnknownOpcode, fmt.Sprintf("the stand-in does not serve opcode %d", p.Op))
	}
}

// flooding enforces 120 sends a minute. It leaves out heartbeats that the
// stand-in itself asked for at a pace that Discord never would.
func (s *Server) flooding(c *conn, op int) bool {
	if s.opts.Unlimited || op == opHeartbeat && s.opts.HeartbeatInterval < time.Second {
		return false
	}
	return c.received.add(time.Now(), time.Minute, 1) > 120
}

func (s *Server) reject(c *conn, code int, problem string) {
	s.violations = append(s.violations, Violation{Where: "gateway", Code: code, Problem: problem})
	c.close(code)
}
