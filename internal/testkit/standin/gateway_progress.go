package standin

import (
	"strconv"

	"github.com/gorilla/websocket"
)

// progress counts a connection's messages: all so far, those before the last ping,
// and those that the bot is known to have read.
type progress struct{ sent, asked, read int }

// EventsRead reports whether the bot is known to have read every event so far, on
// the shards that are connected. If not, it asks with a WebSocket ping, which a
// read loop answers only after all that came before. So call it until it holds.
func (s *Server) EventsRead() bool {
	defer s.read()()
	all := true
	for _, c := range s.gateway.conns {
		if c.session == nil || c.reading.read == c.reading.sent {
			continue
		}
		all = false
		if c.reading.asked < c.reading.sent {
			c.reading.asked = c.reading.sent
			c.push(frame{websocket.PingMessage, []byte(strconv.Itoa(c.reading.asked))})
		}
	}
	return all
}

// ponged takes the lock.
func (s *Server) ponged(c *conn, count string) (err error) {
	defer s.write()()
	c.reading.read, err = strconv.Atoi(count)
	return err
}
