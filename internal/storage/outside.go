package storage

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// OutsideEvent is something that Discord has reported, kept until it has its case.
type OutsideEvent struct {
	GuildID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Position int64        `gorm:"primaryKey;autoIncrement:false"`
	Content  string
}

// AddOutsideEvents stores some behind those of their server, with the job that sees to them.
func (s Cases) AddOutsideEvents(ctx context.Context, guild snowflake.ID, contents []string, now time.Time) error {
	return s.db.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		var last int64
		if err := tx.Model(&OutsideEvent{}).Where("guild_id = ?", guild).Select("coalesce(max(position), 0)").Scan(&last).Error; err != nil {
			return err
		}
		events := make([]OutsideEvent, len(contents))
		for i, content := range contents {
			events[i] = OutsideEvent{guild, last + 1 + int64(i), content}
		}
		if err := tx.Create(events).Error; err != nil {
			return err
		}
		return Job{GuildID: guild, Kind: JobOutside, DueAt: models.At(now)}.Schedule(tx)
	})
}

// OldestOutsideEvent returns a server's, or nil.
func (s Cases) OldestOutsideEvent(ctx context.Context, guild snowflake.ID) (*OutsideEvent, error) {
	return first[OutsideEvent](s.db.Read(ctx).Where("guild_id = ?", guild).Order("position"))
}

// DeleteOutsideEvent drops one that has been seen to.
func (s Cases) DeleteOutsideEvent(ctx context.Context, event OutsideEvent) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Delete(&event).Error })
}
