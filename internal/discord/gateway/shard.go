package gateway

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"
)

const (
	maxBackOff  = 2 * time.Minute
	steadyAfter = time.Minute // a connection this old clears the back-off
)

// shard keeps one of the bot's connections up.
type shard struct {
	gateway *Gateway
	id      int
	pacer   *pacer
	log     *slog.Logger

	mu         sync.Mutex
	link       *link // nil between connections
	reconnects int
	identifies int // on earlier links
}

// run connects again and again, until ctx ends or an error is fatal.
func (s *shard) run(ctx context.Context) error {
	clock := s.gateway.opts.Clock
	delays := backoff.NewExponentialBackOff()
	delays.InitialInterval, delays.Multiplier, delays.MaxInterval = time.Second, 2, maxBackOff

	session := s.newSession(ctx)
	defer func() { session.mute() }()
	for again := false; ; again = true {
		out := s.connect(ctx, session, again)
		if ctx.Err() != nil {
			return nil
		}
		if err := fatal(out.err); err != nil {
			return fmt.Errorf("shard %d: %w", s.id, err)
		}

		resume := session.survives(out)
		var delay time.Duration
		if out.ready && (resume || out.lasted >= steadyAfter) {
			delays.Reset()
		} else {
			delay = delays.NextBackOff()
		}
		s.log.Warn("gateway connection ended", "error", out.err, "resume", resume, "retry_in", delay.Round(time.Millisecond))

		if !session.released(ctx) || !resume {
			session.mute()
			session = s.newSession(ctx)
		}
		if sleep(ctx, clock, delay) != nil {
			return nil
		}
	}
}

// outcome is how one connection went.
type outcome struct {
	traffic
	err    error
	lasted time.Duration // since it became ready
}

// connect makes one connection and returns when it has ended.
func (s *shard) connect(ctx context.Context, session *session, again bool) outcome {
	clock := s.gateway.opts.Clock
	identify := !session.resumable
	endTurn := func(bool) {}
	if identify {
		var err error
		if endTurn, err = s.pacer.turn(ctx, s.id, again); err != nil {
			return outcome{err: err}
		}
	}

	l := newLink(ctx, s.gateway.network, identify)
	s.attach(l)
	session.open(l)
	select {
	case <-l.ready:
		s.log.Info("gateway connected", "resumed", !identify)
	case <-l.ctx.Done():
	case <-time.After(s.gateway.handshakeTimeout):
		l.end(errSlowHandshake)
	}
	endTurn(l.seen().identified)
	start := clock.Now()

	<-l.ctx.Done()
	l.hangUp(ctx.Err() != nil)
	s.detach(l)
	return outcome{traffic: l.seen(), err: context.Cause(l.ctx), lasted: clock.Since(start)}
}

func (s *shard) attach(l *link) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link = l
}

func (s *shard) detach(l *link) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link = nil
	s.reconnects++
	if l.seen().identified {
		s.identifies++
	}
}

func (s *shard) status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	status := Status{ID: s.id, Reconnects: s.reconnects, Identifies: s.identifies}
	if s.link != nil {
		seen := s.link.seen()
		status.Ready, status.Latency = seen.ready, seen.latency
		if seen.identified {
			status.Identifies++
		}
	}
	return status
}
