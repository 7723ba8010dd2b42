// Package jobs does what nobody is waiting for: tasks that follow from events,
// and jobs that fall due in the database.
package jobs

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	taskTimeout = 5 * time.Minute
	firstRetry  = 500 * time.Millisecond
	lastRetry   = 30 * time.Second
)

// Lane is a line of tasks that run one at a time, in order. Lanes run side by
// side, so a slow server delays only its own work of one kind.
type Lane struct {
	Guild snowflake.ID
	Kind  string
}

// Task is work that is safe to repeat. It is tried until it returns nil.
type Task func(ctx context.Context) error

type entry struct {
	target snowflake.ID
	task   Task
}

func (e entry) replaces(other entry) bool { return e.target == other.target }

// slot is what tasks that replace each other have in common.
type slot struct {
	Lane
	target snowflake.ID
}

// retry is the wait of a slot whose last task failed.
type retry struct {
	timer *time.Timer // nil once a task is queued again
	delay time.Duration
}

// Queue runs tasks in the background, with a bounded number of goroutines. It
// lives in memory: work that must survive a restart is a storage.Job.
type Queue struct {
	log    *slog.Logger
	ctx    context.Context
	cancel context.CancelFunc
	done   sync.WaitGroup

	mu      sync.Mutex
	lanes   map[Lane][]entry // has a key while the lane is ready or being served
	ready   []Lane
	retries map[slot]retry
	workers workers
	tries   int // that have ended
}

// NewQueue returns an empty queue. It starts goroutines only while it has work.
func NewQueue(log *slog.Logger) *Queue {
	ctx, cancel := context.WithCancel(context.Background())
	return &Queue{log: log, ctx: ctx, cancel: cancel, lanes: map[Lane][]entry{}, retries: map[slot]retry{}, workers: newWorkers()}
}

// Add queues a task without blocking. It takes the place of one that is waiting
// for the same target, for its turn or for another try. That bounds the queue
// however often something happens or fails.
func (q *Queue) Add(lane Lane, target snowflake.ID, task Task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.add(lane, entry{target, task})
}

// add is Add for a caller who holds the lock.
func (q *Queue) add(lane Lane, e entry) {
	if q.ctx.Err() != nil {
		return
	}
	if last, failing := q.retries[slot{lane, e.target}]; failing && last.timer != nil {
		last.timer.Stop()
		q.retries[slot{lane, e.target}] = retry{delay: last.delay}
	}
	waiting, open := q.lanes[lane]
	if i := slices.IndexFunc(waiting, e.replaces); i >= 0 {
		waiting[i] = e
		return
	}
	q.lanes[lane] = append(waiting, e)
	if open {
		return
	}
	q.ready = append(q.ready, lane)
	q.startReady()
}

// Activity is what a queue is doing. If two readings are equal and not busy, no task
// ran between them.
type Activity struct {
	Busy  bool // a task runs or waits for its turn; one that waits for another try does not count
	Tries int  // how many have ended so far
}

// Activity returns a reading.
func (q *Queue) Activity() Activity {
	q.mu.Lock()
	defer q.mu.Unlock()
	return Activity{Busy: len(q.lanes) > 0, Tries: q.tries}
}

// Close cancels the running tasks, waits for them, and drops the rest.
func (q *Queue) Close() {
	q.mu.Lock()
	q.cancel()
	q.mu.Unlock()
	q.done.Wait()
}

// startReady starts as many lanes as may run. The caller holds the lock.
func (q *Queue) startReady() {
	for q.ctx.Err() == nil {
		i := q.next()
		if i < 0 {
			return
		}
		lane := q.ready[i]
		copy(q.ready[1:], q.ready[:i]) // i is small, and the list may be long
		e := q.lanes[lane][0]
		q.ready, q.lanes[lane] = q.ready[1:], q.lanes[lane][1:]

		w := &worker{guild: lane.Guild}
		q.workers.add(w)
		q.done.Go(func() { q.serve(w, lane, e) })
	}
}

// next returns the place in q.ready of the first lane that may run, or -1.
func (q *Queue) next() int {
	if q.workers.full() {
		return -1
	}
	return slices.IndexFunc(q.ready, func(lane Lane) bool { return q.workers.admits(lane.Guild) })
}

func (q *Queue) serve(w *worker, lane Lane, e entry) {
	slow := time.AfterFunc(slowAfter, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.workers.markSlow(w)
		q.startReady()
	})
	err := q.attempt(lane, e.task)
	slow.Stop()

	q.mu.Lock()
	defer q.mu.Unlock()
	q.tries++
	if err == nil {
		delete(q.retries, slot{lane, e.target})
	} else if q.ctx.Err() == nil {
		q.failed(lane, e, err)
	}
	if len(q.lanes[lane]) > 0 {
		q.ready = append(q.ready, lane)
	} else {
		delete(q.lanes, lane)
	}
	q.workers.remove(w)
	q.startReady()
}

func (q *Queue) attempt(lane Lane, task Task) error {
	ctx, cancel := context.WithTimeout(rest.ForServer(q.ctx, lane.Guild), taskTimeout)
	defer cancel()
	return Safely(func() error { return task(ctx) })
}

// failed arranges another try, unless a successor is waiting already. The caller
// holds the lock.
func (q *Queue) failed(lane Lane, e entry, err error) {
	at := slot{lane, e.target}
	last, failing := q.retries[at]
	if !failing {
		q.log.Warn("background work failed, and will be tried again", "work", lane.Kind, "guild", lane.Guild, "error", err)
	}
	next := retry{delay: min(max(2*last.delay, firstRetry), lastRetry)}
	if !slices.ContainsFunc(q.lanes[lane], e.replaces) {
		next.timer = time.AfterFunc(next.delay, func() {
			q.mu.Lock()
			defer q.mu.Unlock()
			if q.retries[at] == next {
				q.add(lane, e)
			}
		})
	}
	q.retries[at] = next
}

// Safely calls fn, and turns a panic into an error that holds the stack.
func Safely(fn func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn()
}
