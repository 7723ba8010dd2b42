package standin

import (
	"context"
	"fmt"
	"net/http"
	"path"
	"slices"
	"sync"
	"time"
)

// Fault describes what goes wrong with some REST requests.
type Fault struct {
	Method string // empty matches any
	Path   string // a path.Match pattern without /api/vN, as in /guilds/*/bans/*; empty matches any
	Skip   int    // how many matching requests to leave alone first
	Times  int    // how many to affect; zero is all, until Release

	Status int // to answer with; zero gives the real answer
	Code   int // Discord's error code in that answer

	RetryAfter time.Duration // of a Status of 429
	Global     bool          // the 429 says that it is for every route
	HeaderOnly bool          // the answer has no body, and a 429 only Retry-After

	Hold       bool // keep the request waiting until Release
	AfterApply bool // let the request take effect before it is held or failed
}

// Injection is a Fault in force.
type Injection struct {
	server   *Server
	fault    Fault
	released chan struct{}
	release  sync.Once

	matched, arrived int // guarded by the Server's lock
}

// Inject puts a fault in force. A request suffers the oldest that matches it.
func (s *Server) Inject(f Fault) *Injection {
	if _, err := path.Match(f.Path, ""); err != nil {
		panic(fmt.Sprintf("standin: fault path %q: %v", f.Path, err))
	}
	defer s.write()()
	in := &Injection{server: s, fault: f, released: make(chan struct{})}
	s.faults = append(s.faults, in)
	return in
}

// Hits returns how many requests have met the fault, held ones included.
func (in *Injection) Hits() int {
	defer in.server.read()()
	return in.arrived
}

// Wait returns once a request has met the fault; with AfterApply, once it has
// taken effect too.
func (in *Injection) Wait(ctx context.Context) error {
	if err := in.server.WaitFor(ctx, func() bool { return in.Hits() > 0 }); err != nil {
		return fmt.Errorf("no request for %s %s arrived: %w", in.fault.Method, in.fault.Path, err)
	}
	return nil
}

// Release ends the fault, and lets the requests that it holds go on, even if
// their sender has gone.
func (in *Injection) Release() {
	s := in.server
	defer s.write()()
	s.faults = slices.DeleteFunc(s.faults, func(other *Injection) bool { return other == in })
	in.release.Do(func() { close(in.released) })
}

// matchFault returns the fault that a request suffers, or nil. It takes the lock.
func (s *Server) matchFault(c *call) *Injection {
	defer s.read()()
	for _, in := range s.faults {
		f := in.fault
		matches, _ := path.Match(f.Path, c.record.Path)
		if !matches && f.Path != "" || f.Method != c.Method && f.Method != "" {
			continue
		}
		in.matched++
		if n := in.matched - f.Skip; n > 0 && (f.Times == 0 || n <= f.Times) {
			return in
		}
	}
	return nil
}

// pause is passed before and after a request is applied, without the lock. It
// reports false if the server closed meanwhile. in may be nil.
func (in *Injection) pause(life context.Context, applied bool) bool {
	if in == nil || in.fault.AfterApply != applied {
		return true
	}
	done := in.server.write()
	in.arrived++
	done()
	if !in.fault.Hold {
		return true
	}
	select {
	case <-in.released:
		return true
	case <-life.Done():
		return false
	}
}

// around answers a request, calling apply if it is to take effect. in may be nil.
func (in *Injection) around(apply func() response) response {
	if in == nil || in.fault.Status == 0 {
		return apply()
	}
	f := in.fault
	if f.AfterApply {
		apply()
	}
	switch {
	case f.Status == http.StatusTooManyRequests:
		return tooManyRequests(f.RetryAfter, f.Global, f.HeaderOnly)
	case f.HeaderOnly:
		return response{status: f.Status}
	default:
		return refusal{status: f.Status, code: f.Code, message: http.StatusText(f.Status)}.response()
	}
}
