package jobs_test

import (
	"bytes"
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
)

func TestABatchTakesOneServerAtOnceAndAStreamTogether(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, _ *bytes.Buffer) {
		taken := make(chan []snowflake.ID, 10)
		batch := jobs.NewBatch(q, lane, func(_ context.Context, servers []snowflake.ID) error {
			taken <- servers
			return nil
		})
		batch.Add(1)
		if synctest.Wait(); len(taken) != 1 {
			t.Fatal("the first server had to wait")
		}
		for _, id := range []snowflake.ID{3, 1, 2, 3} {
			batch.Add(id)
			pass(time.Millisecond)
		}
		pass(time.Minute)
		if diff := cmp.Diff([][]snowflake.ID{{1}, {1, 2, 3}}, drain(taken)); diff != "" {
			t.Errorf("batches (-want +got):\n%s", diff)
		}
	})
}

func TestAFailedBatchLosesNoServer(t *testing.T) {
	withQueue(t, func(t *testing.T, q *jobs.Queue, _ *bytes.Buffer) {
		taken := make(chan []snowflake.ID, 10)
		batch := jobs.NewBatch(q, lane, func(_ context.Context, servers []snowflake.ID) error {
			switch taken <- servers; len(taken) {
			case 1:
				panic("a bug")
			case 2:
				return errDown
			}
			return nil
		})
		batch.Add(1)
		synctest.Wait()
		batch.Add(2)
		pass(time.Minute)
		if diff := cmp.Diff([][]snowflake.ID{{1}, {1, 2}, {1, 2}}, drain(taken)); diff != "" {
			t.Errorf("batches (-want +got):\n%s", diff)
		}
	})
}

func drain[T any](c chan T) (all []T) {
	for len(c) > 0 {
		all = append(all, <-c)
	}
	return all
}
