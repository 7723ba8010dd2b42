package jobs

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
)

// jobKey is what a job has in common with those that replace it.
type jobKey struct {
	guild, target snowflake.ID
	kind          storage.JobKind
}

func keyOf(job storage.Job) jobKey { return jobKey{job.GuildID, job.TargetID, job.Kind} }

// outcome is how one run of a job ended.
type outcome struct {
	job      storage.Job
	again    time.Time // zero if it is finished
	failures int
}

// unchanged finds a job, unless it has been done, cancelled or replaced.
func unchanged(db *gorm.DB, job storage.Job) *gorm.DB {
	return db.Where("guild_id = ? AND kind = ? AND target_id = ? AND revision = ?", job.GuildID, job.Kind, job.TargetID, job.Revision)
}

func (o outcome) store(ctx context.Context, db *models.DB) error {
	return db.Write(ctx, func(tx *gorm.DB) error {
		if o.again.IsZero() {
			return unchanged(tx, o.job).Delete(&storage.Job{}).Error
		}
		return unchanged(tx.Model(&storage.Job{}), o.job).Where("due_at = ?", o.job.DueAt).Select("due_at", "failures").
			Updates(storage.Job{DueAt: models.At(o.again), Failures: o.failures}).Error
	})
}

// unstored keeps the outcomes that the database did not take. Their jobs still look
// due there, and must not run again.
type unstored struct {
	mu       sync.Mutex
	outcomes map[jobKey]outcome
}

// add reports whether the outcome is the only one.
func (u *unstored) add(o outcome) (first bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	first = len(u.outcomes) == 0
	u.outcomes[keyOf(o.job)] = o
	return first
}

func (u *unstored) has(job storage.Job) bool {
	u.mu.Lock()
	defer u.mu.Unlock()
	o, ok := u.outcomes[keyOf(job)]
	return ok && o.job.Revision == job.Revision
}

func (u *unstored) all() []outcome {
	u.mu.Lock()
	defer u.mu.Unlock()
	return slices.Collect(maps.Values(u.outcomes))
}

// remove reports whether the outcome was the last one.
func (u *unstored) remove(o outcome) (last bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if key := keyOf(o.job); u.outcomes[key].job == o.job {
		delete(u.outcomes, key)
	}
	return len(u.outcomes) == 0
}
