// Package keylock is a mutex for each of any number of keys.
package keylock

import (
	"context"
	"sync"
)

// Mutex lets one goroutine at a time work on each key. The zero value is ready.
type Mutex[K comparable] struct {
	held sync.Map // by K, a channel that is closed when the key is unlocked
}

// Lock waits until the key is free or ctx ends, and returns the function that frees it again.
func (m *Mutex[K]) Lock(ctx context.Context, key K) (unlock func(), err error) {
	mine := make(chan struct{})
	for {
		holder, taken := m.held.LoadOrStore(key, mine)
		if !taken {
			return func() {
				m.held.Delete(key)
				close(mine)
			}, nil
		}
		select {
		case <-holder.(chan struct{}):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
