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

// ShardReady hears which servers a shard has. Like Removed, it does not block.
func (t *Tracker) ShardReady(shard int, servers []permissions.ID) {
	t.queue.Add(jobs.Lane{Kind: "shard"}, permissions.ID(shard), func(ctx context.Context) error { return t.compareShard(ctx, shard, servers) })
}

// Presence is the lane for whatever records that the bot is in a server or is not, so
// that an arrival and a removal cannot overtake each other.
func Presence() jobs.Lane { return jobs.Lane{Kind: "servers"} }

// Arrived notes that the bot is in some servers. It calls follow for each that has
// anything stored, even if the note cannot be written. Run it in the Presence lane.
func (t *Tracker) Arrived(ctx context.Context, ids []permissions.ID, follow func(storage.Overview)) error {
	stored, err := t.stored.Overviews(ctx, ids)
	if err != nil {
		return err
	}
	var (
		application = t.connection.Application()
		joined      []permissions.ID
	)
	for _, id := range ids {
		if !t.cache.Available(id) {
			continue
		}
		server, known := stored[id]
		if server.ServedBy != application || server.RemovedAt != 0 {
			joined = append(joined, id)
		}
		if known {
			follow(server)
		}
	}
	return t.stored.MarkServed(ctx, application, joined...)
}

// Removed hears that the bot was removed from a server.
func (t *Tracker) Removed(guild permissions.ID) {
	t.queue.Add(Presence(), guild, func(ctx context.Context) error {
		if t.cache.Guild(guild) != nil {
			return nil // invited again meanwhile
		}
		return t.stored.MarkRemoved(ctx, t.connection.Application(), t.clock.Now(), guild)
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
