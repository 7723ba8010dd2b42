package storage

import (
	"context"
	"errors"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Lock keeps members from writing in a channel.
type Lock struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	LockerID  snowflake.ID
	EndsAt    models.Unix
	// Roles holds the roles of the members whom the lock judges one by one, as
	// last read from Discord.
	Roles map[snowflake.ID][]snowflake.ID `gorm:"serializer:json;not null"`
}

// Running reports whether the lock is not nil and has not ended.
func (l *Lock) Running(now time.Time) bool {
	return l != nil && (l.EndsAt == 0 || now.Before(l.EndsAt.Time()))
}

// ErrNotLocked says that a channel has no lock to remove.
var ErrNotLocked = errors.New("the channel is not locked")

// PutLock stores the lock that next makes of a channel's current one, which may be
// nil. It also schedules the lock's end, and a sync at syncDue.
func (s Channels) PutLock(ctx context.Context, guild, channel snowflake.ID, syncDue time.Time, next func(current *Lock) (Lock, error)) error {
	return s.writeAndSync(ctx, guild, channel, syncDue, func(tx *gorm.DB) error {
		current, err := first[Lock](inChannel(tx, guild, channel))
		if err != nil {
			return err
		}
		lock, err := next(current)
		if err != nil {
			return err
		}
		lock.GuildID, lock.ChannelID = guild, channel
		if err := upsert(tx, &lock); err != nil {
			return err
		}
		return unlockTimer(guild, channel).scheduleOrCancel(tx, lock.EndsAt)
	})
}

// RemoveLock deletes a channel's lock and its timer, and schedules a sync at syncDue.
func (s Channels) RemoveLock(ctx context.Context, guild, channel snowflake.ID, syncDue time.Time) error {
	return s.writeAndSync(ctx, guild, channel, syncDue, func(tx *gorm.DB) error {
		if err := deleteLock(inChannel(tx, guild, channel)); err != nil {
			return err
		}
		return unlockTimer(guild, channel).Cancel(tx)
	})
}

// RemoveEndedLock is RemoveLock for the timer itself. It leaves a lock that was
// extended meanwhile.
func (s Channels) RemoveEndedLock(ctx context.Context, guild, channel snowflake.ID, now, syncDue time.Time) error {
	return s.writeAndSync(ctx, guild, channel, syncDue, func(tx *gorm.DB) error {
		return deleteLock(inChannel(tx, guild, channel).Where("ends_at BETWEEN 1 AND ?", models.At(now)))
	})
}

// SaveLockRoles stores the lock's Roles.
func (s Channels) SaveLockRoles(ctx context.Context, lock *Lock) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Model(lock).Select("roles").Updates(lock).Error })
}

// writeAndSync stores a sync's job with a change, so that the sync is finished even
// if the process dies.
func (s Channels) writeAndSync(ctx context.Context, guild, channel snowflake.ID, syncDue time.Time, change func(tx *gorm.DB) error) error {
	return s.db.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		if err := change(tx); err != nil {
			return err
		}
		return syncJob(guild, channel, syncDue).Schedule(tx)
	})
}

func deleteLock(query *gorm.DB) error {
	deleted := query.Delete(&Lock{})
	if deleted.Error == nil && deleted.RowsAffected == 0 {
		return ErrNotLocked
	}
	return deleted.Error
}

func unlockTimer(guild, channel snowflake.ID) Job {
	return Job{GuildID: guild, Kind: JobUnlock, TargetID: channel}
}
