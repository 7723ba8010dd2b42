package overwrites

import (
	"context"
	"sync"
)

// turns lets one goroutine at a time work on a channel. That is enough, as only
// the process with a server's shard works on its channels.
type turns struct {
	mu   sync.Mutex
	busy map[ID]chan struct{} // closed when the turn ends
}

// take waits for a turn, and returns the function that ends it.
func (t *turns) take(ctx context.Context, channel ID) (end func(), err error) {
	for {
		t.mu.Lock()
		current, taken := t.busy[channel]
		if !taken {
			break
		}
		t.mu.Unlock()
		select {
		case <-current:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	defer t.mu.Unlock()
	mine := make(chan struct{})
	t.busy[channel] = mine
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.busy, channel)
		close(mine)
	}, nil
}
