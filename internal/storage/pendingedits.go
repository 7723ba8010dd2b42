package storage

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// pendingLifetime is the day that refusals of an old preview or form speak of.
const pendingLifetime = 24 * time.Hour

// PendingEdit is an edit that a user was shown, or what they picked or typed for one,
// kept until they confirm it.
type PendingEdit struct {
	GuildID      snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	UserID       snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Confirmation string       `gorm:"primaryKey"`
	Content      string
	MadeAt       models.Unix
}

// PendingEdits keeps the edits that wait for Confirm.
type PendingEdits struct{ db *models.DB }

// NewPendingEdits returns the pending edits in db.
func NewPendingEdits(db *models.DB) PendingEdits { return PendingEdits{db} }

// Put stores an edit, and drops those of its server that are over a day old.
func (s PendingEdits) Put(ctx context.Context, edit PendingEdit) error {
	oldest := edit.MadeAt.Time().Add(-pendingLifetime)
	return s.db.WriteGuild(ctx, edit.GuildID, func(tx *gorm.DB) error {
		if err := tx.Where("guild_id = ? AND made_at < ?", edit.GuildID, models.At(oldest)).Delete(&PendingEdit{}).Error; err != nil {
			return err
		}
		return upsert(tx, &edit)
	})
}

// Get returns an edit that is at most a day old, or nil.
func (s PendingEdits) Get(ctx context.Context, guild, user snowflake.ID, confirmation string, now time.Time) (*PendingEdit, error) {
	return first[PendingEdit](s.db.Read(ctx).
		Where("guild_id = ? AND user_id = ? AND confirmation = ?", guild, user, confirmation).
		Where("made_at >= ?", models.At(now.Add(-pendingLifetime))))
}
