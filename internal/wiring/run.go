package wiring

import (
	"context"
	"slices"
	"sync"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Run registers the commands with Discord and keeps the bot connected, with all its
// background work, until ctx ends. onInteraction runs on a shard's read loop.
func (p *Parts) Run(ctx context.Context, onInteraction func(connection.Arrival)) error {
	identity, err := p.Connection.Identify(ctx)
	if err != nil {
		return err
	}
	p.Logger.Info("add the bot to a server with this link", "bot", identity.Bot.Name, "invite", p.Operator.InviteLink())
	if err := identity.CheckEndpoint(); err != nil {
		p.Logger.Warn("no command will arrive", "error", err)
	}
	if err := p.Maintenance.Reload(ctx); err != nil {
		return err
	}
	p.reportDatabase(ctx)
	shards, err := p.Connection.NewGateway(ctx, func(shard int, e *discordgo.Event) {
		if event, ok := e.Struct.(*discordgo.InteractionCreate); !ok {
			p.dispatch(shard, e)
		} else if event.Interaction != nil {
			p.memberSeen(event.Interaction)
			onInteraction(p.Connection.Receive(shard, event.Interaction, e.RawData))
		}
	})
	if err != nil {
		return err
	}
	if err := p.registerCommands(ctx); err != nil {
		return err
	}
	stopMonitoring, err := monitoring.Serve(ctx, p.settings.HTTP.Listen, p.Health, p.Metrics, p.Logger)
	if err != nil {
		return err
	}
	defer stopMonitoring()

	var loops sync.WaitGroup
	defer loops.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	loops.Go(func() { p.DB.Watch(ctx, p.changedElsewhere) })
	loops.Go(func() { p.Maintenance.Follow(ctx) })
	loops.Go(func() { p.Scheduler.Run(ctx, p.jobHandlers()) })
	loops.Go(func() { p.tracker.Run(ctx) })
	return shards.Run(ctx)
}

func (p *Parts) registerCommands(ctx context.Context) error {
	register := func(ctx context.Context) error {
		return p.Connection.RegisterCommands(ctx, slices.Concat(p.Slash, p.Menus))
	}
	if err := register(ctx); err == nil || rest.Final(err) {
		return err
	}
	// Discord is in trouble. It still has the last start's commands, so go on.
	p.Queue.Add(jobs.Lane{Kind: "register commands"}, 0, register)
	return nil
}

func (p *Parts) jobHandlers() jobs.Handlers {
	return jobs.Handlers{
		storage.JobPolicy:       p.followUp.Run,
		storage.JobCase:         p.Sanctions.FollowCase,
		storage.JobUnban:        p.Sanctions.EndBan,
		storage.JobOverwrites:   p.Syncer.FinishSync,
		storage.JobUnlock:       p.Channels.EndLock,
		storage.JobUnlockThread: p.Channels.EndThreadLock,
		storage.JobSlowmode:     p.Channels.EndSlowmode,
	}
}

// changedElsewhere hears that some process changed a server, or for server 0 anything.
func (p *Parts) changedElsewhere(guild permissions.ID) {
	p.Policies.Forget(guild)
	if guild == 0 {
		p.Maintenance.MarkStale()
	}
}
