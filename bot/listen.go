package bot

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"regexp"
	"slices"
	"sync"

	"github.com/bwmarrin/discordgo"
	"golang.org/x/sync/semaphore"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/permissions"
)

// maxListening bounds the calls of listeners that run at once.
const maxListening = 4096

// eventName tells discordgo's events, which it does not list, from the things that they are about.
var eventName = regexp.MustCompile(`^(Event|Ready|Resumed)$|(Create|Update|Delete|Add|Remove|Bulk|All|Chunk|Sync|Start|Replace|Execution)$`)

// Listen has a bot call a listener for each gateway event of a type, such as
// discordgo.MessageCreate, and ask Discord for the intents that bring those. Call it
// before Run.
//
// Each call has a goroutine of its own and five minutes, so calls may overtake each
// other. An error or a panic is logged. No gate stands before a listener: see Check. The
// session is as that of Context.Session.
func Listen[E any](b *Bot, intents discordgo.Intent, listener func(ctx context.Context, s *discordgo.Session, event *E) error) error {
	kind := reflect.TypeFor[E]()
	switch {
	case b.started.Load():
		return errors.New("listeners must be added before Run")
	case kind == reflect.TypeFor[discordgo.InteractionCreate]():
		return errors.New("a listener for interactions would pass the gate by: add a command instead")
	case slices.Contains([]string{"Connect", "Disconnect", "RateLimit"}, kind.Name()):
		return fmt.Errorf("%s does not come from Discord, and the bot keeps its own connection: listen for Ready or Resumed", kind)
	case kind.PkgPath() != reflect.TypeFor[discordgo.Event]().PkgPath() || !eventName.MatchString(kind.Name()):
		return fmt.Errorf("%s is not one of discordgo's events, such as discordgo.MessageCreate", kind)
	}
	l := &b.listeners
	l.intents |= intents
	l.all = append(l.all, func(e *discordgo.Event) func(context.Context) error {
		event, ok := e.Struct.(*E)
		if raw, wantsRaw := any(e).(*E); wantsRaw {
			event, ok = raw, true
		}
		if !ok {
			return nil
		}
		return func(ctx context.Context) error { return listener(ctx, b.router.session(0), event) }
	})
	return nil
}

// listeners is all that Listen has added.
type listeners struct {
	intents discordgo.Intent
	// all return the call to make for an event, or nil.
	all     []func(*discordgo.Event) func(context.Context) error
	slots   *semaphore.Weighted
	running sync.WaitGroup
	logger  *slog.Logger
}

// hear runs on a shard's read loop, and never blocks.
func (l *listeners) hear(ctx context.Context, e *discordgo.Event) {
	for _, listener := range l.all {
		call := listener(e)
		if call == nil {
			continue
		}
		if !l.slots.TryAcquire(1) {
			l.logger.Warn("an event was dropped, since too many listeners are still running", "event", e.Type)
			continue
		}
		l.running.Go(func() {
			defer l.slots.Release(1)
			ctx, cancel := context.WithTimeout(ctx, handlerTimeout)
			defer cancel()
			if err := jobs.Safely(func() error { return call(ctx) }); err != nil {
				l.logger.Error("a listener failed", "event", e.Type, "error", withHint(err))
			}
		})
	}
}

// withHint explains an error whose cause an author could not guess.
func withHint(err error) error {
	if errors.Is(err, discordgo.ErrStateNotFound) {
		return fmt.Errorf("%w: the State of this session holds only the bot's own user, so ask Discord instead, as with Session.Guild", err)
	}
	if refused, ok := errors.AsType[*discordgo.RESTError](err); ok && refused.Message != nil &&
		refused.Message.Code == discordgo.ErrCodeInteractionHasAlreadyBeenAcknowledged {
		return fmt.Errorf("%w: the bot defers a handler after two seconds, so answer with Context.Reply", err)
	}
	return err
}

// session returns one for a handler or listener.
func (r *router) session(guild permissions.ID) *discordgo.Session {
	s := r.discord.SessionFor(guild)
	me := r.me()
	s.State.User = &discordgo.User{ID: me.ID.String(), Username: me.Name, Bot: true}
	return s
}
