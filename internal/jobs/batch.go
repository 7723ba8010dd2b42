package jobs

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// batchPause is how long servers gather after a batch. Without it a stream of them,
// as at a start, would be taken one by one.
const batchPause = 100 * time.Millisecond

// Batch is a task that takes many servers at once, so that they can share a query.
// A server that comes alone is taken without delay.
type Batch struct {
	queue *Queue
	lane  Lane
	task  func(ctx context.Context, servers []snowflake.ID) error

	mu      sync.Mutex
	waiting map[snowflake.ID]bool
}

// NewBatch returns a batch that runs in a lane, under target 0. Like a Task, task is
// tried until it returns nil.
func NewBatch(queue *Queue, lane Lane, task func(ctx context.Context, servers []snowflake.ID) error) *Batch {
	return &Batch{queue: queue, lane: lane, task: task, waiting: map[snowflake.ID]bool{}}
}

// Add has the task run for a server, without blocking.
func (b *Batch) Add(server snowflake.ID) {
	b.put(server)
	b.queue.Add(b.lane, 0, b.run)
}

func (b *Batch) run(ctx context.Context) error {
	servers := b.take()
	if len(servers) == 0 {
		return nil
	}
	err := Safely(func() error { return b.task(ctx, servers) })
	if err != nil {
		b.put(servers...)
	}
	select {
	case <-time.After(batchPause):
	case <-ctx.Done():
	}
	return err
}

func (b *Batch) put(servers ...snowflake.ID) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, id := range servers {
		b.waiting[id] = true
	}
}

func (b *Batch) take() []snowflake.ID {
	b.mu.Lock()
	defer b.mu.Unlock()
	servers := slices.Sorted(maps.Keys(b.waiting))
	clear(b.waiting)
	return servers
}
