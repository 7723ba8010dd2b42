package storage

import (
	"context"
	"fmt"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Baseline is what one of a channel's overwrites would be without the bot.
type Baseline struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	SubjectID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	IsMember  bool
	Existed   bool // there was an overwrite, if only an empty one
	Absent    bool // Discord did not know the subject at the last try

	// Held is the permissions that the row is about. Allowed and Denied say what those were.
	Held, Allowed, Denied guilds.Permissions
	// Withdrawn is the allows that the bot may have taken away, and Imposed the denies
	// that it may have added. Anything else that is stricter was changed by hand.
	Withdrawn, Imposed guilds.Permissions
	// ChannelWide is set for @everyone alone. It is the permissions that are held in
	// every overwrite of the channel, so that one without a row said nothing of them.
	ChannelWide guilds.Permissions
}

// StuckChannel notes that the staff have been told that a channel's overwrites
// cannot be brought in step.
type StuckChannel struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
}

// Channels keeps what the bot must remember to set and restore channels' overwrites.
type Channels struct{ db *models.DB }

// NewChannels returns the channels' records in db.
func NewChannels(db *models.DB) Channels { return Channels{db} }

// ChannelRecords is what is stored about some of a server's channels, by channel.
type ChannelRecords struct {
	Baselines map[snowflake.ID]map[snowflake.ID]Baseline // and then by role or member
	Locks     map[snowflake.ID]*Lock
}

// Records reads the records of some of a server's channels, or of all.
func (s Channels) Records(ctx context.Context, guild snowflake.ID, channels ...snowflake.ID) (ChannelRecords, error) {
	query := s.db.Read(ctx).Where("guild_id = ?", guild)
	if len(channels) > 0 {
		query = query.Where("channel_id IN ?", channels)
	}
	query = query.Session(&gorm.Session{})

	var baselines []Baseline
	if err := query.Find(&baselines).Error; err != nil {
		return ChannelRecords{}, fmt.Errorf("read the baselines of overwrites: %w", err)
	}
	var locks []*Lock
	if err := query.Find(&locks).Error; err != nil {
		return ChannelRecords{}, fmt.Errorf("read the locks: %w", err)
	}

	records := ChannelRecords{map[snowflake.ID]map[snowflake.ID]Baseline{}, map[snowflake.ID]*Lock{}}
	for _, row := range baselines {
		if records.Baselines[row.ChannelID] == nil {
			records.Baselines[row.ChannelID] = map[snowflake.ID]Baseline{}
		}
		records.Baselines[row.ChannelID][row.SubjectID] = row
	}
	for _, lock := range locks {
		records.Locks[lock.ChannelID] = lock
	}
	return records, nil
}

// InUse reports whether a server has ever had a rule, or has a lock or a baseline.
func (s Channels) InUse(ctx context.Context, guild snowflake.ID) (bool, error) {
	row, err := first[models.Guild](s.db.Read(ctx).Where(`id = ? AND (version > 0
		OR EXISTS (SELECT 1 FROM locks WHERE guild_id = id)
		OR EXISTS (SELECT 1 FROM baselines WHERE guild_id = id))`, guild))
	return row != nil, err
}

// SaveBaselines turns a channel's stored baselines from was into next, writing only
// the rows that differ. It fills in the server and the channel of next's rows.
func (s Channels) SaveBaselines(ctx context.Context, guild, channel snowflake.ID, was, next map[snowflake.ID]Baseline) error {
	var (
		changed []Baseline
		dropped []snowflake.ID
	)
	for id, row := range next {
		row.GuildID, row.ChannelID = guild, channel
		next[id] = row
		if row != was[id] {
			changed = append(changed, row)
		}
	}
	for id := range was {
		if _, kept := next[id]; !kept {
			dropped = append(dropped, id)
		}
	}
	if len(changed)+len(dropped) == 0 {
		return nil
	}
	err := s.db.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		for batch := range slices.Chunk(dropped, batchSize) {
			if err := inChannel(tx, guild, channel).Where("subject_id IN ?", batch).Delete(&Baseline{}).Error; err != nil {
				return err
			}
		}
		if len(changed) == 0 {
			return nil
		}
		return upsert(tx, &changed)
	})
	if err != nil {
		return fmt.Errorf("store the baselines of channel %s: %w", channel, err)
	}
	return nil
}

// Forget drops the records of a deleted channel.
func (s Channels) Forget(ctx context.Context, guild, channel snowflake.ID) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := inChannel(tx, guild, channel).Delete(&Baseline{}).Error; err != nil {
			return err
		}
		if err := inChannel(tx, guild, channel).Delete(&Lock{}).Error; err != nil {
			return err
		}
		return unlockTimer(guild, channel).Cancel(tx)
	})
}

// Stuck reports whether the staff have been told that a channel is out of step.
func (s Channels) Stuck(ctx context.Context, guild, channel snowflake.ID) (bool, error) {
	row, err := first[StuckChannel](inChannel(s.db.Read(ctx), guild, channel))
	return row != nil, err
}

// SetStuck records what Stuck reports.
func (s Channels) SetStuck(ctx context.Context, guild, channel snowflake.ID, stuck bool) error {
	row := StuckChannel{GuildID: guild, ChannelID: channel}
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if !stuck {
			return tx.Delete(&row).Error
		}
		return tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&row).Error
	})
}

// SyncJobs returns the syncs that are scheduled in a server, by channel.
func (s Channels) SyncJobs(ctx context.Context, guild snowflake.ID) (map[snowflake.ID]Job, error) {
	var rows []Job
	err := s.db.Read(ctx).Where("guild_id = ? AND kind = ?", guild, JobOverwrites).Find(&rows).Error
	byChannel := make(map[snowflake.ID]Job, len(rows))
	for _, job := range rows {
		byChannel[job.TargetID] = job
	}
	return byChannel, err
}

// ScheduleSyncs has channels synced when due. Each comes with its count of
// failures so far, so that one more leads to a longer wait.
func (s Channels) ScheduleSyncs(ctx context.Context, guild snowflake.ID, due time.Time, failures map[snowflake.ID]int) error {
	return s.db.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		for channel, count := range failures {
			job := syncJob(guild, channel, due)
			job.Failures = count
			if err := job.Schedule(tx); err != nil {
				return err
			}
		}
		return nil
	})
}

func syncJob(guild, channel snowflake.ID, due time.Time) Job {
	return Job{GuildID: guild, Kind: JobOverwrites, TargetID: channel, DueAt: models.At(due)}
}

func inChannel(db *gorm.DB, guild, channel snowflake.ID) *gorm.DB {
	return db.Where("guild_id = ? AND channel_id = ?", guild, channel)
}
