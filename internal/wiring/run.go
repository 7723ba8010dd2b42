package wiring

import (
	"context"
	"sync"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

const interactionEvent = "INTERACTION_CREATE"

// Receiver is who gets what comes from the gateway. Its functions run on a shard's read loop.
type Receiver struct {
	Interaction func(connection.Arrival)
	Event       func(*discordgo.Event) // any other, once the server cache has it
}

// Run registers the commands with Discord and keeps the bot connected, with all its
// background work, until ctx ends. It asks for some intents besides the bot's own.
func (p *Parts) Run(ctx context.Context, intents discordgo.Intent, to Receiver) error {
	identity, err := p.Connection.Identify(ctx)
	if err != nil {
		return err
	}
	p.Logger.Info("add the bot to a server with this link", "bot", identity.Bot.Name, "invite", p.Operator.InviteLink())
	if err := p.prepare(ctx, identity); err != nil {
		return err
	}
	var shards *gateway.Gateway
	shards, err = p.Connection.NewGateway(ctx, intents, func(shard int, e *discordgo.Event) {
		if e.Type != interactionEvent {
			p.dispatch(shard, e)
			to.Event(e)
		} else if event, ok := e.Struct.(*discordgo.InteractionCreate); ok && event.Interaction != nil {
			p.memberSeen(event.Interaction)
			to.Interaction(p.Connection.Receive(event.Interaction, e.RawData, shards.Replaying(shard)))
		}
	})
	if err != nil {
		return err
	}
	stop, err := p.startBackground(ctx, ctx)
	if err != nil {
		return err
	}
	defer stop()
	return shards.Run(ctx)
}

// prepare does what comes before any job runs.
func (p *Parts) prepare(ctx context.Context, identity connection.Identity) error {
	if err := identity.CheckEndpoint(); err != nil {
		p.Logger.Warn("no command will arrive", "error", err)
	}
	if err := p.Maintenance.Reload(ctx); err != nil {
		return err
	}
	p.reportDatabase(ctx)
	return nil
}

// startBackground registers the commands, and starts the work that goes on until
// lifetime ends or stop is called.
func (p *Parts) startBackground(ctx, lifetime context.Context) (stop func(), err error) {
	if err := p.registerCommands(ctx); err != nil {
		return nil, err
	}
	stopServices, err := p.startServices(lifetime)
	if err != nil {
		return nil, err
	}
	var loops sync.WaitGroup
	lifetime, cancel := context.WithCancel(lifetime)
	loops.Go(func() { p.DB.Watch(lifetime, p.changedElsewhere) })
	loops.Go(func() { p.Maintenance.Follow(lifetime) })
	loops.Go(func() { p.Scheduler.Run(lifetime, p.jobHandlers()) })
	loops.Go(func() { p.tracker.Run(lifetime) })
	return func() {
		cancel()
		loops.Wait()
		stopServices()
	}, nil
}

func (p *Parts) registerCommands(ctx context.Context) error {
	register := func(ctx context.Context) error {
		return p.Connection.RegisterCommands(ctx, p.All())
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
		storage.JobOutside:      p.Sanctions.FollowOutside,
		storage.JobUnban:        p.Sanctions.EndBan,
		storage.JobOverwrites:   p.Syncer.FinishSync,
		storage.JobUnlock:       p.Channels.EndLock,
		storage.JobUnlockThread: p.Channels.EndThreadLock,
		storage.JobSlowmode:     p.Channels.EndSlowmode,
	}
}

// changedElsewhere hears that some process changed a server, or for server 0 anything.
func (p *Parts) changedElsewhere(guild permissions.ID) {
	if guild != 0 {
		p.Policies.Recheck(guild)
		return
	}
	p.Policies.Forget(0)
	p.Maintenance.MarkStale()
}
