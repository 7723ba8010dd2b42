package bot

import (
	"context"
	"sync"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// stage is how far an interaction has been answered.
type stage int

const (
	unanswered stage = iota
	deferred
	deferredByHandler // through its session, so it may yet answer that way after it returns
	answered
)

// responder picks the request that an answer takes at each stage. Discord
// accepts exactly one first response, and the deferral timer races the handler
// for it.
type responder struct {
	rest    *rest.Client
	to      rest.Interaction
	kind    discordgo.InteractionType
	onPanel bool // it came from a message, which a reply replaces

	mu    sync.Mutex
	stage stage
	// The answer that a further Reply edits: the first response, or a follow-up in its place.
	followUp permissions.ID
	public   bool
	told     bool // that answer was a message of its own, which a Reply leaves alone
}

func (r *responder) isAutocomplete() bool {
	return r.kind == discordgo.InteractionApplicationCommandAutocomplete
}

// advance sends a request, and moves to the next stage if it may have arrived.
// The caller holds the lock.
func (r *responder) advance(next stage, send func() error) error {
	err := send()
	if err == nil || !rest.Refused(err) {
		r.stage = next
	}
	if err != nil {
		return &undelivered{err}
	}
	return nil
}

// undelivered marks the failure of a reply, as opposed to what it was about.
type undelivered struct{ error }

func (e *undelivered) Unwrap() error { return e.error }

// show answers, or replaces the answer.
func (r *responder) show(ctx context.Context, m Message) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.advance(answered, func() error {
		if r.onPanel && r.stage == unanswered {
			return r.rest.Update(ctx, r.to, m.wire())
		}
		if r.onPanel {
			return r.rest.EditReply(ctx, r.to, r.followUp, m.wire())
		}
		return r.answer(ctx, m)
	})
}

// answer is show for a command. Discord never changes who sees a message, so an answer
// for others than the last is a new one. The caller holds the lock.
func (r *responder) answer(ctx context.Context, m Message) error {
	waiting := r.stage == deferred || r.stage == deferredByHandler
	switch {
	case r.stage == unanswered:
		r.public = m.Public
		return r.rest.Reply(ctx, r.to, m.wire())
	case m.Public == r.public && !r.told:
		return r.rest.EditReply(ctx, r.to, r.followUp, m.wire())
	case waiting:
		// Until the deferral is answered, Discord takes a follow-up for that answer.
		if err := r.rest.EditReply(ctx, r.to, 0, rest.Message{Content: "Done."}); err != nil {
			return err
		}
	}
	id, err := r.rest.FollowUp(ctx, r.to, m.wire())
	if err != nil {
		return err
	}
	if waiting || m.Public && !r.told {
		_ = r.rest.DeleteReply(ctx, r.to, r.followUp) // it tells nobody anything, should it stay
	}
	r.followUp, r.public, r.told = id, m.Public, false
	return nil
}

// tell sends a message of its own, leaving a panel or an earlier answer as it is.
func (r *responder) tell(ctx context.Context, m Message) error {
	if r.isAutocomplete() {
		return r.suggest(ctx, nil)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.advance(answered, func() error {
		if r.stage == unanswered || r.stage == deferredByHandler || r.stage == deferred && !r.onPanel {
			err := r.answer(ctx, m)
			r.told = err == nil
			return err
		}
		_, err := r.rest.FollowUp(ctx, r.to, m.wire())
		return err
	})
}

// first sends a request that can only be the first response, and reports
// whether it still could.
func (r *responder) first(next stage, send func() error) (sent bool, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stage != unanswered {
		return false, nil
	}
	return true, r.advance(next, send)
}

func (r *responder) suggest(ctx context.Context, choices []*discordgo.ApplicationCommandOptionChoice) error {
	_, err := r.first(answered, func() error { return r.rest.Suggest(ctx, r.to, choices) })
	return err
}

func (r *responder) modal(ctx context.Context, customID, title string, rows []discordgo.MessageComponent) error {
	sent, err := r.first(answered, func() error { return r.rest.Modal(ctx, r.to, customID, title, rows) })
	if !sent {
		return Errorf("The form took too long to open. Please try again.")
	}
	return err
}

// hold buys time for a handler that has not answered yet.
func (r *responder) hold(ctx context.Context) error {
	if r.isAutocomplete() {
		return r.suggest(ctx, nil) // it cannot be deferred
	}
	_, err := r.first(deferred, func() error {
		if r.onPanel {
			return r.rest.DeferUpdate(ctx, r.to)
		}
		return r.rest.DeferReply(ctx, r.to)
	})
	return err
}

// finish answers for a handler that returned without doing so.
func (r *responder) finish(ctx context.Context) error {
	r.mu.Lock()
	stage := r.stage
	r.mu.Unlock()
	switch {
	case stage == answered, stage == deferredByHandler:
		return nil
	case r.onPanel || r.isAutocomplete():
		return r.hold(ctx)
	}
	return r.show(ctx, Message{Content: "Done."})
}
