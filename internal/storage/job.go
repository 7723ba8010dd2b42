package storage

import (
	"math/rand/v2"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// JobKind says what a Job is to do.
type JobKind string

// The kinds of job. Their names are stored.
const (
	// JobPolicy follows every edit of a policy. It is stored with the edit, so
	// what must happen afterwards happens even if the process dies.
	JobPolicy       JobKind = "policy"
	JobCase         JobKind = "case"          // settle and post the case with the target's number
	JobUnban        JobKind = "unban"         // end the target user's timed ban
	JobOverwrites   JobKind = "overwrites"    // bring the target channel's overwrites in step
	JobUnlock       JobKind = "unlock"        // end the target channel's timed lock
	JobUnlockThread JobKind = "unlock thread" // end the target thread's timed lock
	JobOutside      JobKind = "outside"       // open the cases for the server's stored outside events
	JobSlowmode     JobKind = "slowmode"      // end the timed slowmode of the target channel or thread
)

// Job is work that falls due at a time. A server has at most one of each kind
// and target.
type Job struct {
	GuildID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Kind     JobKind      `gorm:"primaryKey"`
	TargetID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	DueAt    models.Unix
	Failures int
	// Revision is drawn afresh by Schedule, so that a worker finishing a job
	// can tell that it was scheduled again meanwhile.
	Revision int64
}

// Schedule stores the job, in place of any of the same kind and target.
func (j Job) Schedule(tx *gorm.DB) error {
	j.Revision = rand.Int64()
	return upsert(tx, &j)
}

// Cancel removes any job of the same server, kind and target.
func (j Job) Cancel(tx *gorm.DB) error { return j.same(tx).Delete(&Job{}).Error }

// scheduleOrCancel sets a timer for something that ends at a time, or with zero never.
func (j Job) scheduleOrCancel(tx *gorm.DB, due models.Unix) error {
	if due == 0 {
		return j.Cancel(tx)
	}
	j.DueAt = due
	return j.Schedule(tx)
}

// find returns the stored job of the same server, kind and target, or nil.
func (j Job) find(db *gorm.DB) (*Job, error) { return first[Job](j.same(db)) }

func (j Job) same(db *gorm.DB) *gorm.DB {
	return db.Where("guild_id = ? AND kind = ? AND target_id = ?", j.GuildID, j.Kind, j.TargetID)
}
