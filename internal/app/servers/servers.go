// Package servers keeps stored data in step with the servers that Discord reports.
// Events can be lost, so each only prompts a comparison of the two.
package servers

import (
	"context"
	"log/slog"
	"slices"
	"sync"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Tracker compares what is stored with the server cache.
type Tracker struct {
	stored     storage.Servers
	policies   app.Policies
	cache      *guilds.Cache
	connection *connection.Connection
	queue      *jobs.Queue
	clock      clockwork.Clock
	logger     *slog.Logger

	// compared holds the shards whose servers have been compared with the
	// database. Only for those is a server's absence known.
	compared sync.Map
}

// NewTracker returns the bot's tracker.
func NewTracker(
	stored storage.Servers, policies app.Policies, cache *guilds.Cache, connection *connection.Connection,
	queue *jobs.Queue, clock clockwork.Clock, logger *slog.Logger,
) *Tracker {
	return &Tracker{stored: stored, policies: policies, cache: cache, connection: connection, queue: queue, clock: clock, logger: logger}
}

// ShardReady hears which servers a shard has. Like CameOrWent, it does not block.
func (t *Tracker) ShardReady(shard int, servers []permissions.ID) {
	t.queue.Add(jobs.Lane{Kind: "shard"}, permissions.ID(shard), func(ctx context.Context) error { return t.compareShard(ctx, shard, servers) })
}

// Arrived notes that the bot is in some servers, and returns those that have anything
// stored. It only reads, and leaves writes to each server's own lane: one that is locked
// must hold up no other.
func (t *Tracker) Arrived(ctx context.Context, ids []permissions.ID) (known []storage.Overview, err error) {
	stored, err := t.stored.Overviews(ctx, ids)
	if err != nil {
		return nil, err
	}
	for _, id := range ids {
		if !t.cache.Available(id) {
			continue
		}
		server, hasRow := stored[id]
		if server.ServedBy != t.connection.Application() || server.RemovedAt != 0 {
			t.CameOrWent(id)
		}
		if hasRow {
			known = append(known, server)
		}
	}
	return known, nil
}

// CameOrWent has it recorded whether the bot is in a server, as the cache says by then.
func (t *Tracker) CameOrWent(guild permissions.ID) {
	t.queue.Add(jobs.Lane{Guild: guild, Kind: "server"}, 0, func(ctx context.Context) error {
		application := t.connection.Application()
		if t.cache.Absent(guild) {
			// If it comes back during the write, its arrival may find nothing to record.
			if err := t.stored.MarkRemoved(ctx, application, t.clock.Now(), guild); err != nil || t.cache.Absent(guild) {
				return err
			}
		}
		return t.stored.MarkServed(ctx, application, guild)
	})
}

// Tidy drops the rules of a server's roles and channels that are gone.
func (t *Tracker) Tidy(ctx context.Context, id permissions.ID) error {
	policy, err := t.policies.Policy(ctx, id)
	if err != nil || !t.cache.Available(id) {
		return err
	}
	dangling := func(rule permissions.Rule) bool { return analysis.Dangling(t.cache.Guild(id), rule) }
	if !slices.ContainsFunc(permissions.Rules[permissions.Rule](policy), dangling) {
		return nil
	}
	return t.policies.Tidy(ctx, id, 0, app.ActionDeleted, dangling)
}
