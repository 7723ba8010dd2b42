package dbtest

import "testing"

// Server is a PostgreSQL server of one test's own, which the test may stop or
// hang. Its methods are for the test's goroutine, and end the test on failure.
type Server struct {
	tb       testing.TB
	cluster  *cluster
	relay    *relay
	database string
}

// NewServer starts a server with one empty database, and removes both when the
// test ends. It takes a second or more, so prefer Postgres.
func NewServer(tb testing.TB) *Server {
	tb.Helper()
	c, err := newCluster(installed(tb))
	check(tb, err)
	tb.Cleanup(func() { check(tb, c.destroy()) })

	database, err := c.createDatabase()
	check(tb, err)
	r, err := newRelay(c.addr)
	check(tb, err)
	tb.Cleanup(r.close)
	return &Server{tb: tb, cluster: c, relay: r, database: database}
}

// URL returns the database's postgres:// URL, which holds across restarts.
func (s *Server) URL() string { return s.cluster.url(s.relay.addr(), s.database) }

// Stop shuts the server down. Open connections end, new ones are closed at
// once, and committed data stays.
func (s *Server) Stop() {
	s.tb.Helper()
	s.relay.point("")
	check(s.tb, s.cluster.stop("fast"))
}

// Start starts a stopped server, and returns once it answers.
func (s *Server) Start() {
	s.tb.Helper()
	if s.cluster.exited == nil {
		check(s.tb, s.cluster.start())
		s.relay.point(s.cluster.addr)
	}
}

// Freeze makes the server hang: connections stay open and new ones are
// accepted, but nothing is answered until Thaw.
func (s *Server) Freeze() { s.relay.setFrozen(true) }

// Thaw ends a Freeze, and delivers what was sent meanwhile.
func (s *Server) Thaw() { s.relay.setFrozen(false) }
