package standin

import (
	"context"
	"fmt"
)

// signal wakes all its waiters at once, and costs nothing while it has none.
// The Server's lock guards it.
type signal struct{ ch chan struct{} }

func (g *signal) next() <-chan struct{} {
	if g.ch == nil {
		g.ch = make(chan struct{})
	}
	return g.ch
}

func (g *signal) fire() {
	if g.ch != nil {
		close(g.ch)
		g.ch = nil
	}
}

// Changed returns a channel that closes at the next change of any state. To
// miss nothing, call it before reading the state.
func (s *Server) Changed() <-chan struct{} {
	defer s.read()()
	return s.changed.next()
}

// WaitFor returns once cond holds, trying it again after every change in the
// stand-in. cond may call the Server. It fails after Options.Timeout.
func (s *Server) WaitFor(ctx context.Context, cond func() bool) error {
	return s.await(ctx, &s.changed, cond)
}

// WaitReady returns once every shard is connected and commands are registered.
func (s *Server) WaitReady(ctx context.Context) error {
	var missing string
	err := s.WaitFor(ctx, func() bool {
		defer s.read()()
		switch {
		case !s.gateway.complete():
			missing = "connected all its shards"
		case !s.registered():
			missing = "registered commands"
		default:
			return true
		}
		return false
	})
	if err != nil {
		return fmt.Errorf("the bot has not %s: %w", missing, err)
	}
	return nil
}

// await tries cond each time that on fires. It is called without the lock.
func (s *Server) await(ctx context.Context, on *signal, cond func() bool) error {
	ctx, cancel := context.WithTimeout(ctx, s.opts.Timeout)
	defer cancel()
	for {
		s.mu.Lock()
		fired := on.next()
		s.mu.Unlock()
		if cond() {
			return nil
		}
		select {
		case <-fired:
		case <-s.life.Done():
			return ErrClosed
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
