package jobs_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
)

var (
	lane    = jobs.Lane{Guild: 1, Kind: "test"}
	errDown = errors.New("down")
)

// withQueue runs a test on synctest's fake clock, where sleeping takes no time.
func withQueue(t *testing.T, test func(t *testing.T, q *jobs.Queue, log *bytes.Buffer)) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		q := jobs.NewQueue(slog.New(slog.NewTextHandler(&log, nil)))
		defer q.Close()
		test(t, q, &log)
	})
}

func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func TestALaneRunsInOrderAndHoldsUpNoOther(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, _ *bytes.Buffer) {
		done := make(chan string, 6)
		add := func(lane jobs.Lane, target snowflake.ID, name string, takes time.Duration) {
			q.Add(lane, target, func(context.Context) error {
				time.Sleep(takes)
				done <- name
				return nil
			})
			synctest.Wait()
		}
		add(lane, 1, "running", time.Minute)
		add(lane, 1, "replaced", 0)
		add(lane, 2, "last", 0)
		add(lane, 1, "replacement", 0)
		add(jobs.Lane{Guild: 2, Kind: lane.Kind}, 1, "other server", 0)
		add(jobs.Lane{Guild: lane.Guild, Kind: "other"}, 1, "other kind", 0)
		pass(time.Hour)
		ran := drain(done)
		if want := []string{"other server", "other kind", "running", "replacement", "last"}; !slices.Equal(ran, want) {
			t.Errorf("ran %q, want %q", ran, want)
		}
	})
}

func TestWorkersAreBoundedAndCloseCancelsThem(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, log *bytes.Buffer) {
		var started, ended atomic.Int64
		hang := func(ctx context.Context) error {
			started.Add(1)
			<-ctx.Done()
			ended.Add(1)
			return ctx.Err()
		}
		for guild := range snowflake.ID(1000) {
			q.Add(jobs.Lane{Guild: guild}, 0, hang)
		}
		synctest.Wait()
		q.Close()
		q.Add(lane, 0, hang)
		pass(time.Hour)
		if started.Load() != 32 || ended.Load() != 32 || log.Len() > 0 {
			t.Errorf("%d started and %d ended, want 32; logged %q", started.Load(), ended.Load(), log)
		}
	})
}

func TestAFailedTaskIsRetriedEverLaterAndLoggedOnce(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, log *bytes.Buffer) {
		var waits []float64
		last := time.Now()
		q.Add(lane, 0, func(context.Context) error {
			waits, last = append(waits, time.Since(last).Seconds()), time.Now()
			switch len(waits) {
			case 1:
				panic("boom")
			case 9:
				return nil
			}
			return errDown
		})
		pass(time.Hour)
		if want := []float64{0, .5, 1, 2, 4, 8, 16, 30, 30}; !slices.Equal(waits, want) {
			t.Errorf("waited %v, want %v", waits, want)
		}
		if strings.Count(log.String(), "\n") != 1 || !strings.Contains(log.String(), "boom") {
			t.Errorf("logged %q", log)
		}
	})
}

func TestATaskThatKeepsComingAndFailingHasOneRetry(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, log *bytes.Buffer) {
		var tries atomic.Int64
		for range 1000 {
			q.Add(lane, 0, func(context.Context) error {
				tries.Add(1)
				return errDown
			})
			pass(251 * time.Millisecond)
		}
		tries.Store(0)
		pass(time.Minute)
		if logged := strings.Count(log.String(), "\n"); tries.Load() != 2 || logged != 1 {
			t.Errorf("%d tries in the next minute and %d lines logged, want 2 and 1", tries.Load(), logged)
		}

		q.Add(lane, 0, func(context.Context) error { return nil })
		tries.Store(0)
		if pass(time.Hour); tries.Load() > 0 {
			t.Errorf("a replaced task was tried %d times after its successor", tries.Load())
		}
	})
}

func TestSlowServersLeaveOthersTheirWork(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, _ *bytes.Buffer) {
		var hanging, done atomic.Int64
		hang := func(ctx context.Context) error {
			hanging.Add(1)
			<-ctx.Done()
			return nil
		}
		for guild := range snowflake.ID(4) {
			for kind := range 12 {
				q.Add(jobs.Lane{Guild: 1 + guild, Kind: strconv.Itoa(kind)}, 0, hang)
			}
		}
		for kind := range 12 {
			q.Add(jobs.Lane{Guild: 9, Kind: strconv.Itoa(kind)}, 0, func(context.Context) error {
				done.Add(1)
				return nil
			})
		}
		// The fourth server had nothing running, so it got one task beyond the 32.
		if pass(time.Second); done.Load() != 12 || hanging.Load() != 33 {
			t.Errorf("%d of another server's tasks are done and %d hang, want 12 and 33", done.Load(), hanging.Load())
		}

		for guild := range snowflake.ID(5000) {
			q.Add(jobs.Lane{Guild: 10 + guild}, 0, hang)
		}
		if pass(time.Minute); hanging.Load() != 1024 {
			t.Errorf("%d tasks hang, want 1024", hanging.Load())
		}
	})
}

func TestActivityShowsEvenATaskThatCameAndWent(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, _ *bytes.Buffer) {
		before := q.Activity()
		q.Add(lane, 1, func(context.Context) error {
			time.Sleep(time.Millisecond)
			return errDown
		})
		during := q.Activity()
		pass(time.Millisecond)
		if after := q.Activity(); before.Busy || !during.Busy || after.Busy || after == before {
			t.Errorf("before a failing task %+v, during it %+v, and after it %+v", before, during, after)
		}
	})
}
