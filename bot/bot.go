package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/bwmarrin/discordgo"
	"golang.org/x/sync/semaphore"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/wiring"
)

// Bot is a Discord bot: its database, its commands and its connection.
type Bot struct {
	bridge
	router      *router
	listeners   listeners
	attachments attachments
	started     atomic.Bool
}

type bridge = wiring.Bridge

var errRanAlready = errors.New("this Bot has run already: make a new one")

// New opens and migrates the database that cfg names, and returns a bot with no
// commands. It does not contact Discord. A nil log means slog.Default.
func New(ctx context.Context, cfg config.Config, log *slog.Logger) (*Bot, error) {
	parts, err := wiring.Open(ctx, cfg, cmp.Or(log, slog.Default()))
	if err != nil {
		return nil, err
	}
	b := &Bot{bridge: wiring.NewBridge(parts), listeners: listeners{slots: semaphore.NewWeighted(maxListening), logger: parts.Logger}}
	b.router = &router{
		routes: newRoutes(parts.Registry), patience: &parts.DeferAfter,
		gate: parts.Gate, servers: parts.Guilds, discord: parts.Discord,
		health: parts.Health, metrics: parts.Metrics, logger: parts.Logger,
		sanctions: parts.Sanctions, invite: parts.Operator.InviteLink, me: parts.Connection.Me,
	}
	return b, nil
}

// Add registers modules. Call it before Run or Attach. It fails on a command that has no
// gated handler, clashes with another, or is one that Discord would refuse.
func (b *Bot) Add(modules ...Module) error {
	if b.started.Load() {
		return errors.New("commands must be added before Run or Attach")
	}
	for _, module := range modules {
		for _, command := range module.Commands {
			if err := b.router.routes.add(module.Name, command); err != nil {
				return fmt.Errorf("add /%s to module %q: %w", command.Path, module.Name, err)
			}
		}
		for _, permission := range module.Permissions {
			if err := b.router.routes.addPermission(module.Name, permission); err != nil {
				return fmt.Errorf("add the permission %q to module %q: %w", permission.Name, module.Name, err)
			}
		}
	}
	return nil
}

// Run logs the invite link, registers the commands with Discord in place of all
// that the application had but an Entry Point, and serves until ctx ends. It then
// gives running commands up to a minute to finish, and returns nil. It reconnects by
// itself, and returns an error only if it cannot start or Discord turns the bot away
// for good. A Bot runs once.
func (b *Bot) Run(ctx context.Context) error {
	if b.started.Swap(true) {
		return errRanAlready
	}
	intake := startIntake(ctx, b.router)
	err := wiring.Of(b).Run(ctx, b.listeners.intents, wiring.Receiver{
		Interaction: func(arrival connection.Arrival) { intake.accept(arrival, nil) },
		Event:       func(e *discordgo.Event) { b.listeners.hear(intake.ctx, e) },
	})
	intake.drain(&b.listeners)
	if ctx.Err() != nil {
		b.router.logger.Info("stopped")
		return nil //nolint:nilerr // being told to stop is no failure, whatever it interrupted
	}
	return err
}

// Close releases the database. Call it after Run has returned. After Attach, it first
// leaves each session that is still attached, and waits for the commands that it runs itself.
func (b *Bot) Close() error {
	b.detach(nil)
	return wiring.Of(b).Close()
}
