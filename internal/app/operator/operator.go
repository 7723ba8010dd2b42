// Package operator holds the use cases with which a bot's owners run the bot itself.
// They need no server, so their actor is only a member.
package operator

import (
	"context"
	"log/slog"
	"runtime"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Operator is what a bot's owners can do.
type Operator struct {
	policies    app.Policies
	shared      storage.Shared
	maintenance *app.Maintenance
	registry    *app.Registry
	servers     *guilds.Cache
	connection  *connection.Connection
	discord     *rest.Client
	health      *monitoring.Health
	settings    config.Bot
	clock       permissions.Clock
	logger      *slog.Logger
	started     time.Time
}

// New returns the operator of a bot that starts now.
func New(
	policies app.Policies, shared storage.Shared, maintenance *app.Maintenance, registry *app.Registry,
	servers *guilds.Cache, connection *connection.Connection, discord *rest.Client, health *monitoring.Health,
	settings config.Bot, clock permissions.Clock, logger *slog.Logger,
) *Operator {
	return &Operator{
		policies: policies, shared: shared, maintenance: maintenance, registry: registry,
		servers: servers, connection: connection, discord: discord, health: health,
		settings: settings, clock: clock, logger: logger, started: clock.Now(),
	}
}

func requireOwner(actor permissions.Member) error {
	if actor.Standing != permissions.BotOwner {
		return app.Refuse(permissions.CodeOwnerOnly, "That is for the bot's owners alone.")
	}
	return nil
}

// Status is how this process is doing.
type Status struct {
	Problems             []string
	Uptime               time.Duration
	Servers              int
	Shards               []gateway.Status
	ShardCount           int // in all processes
	Cache                permissions.Stats
	HeapBytes            uint64
	Maintenance          bool
	RequiresSubscription bool
}

// Status returns the current figures.
func (c *Operator) Status(ctx context.Context, actor permissions.Member) (Status, error) {
	if err := requireOwner(actor); err != nil {
		return Status{}, err
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return Status{
		Problems: c.health.Problems(ctx), Uptime: c.clock.Now().Sub(c.started),
		Servers: c.servers.Len(), Shards: c.connection.Shards(), ShardCount: c.connection.ShardCount(),
		Cache: c.policies.Stats(), HeapBytes: memory.HeapAlloc,
		Maintenance: c.maintenance.On(), RequiresSubscription: c.settings.RequireSubscription,
	}, nil
}

// Reload has every process read a server's rules afresh, or with zero those of all.
func (c *Operator) Reload(ctx context.Context, actor permissions.Member, guild permissions.ID) error {
	if err := requireOwner(actor); err != nil {
		return err
	}
	c.policies.Forget(guild)
	// The notice of one server stands for an edit, after which only a new version is loaded.
	return c.shared.Notify(ctx, 0)
}

// RegisterCommands tells Discord of the commands again, and returns how many there are.
func (c *Operator) RegisterCommands(ctx context.Context, actor permissions.Member) (int, error) {
	if err := requireOwner(actor); err != nil {
		return 0, err
	}
	if err := c.connection.RegisterCommands(ctx, c.registry.All()); err != nil {
		return 0, app.Errorf("%s", phrase.Sentence(phrase.Escape(err.Error())))
	}
	return len(c.registry.All()), nil
}

// SetMaintenance closes the bot to all but its owners and sysadmins, or opens it again.
func (c *Operator) SetMaintenance(ctx context.Context, actor permissions.Member, on bool) error {
	if err := requireOwner(actor); err != nil {
		return err
	}
	if err := c.maintenance.Set(ctx, on); err != nil {
		return err
	}
	c.logger.Info("maintenance switched", "on", on, "user", actor.ID)
	return nil
}

// InviteLink returns the address at which an admin adds the bot to a server.
func (c *Operator) InviteLink() string { return c.connection.InviteLink(c.registry.Needs()) }

// RequiresSubscription reports whether the bot serves only subscribed servers.
func (c *Operator) RequiresSubscription() bool { return c.settings.RequireSubscription }
