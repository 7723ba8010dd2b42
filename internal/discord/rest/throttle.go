package rest

import (
	"context"
	"time"
)

const (
	globalLimit = 50
	// globalWindow is Discord's second, plus room for requests to bunch up on
	// the way.
	globalWindow = 1050 * time.Millisecond
)

// throttle lets at most globalLimit requests start in any globalWindow. Each
// server queues in a lane of its own and the lanes take turns, so a backlog in
// one does not starve the rest.
type throttle struct {
	slots chan struct{}
	lanes lanes
}

func newThrottle() *throttle { return &throttle{slots: make(chan struct{}, globalLimit)} }

func (t *throttle) wait(ctx context.Context, lane string) error {
	leave, err := t.lanes.enter(ctx, lane)
	if err != nil {
		return err
	}
	defer leave()
	select {
	case t.slots <- struct{}{}:
		time.AfterFunc(globalWindow, func() { <-t.slots })
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
