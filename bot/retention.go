package bot

import (
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// retention is how long a server's data outlasts the bot's removal.
const retention = 30 * 24 * time.Hour

func (s *servers) removed(ctx context.Context, id snowflake.ID) error {
	if s.Guilds.Guild(id) != nil {
		return nil // invited again meanwhile
	}
	return s.mark(ctx, models.At(s.Clock.Now()), id)
}

// mark records when the bot was removed from servers, or with zero that it is in them.
func (s *servers) mark(ctx context.Context, removedAt models.Unix, ids ...snowflake.ID) error {
	upsert := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"served_by", "removed_at"})}
	for batch := range slices.Chunk(ids, 500) {
		rows := make([]models.Guild, len(batch))
		for i, id := range batch {
			rows[i] = models.Guild{ID: id, ServedBy: s.Application, RemovedAt: removedAt}
		}
		if err := s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Clauses(upsert).Create(rows).Error }); err != nil {
			return err
		}
	}
	return nil
}

// muster catches up with the servers that a shard left or joined while offline.
// A server in an outage is listed like any other. One that this application was
// never in has not removed it: its rules were imported ahead of the invitation,
// or the token is another bot's.
func (s *servers) muster(ctx context.Context, shard int, listed map[snowflake.ID]bool) error {
	var served []snowflake.ID
	err := s.DB.Read(ctx).Model(&models.Guild{}).
		Where("(id >> 22) % ? = ? AND served_by = ? AND removed_at = 0", s.Gateway.Count(), shard, s.Application).Pluck("id", &served).Error
	if err != nil {
		return err
	}
	var gone []snowflake.ID
	joined := maps.Clone(listed)
	for _, id := range served {
		delete(joined, id)
		if !listed[id] && s.Guilds.Guild(id) == nil {
			gone = append(gone, id)
		}
	}
	if err := s.mark(ctx, 0, slices.Sorted(maps.Keys(joined))...); err != nil {
		return err
	}
	if err := s.mark(ctx, models.At(s.Clock.Now()), gone...); err != nil {
		return err
	}
	s.mustered.Store(shard, true)
	return s.forget(ctx)
}

// forgetRemoved calls forget every hour, until ctx ends.
func (s *servers) forgetRemoved(ctx context.Context) {
	ticker := s.Clock.NewTicker(time.Hour)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.Chan():
			s.Queue.Add(jobs.Lane{Kind: "retention"}, 0, s.forget)
		}
	}
}

// forget deletes the data of servers that the bot was removed from long enough ago.
func (s *servers) forget(ctx context.Context) error {
	overdue := func(db *gorm.DB) *gorm.DB {
		return db.Where("removed_at BETWEEN 1 AND ?", models.At(s.Clock.Now().Add(-retention)))
	}
	var rows []models.Guild
	if err := s.DB.Read(ctx).Scopes(overdue).Find(&rows).Error; err != nil {
		return err
	}
	for _, row := range rows {
		if _, ours := s.mustered.Load(row.ID.Shard(s.Gateway.Count())); !ours || s.Guilds.Guild(row.ID) != nil {
			continue
		}
		if err := s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Scopes(overdue).Delete(&row).Error }); err != nil {
			return err
		}
		s.Policies.Forget(row.ID)
		s.Log.Info("deleted the data of a server that removed the bot", "guild", row.ID)
	}
	return nil
}
