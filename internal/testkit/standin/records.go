package standin

import (
	"fmt"
	"slices"
	"time"
)

// Request is a REST request that the bot made.
type Request struct {
	Time   time.Time // of its arrival, in real time
	Method string
	Path   string // without /api/vN, as in /guilds/1/bans/2
	Route  string // the same with placeholders, as in /guilds/{guild}/bans/{user}; empty if unknown
	Query  string
	Reason string // X-Audit-Log-Reason, decoded
	Body   []byte // JSON; the payload_json of a multipart request
	Status int
	Code   int // Discord's error code, or zero
}

// Violation is a request or gateway payload that no correct bot would send.
type Violation struct {
	Where   string // a method and path, or "gateway"
	Code    int    // Discord's error code or close code, or zero
	Problem string
}

func (v Violation) String() string {
	return fmt.Sprintf("%s: %s (code %d)", v.Where, v.Problem, v.Code)
}

// Ping is a mention, in a message of the bot's, that allowed_mentions let through.
type Ping struct {
	Mention string // as in <@1>, <@&2> or @everyone
	Content string
}

// Requests returns the REST requests so far, in the order they were decided.
func (s *Server) Requests() []Request {
	defer s.read()()
	return slices.Clone(s.requests)
}

// Violations returns the malformed requests so far.
func (s *Server) Violations() []Violation {
	defer s.read()()
	return slices.Clone(s.violations)
}

// Pings returns the mentions that would have notified somebody.
func (s *Server) Pings() []Ping {
	defer s.read()()
	return slices.Clone(s.pings)
}

// Forgive returns the violations and pings so far and forgets them, for a test
// that causes some on purpose.
func (s *Server) Forgive() ([]Violation, []Ping) {
	defer s.write()()
	violations, pings := s.violations, s.pings
	s.violations, s.pings = nil, nil
	return violations, pings
}
