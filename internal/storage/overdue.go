package storage

import (
	"context"
	"fmt"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Timer is the end of something that was set for a time.
type Timer struct {
	GuildID  snowflake.ID
	Ends     string       // "ban", "lock", "slowmode", or a kind of rule
	TargetID snowflake.ID // the user, role or channel
	DueAt    models.Unix
}

// OverdueTimers lists the timers that are due in servers that have not removed the
// bot: bans first, and then the oldest.
func (s Shared) OverdueTimers(ctx context.Context, now time.Time) (timers []Timer, err error) {
	err = s.db.Read(ctx).Raw(`SELECT timers.* FROM (
			SELECT guild_id, 'ban' AS ends, target_id, due_at FROM jobs WHERE kind = ?
			UNION ALL SELECT guild_id, 'lock', target_id, due_at FROM jobs WHERE kind IN ?
			UNION ALL SELECT guild_id, 'slowmode', target_id, due_at FROM jobs WHERE kind = ?
			UNION ALL SELECT guild_id, kind, subject_id, expires_at FROM rules WHERE expires_at > 0
				AND guild_id IN (SELECT guild_id FROM jobs WHERE kind = ? AND due_at <= ?)
		) AS timers JOIN guilds ON guilds.id = guild_id
		WHERE due_at <= ? AND removed_at = 0 ORDER BY ends <> 'ban', due_at, guild_id, target_id`,
		JobUnban, []JobKind{JobUnlock, JobUnlockThread}, JobSlowmode, JobPolicy, models.At(now), models.At(now)).Scan(&timers).Error
	if err != nil {
		return nil, fmt.Errorf("list the overdue timers: %w", err)
	}
	return timers, nil
}
