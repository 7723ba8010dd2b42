package app

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/permissions"
)

// Recent remembers answers for a while, by the clock that rules expire by. It is safe for
// concurrent use.
type Recent[K comparable, V any] struct {
	clock    permissions.Clock
	lifetime time.Duration
	asking   keylock.Mutex[K]

	mu      sync.RWMutex
	answers map[K]answer[V]
	swept   time.Time
}

type answer[V any] struct {
	value V
	until time.Time
}

// NewRecent returns a Recent whose answers last for a time.
func NewRecent[K comparable, V any](clock permissions.Clock, lifetime time.Duration) *Recent[K, V] {
	return &Recent[K, V]{clock: clock, lifetime: lifetime, answers: map[K]answer[V]{}}
}

// Get returns a recent answer, or asks for one. Callers take turns at asking, and an
// error is not remembered.
func (r *Recent[K, V]) Get(ctx context.Context, key K, ask func() (V, error)) (value V, err error) {
	if value, known := r.Peek(key); known {
		return value, nil
	}
	unlock, err := r.asking.Lock(ctx, key)
	if err != nil {
		return value, err
	}
	defer unlock()
	if value, known := r.Peek(key); known {
		return value, nil
	}
	asked := r.clock.Now()
	if value, err = ask(); err == nil {
		r.put(key, value, asked)
	}
	return value, err
}

// Peek returns a recent answer, if there is one.
func (r *Recent[K, V]) Peek(key K) (value V, known bool) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	a := r.answers[key]
	return a.value, r.clock.Now().Before(a.until)
}

// Put remembers an answer from now on.
func (r *Recent[K, V]) Put(key K, value V) { r.put(key, value, r.clock.Now()) }

func (r *Recent[K, V]) put(key K, value V, asked time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if asked.Sub(r.swept) > r.lifetime {
		maps.DeleteFunc(r.answers, func(_ K, a answer[V]) bool { return a.until.Before(asked) })
		r.swept = asked
	}
	r.answers[key] = answer[V]{value, asked.Add(r.lifetime)}
}

// Forget drops an answer, and waits to drop one that is being asked for.
func (r *Recent[K, V]) Forget(ctx context.Context, key K) {
	if unlock, err := r.asking.Lock(ctx, key); err == nil {
		defer unlock()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.answers, key)
}
