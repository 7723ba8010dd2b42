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

// ShardReady hears which servers a shard has. Like the other hearers it does not block.
func (t *Tracker) ShardReady(shard int, servers []permissions.ID) {
	t.queue.Add(jobs.Lane{Kind: "shard"}, permissions.ID(shard), func(ctx context.Context) error { return t.compareShard(ctx, shard, servers) })
}

// Changed hears that a server has arrived, or has lost a role or channel.
func (t *Tracker) Changed(guild permissions.ID) {
	t.queue.Add(lane(guild), 0, func(ctx context.Context) error { return t.reconcile(ctx, guild) })
}

// Removed hears that the bot was removed from a server.
func (t *Tracker) Removed(guild permissions.ID) {
	t.queue.Add(lane(guild), 0, func(ctx context.Context) error {
		if t.cache.Guild(guild) != nil {
			return nil // invited again meanwhile
		}
		return t.stored.MarkRemoved(ctx, t.connection.Application(), t.clock.Now(), guild)
	})
}

func lane(guild permissions.ID) jobs.Lane { return jobs.Lane{Guild: guild, Kind: "server"} }

// reconcile notes that the bot is in a server, and drops the rules of roles and
// channels that are gone.
func (t *Tracker) reconcile(ctx context.Context, id permissions.ID) error {
	row, err := t.stored.Get(ctx, id)
	if err != nil || !t.cache.Available(id) {
		return err
	}
	if application := t.connection.Application(); row.ServedBy != application || row.RemovedAt != 0 {
		if err := t.stored.MarkServed(ctx, application, id); err != nil {
			return err
		}
	}
	if row.Version == 0 {
		return nil // it has no rules
	}
	policy, err := t.policies.Policy(ctx, id)
	if err != nil {
		return err
	}
	dangling := func(rule permissions.Rule) bool { return analysis.Dangling(t.cache.Guild(id), rule) }
	if !slices.ContainsFunc(permissions.Rules[permissions.Rule](policy), dangling) {
		return nil
	}
	return t.policies.Tidy(ctx, id, 0, app.ActionDeleted, dangling)
}
