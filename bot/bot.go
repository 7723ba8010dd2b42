package bot

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/permissions"
)

// Bot is a Discord bot: its database, its commands and its connection.
type Bot struct {
	handle
	s       *core.Services
	metrics *monitoring.Metrics
	byPath  map[string]*route
	byName  map[permissions.Pattern]*route
	started atomic.Bool
}

type handle = core.Handle

// New opens and migrates the database that cfg names, and returns a bot with no
// commands. It does not contact Discord. A nil log means slog.Default.
func New(ctx context.Context, cfg config.Config, log *slog.Logger) (*Bot, error) {
	s, err := core.Open(ctx, cfg, cmp.Or(log, slog.Default()))
	if err != nil {
		return nil, err
	}
	return &Bot{
		handle: s.Handle(), s: s, metrics: monitoring.NewMetrics(s),
		byPath: map[string]*route{}, byName: map[permissions.Pattern]*route{},
	}, nil
}

// Close releases the database. Call it after Run has returned.
func (b *Bot) Close() error { return b.s.Close() }

// Run logs the invite link, registers the commands with Discord in place of all
// that the application had, and serves until ctx ends. It then gives running commands up to a minute to finish, and
// returns nil. It reconnects by itself, and returns an error only if it cannot
// start or Discord turns the bot away for good. A Bot runs once.
func (b *Bot) Run(ctx context.Context) error {
	if b.started.Swap(true) {
		return errors.New("this Bot has run already: make a new one")
	}
	intake, servers := b.startIntake(ctx), newServers(b.s)
	err := b.prepare(ctx, func(shard int, e *discordgo.Event) {
		if event, ok := e.Struct.(*discordgo.InteractionCreate); !ok {
			servers.observe(shard, e)
		} else if event.Interaction != nil {
			intake.accept(event.Interaction, e.RawData)
		}
	})
	if err == nil {
		err = b.connect(ctx, servers)
	}
	intake.drain()
	if ctx.Err() != nil {
		b.s.Log.Info("stopped")
		return nil //nolint:nilerr // being told to stop is no failure, whatever it interrupted
	}
	return err
}

// prepare does all that must be done before the first event.
func (b *Bot) prepare(ctx context.Context, onEvent func(int, *discordgo.Event)) error {
	s := b.s
	self, err := s.Identify(ctx)
	if err != nil {
		return err
	}
	s.Started = s.Clock.Now()
	s.Log.Info("add the bot to a server with this link", "bot", self.Name, "invite", s.InviteLink())
	if err := s.Maintenance.Reload(ctx); err != nil {
		return err
	}
	s.Gateway, err = gateway.New(ctx, gateway.Options{
		REST: s.REST, Count: s.Config.Shards.Count, IDs: s.Config.Shards.IDs, Log: s.Log, OnEvent: onEvent,
	})
	if err != nil {
		return err
	}
	b.metrics.WatchGateway(s.Gateway)
	if err := s.RegisterCommands(ctx); err == nil || rest.Final(err) {
		return err
	}
	// Discord is in trouble. It still has the last start's commands, so go on.
	s.Queue.Add(jobs.Lane{Kind: "register commands"}, 0, s.RegisterCommands)
	return nil
}

// connect runs the shards, and the loops that go with them.
func (b *Bot) connect(ctx context.Context, servers *servers) error {
	stop, err := monitoring.Serve(ctx, b.s, b.metrics)
	if err != nil {
		return err
	}
	defer stop()

	var loops sync.WaitGroup
	defer loops.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	loops.Go(func() { b.s.DB.Watch(ctx, b.changed) })
	loops.Go(func() { b.s.Maintenance.Follow(ctx) })
	loops.Go(func() { b.s.Jobs.Run(ctx) })
	loops.Go(func() { servers.forgetRemoved(ctx) })
	return b.s.Gateway.Run(ctx)
}

// changed hears that some process changed a server, or for server 0 anything.
func (b *Bot) changed(guild permissions.ID) {
	b.s.Policies.Forget(guild)
	if guild == 0 {
		b.s.Maintenance.Doubt()
	}
}
