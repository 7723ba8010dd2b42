package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/text/bottoken"
	"github.com/rankgate/rankgate/internal/wiring"
)

// Existing is some commands of a bot that was written for discordgo alone.
type Existing struct {
	// Module is one lowercase word, under which admins configure them as one.
	Module string
	// Commands are registered with Discord as they are. Admins give a rank to each
	// subcommand and each context menu.
	Commands []*discordgo.ApplicationCommand
	// Handler is the bot's interaction listener. It is called only past the gate, on a
	// goroutine of its own, and answers for itself.
	Handler func(*discordgo.Session, *discordgo.InteractionCreate)

	// Controls maps the start of a custom ID to the command that such buttons, selects
	// and forms are gated as: "poll create", say, or a context menu's name. OpenControls
	// lists the starts of those that anyone may use. The longest match counts, and a
	// control that matches none is refused.
	Controls     map[string]string
	OpenControls []string
	// InDMs lists the commands, named likewise, that anyone may run in a DM, where no
	// server's rules apply. A command stands for its subcommands.
	InDMs []string
}

// attachments is the sessions that a bot is attached to, and the work that they share.
type attachments struct {
	mu     sync.Mutex
	token  string
	first  *hostRoutes
	intake *intake
	stop   func()
	detach map[*discordgo.Session]func()
	ended  bool
}

// Attach puts the gate before the commands of an existing bot, in place of Run. Call it
// before s.Open, and drop the bot's own interaction listener and its call that registers
// commands. The bot keeps its session, intents, state and other listeners.
//
// A sharded bot attaches each session. Those after the first take the same commands, or
// none to have the first one's. When ctx ends the session is left to its owner, and
// nothing answers its interactions any more.
func (b *Bot) Attach(ctx context.Context, s *discordgo.Session, existing ...Existing) error {
	a, parts := &b.attachments, wiring.Of(b)
	a.mu.Lock()
	defer a.mu.Unlock()
	if err := b.checkAttachable(ctx, s); err != nil {
		return fmt.Errorf("attach: %w", err)
	}
	before := *parts.Catalog
	host, err := b.router.routes.addExisting(existing, a.first)
	if err != nil {
		return fmt.Errorf("attach: %w", err)
	}
	if a.intake == nil {
		if a.stop, err = parts.StartHosted(ctx, s); err != nil {
			*parts.Catalog, parts.Hosted = before, nil // so that it can be tried again
			return fmt.Errorf("attach: %w", err)
		}
		b.started.Store(true)
		a.first, a.token, a.intake, a.detach = host, s.Token, startIntake(ctx, b.router), map[*discordgo.Session]func(){}
	}

	intake := a.intake
	detach := parts.Follow(s, wiring.Receiver{
		Interaction: func(arrival connection.Arrival) { intake.accept(arrival, &hostSession{s, host}) },
		Event:       func(e *discordgo.Event) { b.listeners.hear(intake.ctx, e) },
	})
	cancel := context.AfterFunc(ctx, func() { b.detach(s) })
	a.detach[s] = func() {
		cancel()
		detach()
	}
	return nil
}

func (b *Bot) checkAttachable(ctx context.Context, s *discordgo.Session) error {
	a := &b.attachments
	if err := cmp.Or(ctx.Err(), connection.CheckHostSession(s, b.listeners.intents)); err != nil {
		return err
	}
	switch {
	case a.ended, a.intake == nil && b.started.Load():
		return errRanAlready
	case a.detach[s] != nil:
		return errors.New("the session is attached already")
	case a.intake != nil && bottoken.Trim(s.Token) != bottoken.Trim(a.token):
		return errors.New("the session has another token than the first: each bot needs a Bot of its own")
	}
	return nil
}

// detach leaves a session, or with nil all of them. After the last it waits for running
// commands, and ends the background work.
func (b *Bot) detach(only *discordgo.Session) {
	a := &b.attachments
	a.mu.Lock()
	defer a.mu.Unlock()
	for s, detach := range a.detach {
		if only == nil || s == only {
			detach()
			delete(a.detach, s)
		}
	}
	if a.intake != nil && len(a.detach) == 0 && !a.ended {
		a.ended = true
		a.intake.drain(&b.listeners)
		a.stop()
		b.router.logger.Info("stopped")
	}
}
