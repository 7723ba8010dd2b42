package standin

import "slices"

// Handshake is a way for a connection's first steps to go wrong. Those that
// strike at Identify strike at Resume too.
type Handshake int

// The ways for a handshake to go wrong.
const (
	HangBeforeHello      Handshake = iota // accept the socket and say nothing
	ReconnectBeforeHello                  // send op 7 in place of Hello
	HangOnIdentify                        // never answer
	ReconnectOnIdentify                   // answer op 7
	AckOnIdentify                         // answer op 11 ahead of READY
	InvalidateOnIdentify                  // answer op 9
	CloseOnIdentify                       // close with HandshakeFault.Code
)

// HandshakeFault describes what goes wrong with coming handshakes.
type HandshakeFault struct {
	Kind  Handshake
	Code  int // for CloseOnIdentify
	Times int // how many to affect; zero is all, until stopped
}

// FailHandshakes puts a fault in force, and returns the function that ends it.
// A connection that it has hung stays hung.
func (s *Server) FailHandshakes(f HandshakeFault) (stop func()) {
	defer s.write()()
	s.gateway.faults = append(s.gateway.faults, &f)
	return func() {
		defer s.write()()
		s.gateway.endFault(&f)
	}
}

func (gw *gateway) endFault(f *HandshakeFault) {
	gw.faults = slices.DeleteFunc(gw.faults, func(other *HandshakeFault) bool { return other == f })
}

// sabotage applies the oldest fault for this step of a handshake, and reports
// whether that replaces the proper answer.
func (gw *gateway) sabotage(c *conn, beforeHello bool) bool {
	i := slices.IndexFunc(gw.faults, func(f *HandshakeFault) bool { return (f.Kind < HangOnIdentify) == beforeHello })
	if i < 0 {
		return false
	}
	f := gw.faults[i]
	if f.Times--; f.Times == 0 {
		gw.endFault(f)
	}
	switch f.Kind {
	case HangBeforeHello, HangOnIdentify:
		c.abandon()
	case ReconnectBeforeHello, ReconnectOnIdentify:
		c.send(opReconnect, nil)
		c.abandon()
	case AckOnIdentify:
		c.send(opHeartbeatAck, nil)
	case InvalidateOnIdentify:
		c.send(opInvalidSession, false)
	case CloseOnIdentify:
		c.close(f.Code)
	}
	return f.Kind != AckOnIdentify
}

// Sockets returns how many gateway connections are open, identified or not.
func (s *Server) Sockets() int {
	defer s.read()()
	return len(s.gateway.conns)
}

// DropConnections cuts the sockets of the given shards, or all, without a
// close frame. Their sessions can be resumed.
func (s *Server) DropConnections(shards ...int) {
	s.disturb(shards, func(c *conn) {
		c.abandon()
		_ = c.ws.Close()
	})
}

// HoldEvents takes the given shards, or all, off the network without the bot
// noticing. Their events pile up, and so do the interactions that Actor.Start
// makes meanwhile. release cuts the dead sockets, so that the bot resumes and
// has it all replayed. The response window of those interactions runs on
// Options.Clock. Under Options.NoHistory nothing is replayed.
func (s *Server) HoldEvents(shards ...int) (release func()) {
	var dead []*conn
	s.disturb(shards, func(c *conn) {
		if c.session != nil {
			c.session.held = true
			c.abandon()
			dead = append(dead, c)
		}
	})
	return func() {
		for _, c := range dead {
			_ = c.ws.Close()
		}
	}
}

// CloseConnections closes the given shards, or all, with a close code. After
// 4007 or 4009 their sessions cannot be resumed.
func (s *Server) CloseConnections(code int, shards ...int) {
	s.disturb(shards, func(c *conn) {
		if code == closeInvalidSequence || code == closeSessionTimedOut {
			s.gateway.forget(c.session)
		}
		c.close(code)
	})
}

// RequestReconnect sends op 7 to the given shards, or all. Their events then
// wait for a Resume.
func (s *Server) RequestReconnect(shards ...int) {
	s.disturb(shards, func(c *conn) {
		c.send(opReconnect, nil)
		c.abandon()
	})
}

// InvalidateSessions ends the sessions of the given shards, or all, with op 9.
// The sockets stay open for an Identify.
func (s *Server) InvalidateSessions(shards ...int) {
	s.disturb(shards, func(c *conn) {
		s.gateway.forget(c.session)
		c.session = nil
		c.send(opInvalidSession, false)
	})
}

// AcknowledgeHeartbeats stops or restarts the answers to heartbeats.
func (s *Server) AcknowledgeHeartbeats(on bool) {
	defer s.write()()
	s.gateway.deaf = !on
}

// disturb takes the lock.
func (s *Server) disturb(shards []int, do func(*conn)) {
	defer s.write()()
	for _, c := range s.gateway.conns {
		if len(shards) == 0 || c.session != nil && slices.Contains(shards, c.session.Shard) {
			do(c)
		}
	}
}
