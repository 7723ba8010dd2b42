package jobs

import (
	"context"
	"log/slog"
	"time"

	"github.com/jonboulle/clockwork"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
)

const (
	pollInterval = time.Second
	pollTimeout  = 5 * time.Second
	firstBackOff = 5 * time.Second
	lastBackOff  = 6 * time.Hour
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
}

// NewScheduler returns a scheduler for the servers that serves accepts: those on
// this process's shards that Discord has available. Other jobs wait.
func NewScheduler(db *models.DB, queue *Queue, clock clockwork.Clock, serves func(snowflake.ID) bool) *Scheduler {
	return &Scheduler{
		db: db, queue: queue, clock: clock, serves: serves, log: queue.log,
		wake: make(chan struct{}, 1),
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
		if handler := handlers[job.Kind]; handler != nil && s.serves(job.GuildID) {
			s.queue.Add(Lane{job.GuildID, string(job.Kind)}, job.TargetID, func(ctx context.Context) error {
				return s.run(ctx, job, handler)
			})
		}
	}
	return err
}

func (s *Scheduler) run(ctx context.Context, job storage.Job, handler Handler) error {
	// The job may have been done, cancelled or replaced while it was queued.
	unchanged := func(db *gorm.DB) *gorm.DB {
		return db.Where("guild_id = ? AND kind = ? AND target_id = ? AND revision = ?", job.GuildID, job.Kind, job.TargetID, job.Revision)
	}
	if found := s.due(ctx).Scopes(unchanged).Find(&job); found.Error != nil || found.RowsAffected == 0 {
		return found.Error
	}

	var again time.Time
	err := Safely(func() (err error) {
		again, err = handler(ctx, job)
		return err
	})
	failures := 0
	if err != nil {
		if s.queue.ctx.Err() != nil {
			return err // interrupted by shutdown, which is not the job's failure
		}
		now := s.clock.Now()
		if retry := now.Add(backOff(job.Failures)); !again.After(now) || retry.Before(again) {
			again = retry
		}
		failures = job.Failures + 1
		s.log.Warn("a scheduled job failed", "job", job.Kind, "guild", job.GuildID, "failures", failures, "retry", again, "error", err)
	}
	return s.db.Write(context.WithoutCancel(ctx), func(tx *gorm.DB) error {
		if again.IsZero() {
			return tx.Scopes(unchanged).Delete(&storage.Job{}).Error
		}
		return tx.Model(&storage.Job{}).Scopes(unchanged).Where("due_at = ?", job.DueAt).Select("due_at", "failures").
			Updates(storage.Job{DueAt: models.At(again), Failures: failures}).Error
	})
}

// backOff doubles with each failure so far.
func backOff(failures int) time.Duration { return min(firstBackOff<<min(failures, 16), lastBackOff) }
