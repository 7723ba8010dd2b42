package rest

import (
	"context"
	"sync"
	"time"
)

const (
	globalLimit = 50
	// globalWindow is Discord's second, plus room for requests to bunch up on
	// the way.
	globalWindow = 1050 * time.Millisecond
)

// throttle lets at most globalLimit requests start in any globalWindow. Each
// server or channel queues in a lane of its own and the lanes take turns, so a
// backlog in one does not starve the rest.
type throttle struct {
	slots chan struct{}

	mu    sync.Mutex
	lanes map[string]*lane
}

type lane struct {
	front   chan struct{} // held by the request that waits for a slot
	waiting int
}

func newThrottle() *throttle {
	return &throttle{slots: make(chan struct{}, globalLimit), lanes: map[string]*lane{}}
}

func (t *throttle) wait(ctx context.Context, major string) error {
	l := t.join(major)
	defer t.leave(major, l)

	select {
	case l.front <- struct{}{}:
		defer func() { <-l.front }()
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case t.slots <- struct{}{}:
		time.AfterFunc(globalWindow, func() { <-t.slots })
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t *throttle) join(major string) *lane {
	t.mu.Lock()
	defer t.mu.Unlock()
	l := t.lanes[major]
	if l == nil {
		l = &lane{front: make(chan struct{}, 1)}
		t.lanes[major] = l
	}
	l.waiting++
	return l
}

func (t *throttle) leave(major string, l *lane) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if l.waiting--; l.waiting == 0 {
		delete(t.lanes, major)
	}
}
