package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// ThreadLock is a lock that the bot has set on a thread.
type ThreadLock struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ThreadID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID
	EndsAt    models.Unix
}

func (l ThreadLock) timer() Job {
	return Job{GuildID: l.GuildID, Kind: JobUnlockThread, TargetID: l.ThreadID}
}

// ThreadLock returns a thread's lock, or nil.
func (s Channels) ThreadLock(ctx context.Context, guild, thread snowflake.ID) (*ThreadLock, error) {
	return first[ThreadLock](s.db.Read(ctx).Where("guild_id = ? AND thread_id = ?", guild, thread))
}

// ThreadLocks returns those of a server.
func (s Channels) ThreadLocks(ctx context.Context, guild snowflake.ID) (locks []ThreadLock, err error) {
	err = s.db.Read(ctx).Where("guild_id = ?", guild).Order("thread_id DESC").Find(&locks).Error
	return locks, err
}

// PutThreadLock stores a lock, and schedules its end.
func (s Channels) PutThreadLock(ctx context.Context, lock ThreadLock) error {
	return s.db.WriteGuild(ctx, lock.GuildID, func(tx *gorm.DB) error {
		if err := upsert(tx, &lock); err != nil {
			return err
		}
		return lock.timer().scheduleOrCancel(tx, lock.EndsAt)
	})
}

// RemoveThreadLock deletes a lock and its timer.
func (s Channels) RemoveThreadLock(ctx context.Context, lock ThreadLock) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := tx.Delete(&lock).Error; err != nil {
			return err
		}
		return lock.timer().Cancel(tx)
	})
}

// TimedSlowmode is a slowmode that ends by itself, in a channel or a thread.
type TimedSlowmode struct {
	GuildID       snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID     snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Seconds       int64
	FormerSeconds int64 // which its end brings back
	EndsAt        models.Unix
}

func (m TimedSlowmode) timer() Job {
	return Job{GuildID: m.GuildID, Kind: JobSlowmode, TargetID: m.ChannelID}
}

// Slowmode returns a channel's timed slowmode, or nil.
func (s Channels) Slowmode(ctx context.Context, guild, channel snowflake.ID) (*TimedSlowmode, error) {
	return first[TimedSlowmode](inChannel(s.db.Read(ctx), guild, channel))
}

// PutSlowmode stores a slowmode and schedules its end. One without an end needs no
// record, and takes the place of any that had one.
func (s Channels) PutSlowmode(ctx context.Context, slowmode TimedSlowmode) error {
	return s.db.WriteGuild(ctx, slowmode.GuildID, func(tx *gorm.DB) (err error) {
		if slowmode.EndsAt == 0 {
			err = tx.Delete(&slowmode).Error
		} else {
			err = upsert(tx, &slowmode)
		}
		if err != nil {
			return err
		}
		return slowmode.timer().scheduleOrCancel(tx, slowmode.EndsAt)
	})
}
