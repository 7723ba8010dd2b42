package work

import (
	"context"
	"sync"
)

// Turns lets one goroutine at a time work on each key. That is enough for what
// belongs to a server, since only one process serves it. The zero value is ready.
type Turns[K comparable] struct {
	busy sync.Map // by K, a channel that is closed when the turn ends
}

// Take waits for a turn, and returns the function that ends it.
func (t *Turns[K]) Take(ctx context.Context, key K) (end func(), err error) {
	mine := make(chan struct{})
	for {
		current, taken := t.busy.LoadOrStore(key, mine)
		if !taken {
			return func() {
				t.busy.Delete(key)
				close(mine)
			}, nil
		}
		select {
		case <-current.(chan struct{}):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
