package jobs

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/storage/writable"
	"github.com/rankgate/rankgate/models"
)

const (
	pollInterval = time.Second
	pollTimeout  = 5 * time.Second
	firstBackOff = 5 * time.Second
	lastBackOff  = 6 * time.Hour
	// lastStoreWait is the longest wait for a database that takes no writes.
	lastStoreWait = 8 * time.Second
)

// A Handler does a job that has fallen due. It returns when to run it again,
// or the zero time if it is finished. After an error the job is tried again, ever
// later but no later than that, with its Failures counted. A crash can make a job run twice.
type Handler func(ctx context.Context, job storage.Job) (again time.Time, err error)

// Handlers gives each kind of job its handler.
type Handlers map[storage.JobKind]Handler

// Scheduler runs the jobs stored in the database. They are the only timers
// there are, so a restart loses none.
type Scheduler struct {
	db     *models.DB
	queue  *Queue
	clock  clockwork.Clock
	serves func(guild snowflake.ID) bool
	log    *slog.Logger
	wake   chan struct{}

	unstored unstored
	steps    sync.Map // by jobKey, what a job has done and could not record; see Once
}

// NewScheduler returns a scheduler for the servers that serves accepts: those on
// this process's shards that Discord has available. Other jobs wait.
func NewScheduler(db *models.DB, queue *Queue, clock clockwork.Clock, serves func(snowflake.ID) bool) *Scheduler {
	return &Scheduler{
		db: db, queue: queue, clock: clock, serves: serves, log: queue.log,
		wake: make(chan struct{}, 1), unstored: unstored{outcomes: map[jobKey]outcome{}},
	}
}

// Wake makes the scheduler look for due jobs now rather than within a second.
func (s *Scheduler) Wake() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Hurry cuts short the back-off of a server's failing jobs of some kinds. Each
// keeps its count of failures, so that one more leads to a longer wait.
func (s *Scheduler) Hurry(ctx context.Context, guild snowflake.ID, kinds ...storage.JobKind) error {
	failing := func(db *gorm.DB) *gorm.DB {
		return db.Model(&storage.Job{}).Where("guild_id = ? AND kind IN ? AND failures > 0", guild, kinds)
	}
	var n int64
	if err := failing(s.db.Read(ctx)).Count(&n).Error; err != nil || n == 0 {
		return err
	}
	defer s.Wake()
	// The time always changes, which tells a try that is failing just now not to
	// put the job off again. The revision stays, so that one which succeeds ends it.
	now := models.At(s.clock.Now())
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		return failing(tx).Update("due_at", gorm.Expr("CASE WHEN due_at > ? THEN ? ELSE due_at - 1 END", now, now)).Error
	})
}

// Run hands due jobs to the queue until ctx ends.
func (s *Scheduler) Run(ctx context.Context, handlers Handlers) {
	var storing sync.WaitGroup
	defer storing.Wait()
	storing.Go(func() { s.storeLater(ctx) })

	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for failing := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		case <-s.wake:
		}
		err := s.poll(ctx, handlers)
		if err != nil && !failing && ctx.Err() == nil {
			s.log.Warn("cannot read the scheduled jobs; they will catch up", "error", err)
		}
		failing = err != nil
	}
}

func (s *Scheduler) due(ctx context.Context) *gorm.DB {
	return s.db.Read(ctx).Where("due_at <= ?", models.At(s.clock.Now()))
}

func (s *Scheduler) poll(ctx context.Context, handlers Handlers) error {
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	var jobs []storage.Job
	err := s.due(ctx).Where("(SELECT removed_at FROM guilds WHERE id = guild_id) = 0").Order("due_at").Find(&jobs).Error
	for _, job := range jobs {
		if handler := handlers[job.Kind]; handler != nil && s.serves(job.GuildID) && !s.unstored.has(job) {
			s.queue.Add(Lane{job.GuildID, string(job.Kind)}, job.TargetID, func(ctx context.Context) error {
				return s.run(ctx, job, handler)
			})
		}
	}
	return err
}

func (s *Scheduler) run(ctx context.Context, job storage.Job, handler Handler) error {
	// The job may have been done, cancelled or replaced while it was queued.
	if s.unstored.has(job) {
		return nil
	}
	if found := unchanged(s.due(ctx), job).Find(&job); found.Error != nil || found.RowsAffected == 0 {
		return found.Error
	}

	result := outcome{job: job}
	steps, _ := s.steps.LoadOrStore(keyOf(job), new(sync.Map))
	err := Safely(func() (err error) {
		result.again, err = handler(withSteps(ctx, steps.(*sync.Map)), job)
		return err
	})
	if err != nil {
		if s.queue.ctx.Err() != nil {
			return err // interrupted by shutdown, which is not the job's failure
		}
		now := s.clock.Now()
		if retry := now.Add(backOff(job.Failures)); !result.again.After(now) || retry.Before(result.again) {
			result.again = retry
		}
		result.failures = job.Failures + 1
	}

	refusal := result.store(context.WithoutCancel(ctx), s.db)
	if err == nil || refusal == nil && !errors.Is(err, writable.ErrRefused) {
		s.steps.Delete(keyOf(job))
	}
	switch {
	case refusal != nil:
		// One line speaks for all jobs, however many there are.
		if s.unstored.add(result) {
			s.log.Warn("scheduled jobs wait until the database takes writes", "error", refusal)
		}
	case err != nil:
		s.log.Warn("a scheduled job failed", "job", job.Kind, "guild", job.GuildID, "failures", result.failures, "retry", result.again, "error", err)
	}
	return nil
}

// storeLater offers the database the outcomes that it did not take, ever less often, until ctx ends.
func (s *Scheduler) storeLater(ctx context.Context) {
	for wait := pollInterval; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		if s.storeUnstored(ctx) == nil {
			wait = pollInterval
		} else {
			wait = min(2*wait, lastStoreWait)
		}
	}
}

func (s *Scheduler) storeUnstored(ctx context.Context) error {
	for _, result := range s.unstored.all() {
		if err := result.store(ctx, s.db); err != nil {
			return err
		}
		if s.unstored.remove(result) {
			s.log.Info("the database takes writes again, and scheduled jobs go on")
			s.Wake()
		}
	}
	return nil
}

// backOff doubles with each failure so far.
func backOff(failures int) time.Duration { return min(firstBackOff<<min(failures, 16), lastBackOff) }
