// Package turns is a lock for each of any number of keys.
package turns

import (
	"context"
	"sync"
)

// Of lets one goroutine at a time work on each key. The zero value is ready.
type Of[K comparable] struct {
	busy sync.Map // by K, a channel that is closed when the turn ends
}

// Take waits for a turn, and returns the function that ends it.
func (t *Of[K]) Take(ctx context.Context, key K) (end func(), err error) {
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
