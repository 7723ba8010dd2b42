package jobs_test

import (
	"context"
	"log/slog"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

const ours, foreign, removed snowflake.ID = 1, 2, 3

// rig is a running scheduler whose handler the test plays.
type rig struct {
	*testing.T
	db        *models.DB
	clock     *clockwork.FakeClock
	scheduler *jobs.Scheduler
	stop      func()
	started   chan storage.Job
	results   chan func() (time.Time, error)
}

func eachRig(t *testing.T, test func(*rig)) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db, err := models.Open(t.Context(), url)
		if err != nil {
			t.Fatal(err)
		}
		defer db.Close()
		r := &rig{
			T: t, db: db, clock: clockwork.NewFakeClockAt(time.Unix(2e9, 0)),
			started: make(chan storage.Job, 16), results: make(chan func() (time.Time, error)),
		}
		queue := jobs.NewQueue(slog.New(slog.DiscardHandler))
		r.scheduler = jobs.NewScheduler(db, queue, r.clock, func(guild snowflake.ID) bool { return guild != foreign })
		handler := func(ctx context.Context, job storage.Job) (time.Time, error) {
			r.started <- job
			select {
			case result := <-r.results:
				return result()
			case <-ctx.Done():
				return time.Time{}, ctx.Err()
			}
		}
		ctx, cancel := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() { r.scheduler.Run(ctx, jobs.Handlers{storage.JobPolicy: handler}) })
		r.stop = func() { cancel(); running.Wait(); queue.Close() }
		defer r.stop()
		test(r)
	})
}

func (r *rig) write(guild snowflake.ID, change func(*gorm.DB) error) {
	r.Helper()
	if err := r.db.WriteGuild(r.Context(), guild, change); err != nil {
		r.Fatal(err)
	}
}

func (r *rig) schedule(guild, target snowflake.ID, in time.Duration) {
	r.Helper()
	r.write(guild, storage.Job{GuildID: guild, Kind: storage.JobPolicy, TargetID: target, DueAt: models.At(r.clock.Now().Add(in))}.Schedule)
}

// starts waits for the next job, which must be ours and have the given target.
func (r *rig) starts(target snowflake.ID) storage.Job {
	r.Helper()
	r.scheduler.Wake()
	select {
	case job := <-r.started:
		if job.GuildID != ours || job.TargetID != target {
			r.Fatalf("ran %+v, want target %d", job, target)
		}
		return job
	case <-time.After(30 * time.Second):
		r.Fatalf("job %d never ran", target)
		return storage.Job{}
	}
}

func (r *rig) ends(again time.Time, err error) {
	r.results <- func() (time.Time, error) { return again, err }
}

// stored waits until exactly count jobs match a condition.
func (r *rig) stored(count int64, condition string, args ...any) {
	r.Helper()
	ticker, timeout := time.NewTicker(2*time.Millisecond), time.After(30*time.Second)
	defer ticker.Stop()
	for {
		var got int64
		err := r.db.Read(r.Context()).Model(&storage.Job{}).Where(condition, args...).Count(&got).Error
		if err == nil && got == count {
			return
		}
		select {
		case <-ticker.C:
		case <-timeout:
			r.Fatalf("%d jobs have %s %v, want %d (%v)", got, condition, args, count, err)
		}
	}
}

func TestOnlyDueJobsOfServedServersRun(t *testing.T) {
	eachRig(t, func(r *rig) {
		r.write(removed, func(tx *gorm.DB) error { return tx.Model(&models.Guild{ID: removed}).Update("removed_at", 1).Error })
		r.schedule(removed, 1, -time.Hour)
		r.schedule(foreign, 1, -time.Hour)
		r.schedule(ours, 2, 2*time.Second)
		r.schedule(ours, 3, time.Second)
		r.schedule(ours, 1, 0)
		r.starts(1)
		r.ends(r.clock.Now().Add(time.Hour), nil)
		r.stored(1, "due_at = ?", models.At(r.clock.Now().Add(time.Hour)))

		// A poll during its run may have queued 1 again, so it falls due apart from the others.
		r.clock.Advance(time.Minute)
		for _, target := range []snowflake.ID{3, 2} {
			r.starts(target)
			r.ends(time.Time{}, nil)
		}
		r.clock.Advance(time.Hour - time.Minute)
		r.starts(1)
		r.ends(time.Time{}, nil)
		r.stored(0, "guild_id = ?", ours)
		r.stored(2, "guild_id <> ?", ours)
		if len(r.started) > 0 {
			r.Errorf("also ran %+v", <-r.started)
		}
	})
}

func TestAFailingJobBacksOff(t *testing.T) {
	eachRig(t, func(r *rig) {
		r.schedule(ours, 1, 0)
		wait := 5 * time.Second
		for failures := range 15 {
			if job := r.starts(1); job.Failures != failures {
				r.Fatalf("the job has %d failures, want %d", job.Failures, failures)
			}
			r.results <- func() (time.Time, error) {
				if failures == 1 {
					panic("boom")
				}
				return time.Time{}, errDown
			}
			r.stored(1, "failures = ? AND due_at = ?", failures+1, models.At(r.clock.Now().Add(wait)))
			r.clock.Advance(wait)
			wait = min(2*wait, 6*time.Hour)
		}
		r.starts(1)
		r.ends(r.clock.Now().Add(time.Hour), nil)
		r.stored(1, "failures = 0")
	})
}

func TestAJobChangedMeanwhileKeepsItsNewSchedule(t *testing.T) {
	eachRig(t, func(r *rig) {
		for _, err := range []error{nil, errDown} {
			r.schedule(ours, 1, 0)
			r.starts(1)
			r.schedule(ours, 1, 0)
			r.ends(time.Time{}, err)
			if job := r.starts(1); job.Failures != 0 {
				r.Errorf("the new job has the old one's failure")
			}
			r.ends(time.Time{}, nil)
			r.stored(0, "target_id = 1")
		}

		for target := range snowflake.ID(4) {
			r.schedule(ours, target+1, time.Duration(target+1)*time.Second)
		}
		r.clock.Advance(time.Minute)
		r.starts(1)
		r.schedule(ours, 2, time.Hour)
		r.write(ours, storage.Job{GuildID: ours, Kind: storage.JobPolicy, TargetID: 3}.Cancel)
		r.ends(time.Time{}, nil)
		r.starts(4)

		r.stop()
		r.stored(2, "target_id IN (2, 4) AND failures = 0") // a shutdown is no failure
	})
}
