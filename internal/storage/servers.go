package storage

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Servers keeps the row that each server's data hangs from.
type Servers struct{ db *models.DB }

// NewServers returns the servers in db.
func NewServers(db *models.DB) Servers { return Servers{db} }

// Get returns a server's row, which is zero if nothing is stored about it.
func (s Servers) Get(ctx context.Context, id snowflake.ID) (row models.Guild, err error) {
	err = s.db.Read(ctx).Where("id = ?", id).Find(&row).Error
	return row, err
}

// Overview is a server's row, and a hint of what else is stored about it.
type Overview struct {
	models.Guild
	Busy bool // it has a job, a lock or a baseline
}

// Overviews describes those of some servers that have a row.
func (s Servers) Overviews(ctx context.Context, ids []snowflake.ID) (map[snowflake.ID]Overview, error) {
	const columns = `*, EXISTS (SELECT 1 FROM jobs WHERE guild_id = guilds.id)
		OR EXISTS (SELECT 1 FROM locks WHERE guild_id = guilds.id)
		OR EXISTS (SELECT 1 FROM baselines WHERE guild_id = guilds.id) AS busy`
	found := make(map[snowflake.ID]Overview, len(ids))
	for batch := range slices.Chunk(ids, batchSize) {
		var rows []Overview
		if err := s.db.Read(ctx).Table("guilds").Select(columns).Where("id IN ?", batch).Find(&rows).Error; err != nil {
			return nil, err
		}
		for _, row := range rows {
			found[row.ID] = row
		}
	}
	return found, nil
}

// SetAnnounced records the newest audit entry that the log channel was offered.
func (s Servers) SetAnnounced(ctx context.Context, id snowflake.ID, number int64) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Model(&models.Guild{ID: id}).Update("announced", number).Error })
}

// MarkServed records that an application is in some servers.
func (s Servers) MarkServed(ctx context.Context, application snowflake.ID, ids ...snowflake.ID) error {
	return s.MarkRemoved(ctx, application, time.Time{}, ids...)
}

// MarkRemoved records when an application was removed from some servers.
func (s Servers) MarkRemoved(ctx context.Context, application snowflake.ID, at time.Time, ids ...snowflake.ID) error {
	update := clause.OnConflict{
		Columns:   []clause.Column{{Name: "id"}},
		DoUpdates: clause.AssignmentColumns([]string{"served_by", "removed_at"}),
	}
	for batch := range slices.Chunk(ids, batchSize) {
		rows := make([]models.Guild, len(batch))
		for i, id := range batch {
			rows[i] = models.Guild{ID: id, ServedBy: application, RemovedAt: models.At(at)}
		}
		if err := s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Clauses(update).Create(rows).Error }); err != nil {
			return err
		}
	}
	return nil
}

// Served lists the servers of one shard that an application is on record as being in.
func (s Servers) Served(ctx context.Context, application snowflake.ID, shard, shardCount int) (ids []snowflake.ID, err error) {
	err = s.db.Read(ctx).Model(&models.Guild{}).
		Where("(id >> 22) % ? = ?", shardCount, shard).
		Where("served_by = ? AND removed_at = 0", application).
		Pluck("id", &ids).Error
	return ids, err
}

// RemovedBy lists the servers that had removed the bot by a time.
func (s Servers) RemovedBy(ctx context.Context, t time.Time) (ids []snowflake.ID, err error) {
	err = removedBy(s.db.Read(ctx), t).Model(&models.Guild{}).Pluck("id", &ids).Error
	return ids, err
}

// DeleteIfRemovedBy deletes all of a server's data, unless the bot is back in it.
func (s Servers) DeleteIfRemovedBy(ctx context.Context, id snowflake.ID, t time.Time) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return removedBy(tx, t).Delete(&models.Guild{ID: id}).Error })
}

func removedBy(db *gorm.DB, t time.Time) *gorm.DB {
	return db.Where("removed_at BETWEEN 1 AND ?", models.At(t))
}
