package wiring

import (
	"context"

	"github.com/rankgate/rankgate/internal/settings"
	"github.com/rankgate/rankgate/internal/storage"
)

// mostTimers bounds the lines that overdue timers add to the log of a start.
const mostTimers = 200

// History returns what settings.LoadAll asks about the databases of earlier runs.
func History() settings.History { return storage.History{} }

// reportDatabase logs what an operator should know before any job runs.
func (p *Parts) reportDatabase(ctx context.Context) {
	if err := p.Health.CheckWrite(ctx); err != nil {
		p.Logger.Warn("no edit or sanction can be made until the database takes writes", "error", err)
	}
	timers, err := p.Health.OverdueTimers(ctx)
	if err != nil {
		p.Logger.Warn("cannot tell which timers are overdue", "error", err)
	}
	if len(timers) == 0 {
		return
	}
	p.Logger.Warn("timers are overdue, and will run now; after a restore, check that none ends what was extended or made permanent since the backup",
		"timers", len(timers), "listed", min(len(timers), mostTimers))
	for _, timer := range timers[:min(len(timers), mostTimers)] {
		p.Logger.Warn("overdue timer", "ends", timer.Ends, "guild", timer.GuildID, "target", timer.TargetID, "due", timer.DueAt.Time())
	}
}

// ShareArrived estimates what share of this process's servers Discord has sent, from 0 to 1.
// A shard that is not ready counts as being as large as those that are.
func (p *Parts) ShareArrived() float64 {
	shards, ready := p.Connection.Shards(), 0
	for _, shard := range shards {
		if shard.Ready {
			ready++
		}
	}
	if ready == 0 {
		return 0
	}
	return float64(ready) / float64(len(shards)) * p.Guilds.ShareArrived()
}
