// Package wiring is the one place that builds a bot's parts and joins them: each to
// the parts that it needs, each job to its handler, and each gateway event to the
// use cases that hear of it.
package wiring

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/operator"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/servers"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/app/transfer/tux"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Parts is a whole bot but for its front ends, which are each handed the few parts
// that they name. No part is given Parts.
type Parts struct {
	// The outside world.
	DB         *models.DB
	Discord    *rest.Client
	Connection *connection.Connection
	Guilds     *guilds.Cache
	Queue      *jobs.Queue
	Scheduler  *jobs.Scheduler
	Health     *monitoring.Health
	Metrics    *monitoring.Metrics
	Logger     *slog.Logger

	// What the use cases share.
	*app.Registry
	Policies    app.Policies
	Maintenance *app.Maintenance
	Gate        *app.Gate
	Decider     *app.Decider
	Usernames   *app.Usernames

	// The use cases.
	Editor      *rules.Editor
	Inspector   *rules.Inspector
	Sanctions   *moderation.Sanctions
	Cases       *moderation.Cases
	Channels    *channels.Actions
	Syncer      *channels.Syncer
	Files       *transfer.Files
	CommandLine *transfer.CommandLine
	Tux         tux.Options
	Operator    *operator.Operator
	Remote      *remote.Access

	// DeferAfter, unless zero, is how long a handler may take before it is deferred.
	DeferAfter time.Duration

	followUp *rules.FollowUp
	tracker  *servers.Tracker
	arrivals *jobs.Batch
	settings config.Config
	services []Service
}

// Open opens and migrates the database, and builds the rest around it. It does
// not contact Discord. Tests put a fake clock in ctx, with clockwork.AddToContext.
func Open(ctx context.Context, cfg config.Config, logger *slog.Logger) (*Parts, error) {
	discord, err := rest.New(cfg.Discord.APIURL, cfg.Discord.Token.Reveal())
	if err != nil {
		return nil, err
	}
	registry := app.NewRegistry()
	if err := registry.AddExternal(cfg.External.Commands); err != nil {
		return nil, err
	}
	db, err := models.Open(ctx, cfg.Database.URL.Reveal())
	if err != nil {
		return nil, fmt.Errorf("database.url: %w", err)
	}
	return build(cfg, registry, db, discord, clockwork.FromContext(ctx), logger), nil
}

func build(cfg config.Config, registry *app.Registry, db *models.DB, discord *rest.Client, clock clockwork.Clock, logger *slog.Logger) *Parts {
	conn, cache := connection.New(discord, cfg, logger), guilds.NewCache()
	queue := jobs.NewQueue(logger)
	scheduler := jobs.NewScheduler(db, queue, clock, cache.Available)
	shared, cases, serverRows := storage.NewShared(db), storage.NewCases(db), storage.NewServers(db)
	health := monitoring.NewHealth(conn, shared, cfg.Database.URL.Reveal(), clock.Now)

	store := permissions.NewStore(db, registry.Catalog, permissions.StoreOptions{CacheTTL: cfg.Cache.TTL, Clock: clock})
	policies := app.NewPolicies(store, scheduler)
	maintenance := app.NewMaintenance(shared)
	gate := app.NewGate(store, registry.Catalog, cache, maintenance, conn.Owners, cfg.Bot, clock)
	log := stafflog.New(gate, cache, discord, queue, logger)

	heavy, usernames, directory := app.NewHeavyWork(), app.NewUsernames(discord, clock), app.NewDirectory(cache, conn, discord, clock)
	syncer := channels.NewSyncer(gate, storage.NewChannels(db), cache, discord, log, scheduler)
	editor := rules.NewEditor(gate, policies, storage.NewPendingEdits(db), cache, discord, syncer, heavy, logger)

	p := &Parts{
		DB: db, Discord: discord, Connection: conn, Guilds: cache, Queue: queue, Scheduler: scheduler,
		Health: health, Metrics: monitoring.NewMetrics(cache, store.Stats, conn), Logger: logger,
		Registry: registry, Policies: policies, Maintenance: maintenance, Gate: gate, Usernames: usernames, Decider: app.NewDecider(gate, directory),

		Editor:      editor,
		Inspector:   rules.NewInspector(gate, store, registry, syncer, conn, discord, directory, heavy, logger),
		Sanctions:   moderation.NewSanctions(gate, policies, cases, storage.NewProfiles(db), discord, usernames, syncer, log, scheduler, logger),
		Cases:       moderation.NewCases(gate, cases, storage.NewPendingEdits(db), discord, usernames, log, logger),
		Channels:    channels.NewActions(gate, syncer, discord, log, logger),
		Syncer:      syncer,
		Files:       transfer.NewFiles(gate, editor, storage.NewUploads(db), discord, usernames, heavy, logger),
		CommandLine: transfer.NewCommandLine(gate, registry.Catalog, editor, discord, cfg.RequireToken() == nil),
		Tux:         tux.Options{Store: store, Catalog: registry.Catalog, Cases: cases, Usernames: usernames, HasToken: cfg.RequireToken() == nil},
		Operator:    operator.New(policies, shared, maintenance, registry, cache, conn, discord, health, cfg.Bot, clock, logger),
		Remote:      remote.New(gate, registry.Catalog, directory, storage.NewCredentials(db), cfg.Web, logger),

		followUp: rules.NewFollowUp(policies, serverRows, syncer, log, clock),
		tracker:  servers.NewTracker(serverRows, policies, cache, conn, queue, clock, logger),
		settings: cfg,
	}
	p.arrivals = jobs.NewBatch(queue, jobs.Lane{Kind: "arrivals"}, p.serversArrived)
	return p
}

// Close stops background work and releases the database.
func (p *Parts) Close() error {
	p.Queue.Close()
	if err := p.Sanctions.StoreAllOutside(context.Background()); err != nil {
		p.Logger.Warn("some sanctions made outside the bot will get no case", "error", err)
	}
	p.Discord.Close()
	return p.DB.Close()
}
