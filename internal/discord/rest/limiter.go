package rest

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strconv"
	"sync"
	"time"
)

const (
	sweepEvery        = 10 * time.Second
	defaultRetryAfter = time.Second // for a 429 that does not say
)

// limiter keeps requests within the limits that Discord announces. It holds no
// lock while a request is in flight, so a slow one delays no other.
type limiter struct {
	throttle *throttle
	shared   lanes // for the routes that belong to no server or channel

	mu      sync.Mutex
	paused  time.Time // the end of a global 429
	buckets map[route]*bucket
	swept   time.Time
}

// bucket is what is left of one route's allowance in one server or channel.
type bucket struct {
	limit, remaining int
	reset            time.Time
	window           time.Duration // the longest time to a reset seen so far
}

func newLimiter() *limiter {
	return &limiter{throttle: newThrottle(), buckets: map[route]*bucket{}}
}

// admit waits until a request may go. It fails at once if that is known to be
// after deadline.
func (l *limiter) admit(ctx context.Context, r route, deadline time.Time) error {
	if err := ctx.Err(); err != nil || r.exempt() {
		return err
	}
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	lane := laneOf(ctx, r)
	for {
		if err := l.takeInTurn(ctx, r, lane, deadline); err != nil {
			return err
		}
		if err := l.throttle.wait(ctx, lane); err != nil || !l.isPaused() {
			return err
		}
	}
}

// takeInTurn is takeWhenFree, with servers taking turns at a route whose allowance
// they all share, such as the one that opens a DM.
func (l *limiter) takeInTurn(ctx context.Context, r route, lane string, deadline time.Time) error {
	if r.major == "" {
		// First among its own server's requests, then among the servers.
		for _, name := range []string{r.name + " for " + lane, r.name} {
			leave, err := l.shared.enter(ctx, name)
			if err != nil {
				return err
			}
			defer leave()
		}
	}
	return l.takeWhenFree(ctx, r, deadline)
}

func (l *limiter) takeWhenFree(ctx context.Context, r route, deadline time.Time) error {
	for {
		wait := l.take(r)
		if wait <= 0 {
			return nil
		}
		if time.Until(deadline) < wait {
			return &Error{
				Status:  http.StatusTooManyRequests,
				Message: fmt.Sprintf("rate limited for another %s", wait.Round(time.Millisecond)),
			}
		}
		if err := sleep(ctx, wait); err != nil {
			return err
		}
	}
}

// take spends one request of a route's allowance, or says how long to wait.
func (l *limiter) take(r route) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	if now.Before(l.paused) {
		return l.paused.Sub(now)
	}
	b := l.buckets[r]
	if b == nil {
		return 0
	}
	if !now.Before(b.reset) {
		b.remaining, b.reset = b.limit, now.Add(b.window)
	}
	if b.remaining == 0 {
		return b.reset.Sub(now)
	}
	b.remaining--
	return 0
}

func (l *limiter) isPaused() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return time.Now().Before(l.paused)
}

// learn records what an answer says about limits. For a 429 it returns how
// long to wait.
func (l *limiter) learn(r route, res response) (wait time.Duration) {
	limited, global := res.status == http.StatusTooManyRequests, false
	if limited {
		wait, global = retryAfter(res)
	}
	if r.exempt() {
		return wait
	}
	limit, _ := strconv.Atoi(res.header.Get("X-RateLimit-Limit"))
	remaining, err := strconv.Atoi(res.header.Get("X-RateLimit-Remaining"))
	window := seconds(res.header.Get("X-RateLimit-Reset-After"))

	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	switch {
	case global:
		l.paused = later(l.paused, now.Add(wait))
	case limited:
		b := l.bucket(r, now)
		b.limit, b.remaining, b.reset = max(limit, 1), 0, later(b.reset, now.Add(wait))
	case err == nil && window > 0:
		b := l.bucket(r, now)
		if now.Before(b.reset) {
			// Answers overtake each other, and others may be on their way.
			remaining = min(remaining, b.remaining)
		}
		b.limit, b.remaining = max(limit, 1), max(remaining, 0)
		b.reset, b.window = later(b.reset, now.Add(window)), max(b.window, window)
	}
	return wait
}

// bucket finds or makes a route's bucket, and now and then forgets those that
// have reset.
func (l *limiter) bucket(r route, now time.Time) *bucket {
	if now.Sub(l.swept) > sweepEvery {
		l.swept = now
		maps.DeleteFunc(l.buckets, func(_ route, b *bucket) bool { return now.After(b.reset) })
	}
	if l.buckets[r] == nil {
		l.buckets[r] = &bucket{}
	}
	return l.buckets[r]
}

// retryAfter reads a 429. Those from Discord's edge have headers but no JSON.
func retryAfter(res response) (wait time.Duration, global bool) {
	var body struct {
		RetryAfter json.Number `json:"retry_after"`
		Global     bool        `json:"global"`
	}
	_ = json.Unmarshal(res.body, &body) // the headers say the same, less exactly
	global = body.Global || res.header.Get("X-RateLimit-Global") == "true" || res.header.Get("X-RateLimit-Scope") == "global"
	for _, text := range []string{body.RetryAfter.String(), res.header.Get("Retry-After")} {
		if wait := seconds(text); wait > 0 {
			return wait, global
		}
	}
	return defaultRetryAfter, global
}

// seconds reads a decimal number of seconds. Anything else is zero.
func seconds(text string) time.Duration {
	d, _ := time.ParseDuration(text + "s")
	return d
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
