package standin

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// ErrNoResponse is Discord's "The application did not respond": the bot let
// the response window pass.
var ErrNoResponse = errors.New("the application did not respond")

// keptInteractions is how many can be answered under NoHistory.
const keptInteractions = 4096

type interactionType int

const (
	commandInteraction interactionType = iota + 2
	componentInteraction
	autocompleteInteraction
	modalInteraction
)

type interaction struct {
	kind     interactionType
	what     string     // names it in errors
	source   *Message   // whose control led here
	focused  OptionType // of the option being completed
	actor    Actor
	id       snowflake.ID
	channel  snowflake.ID
	sent     time.Time
	held     bool // made during HoldEvents, so it ages on Options.Clock
	diverted bool // it went to the Interactions Endpoint URL, where nothing answers

	changed   signal
	requests  int
	callback  CallbackType
	latency   time.Duration
	original  *Message // what @original names
	answer    *Message // the first that the bot filled in
	followUps []*Message
	modal     *Modal
	choices   []Choice
}

// window returns what is left of the response window, and the clock that it
// runs on.
func (s *Server) window(in *interaction) (time.Duration, clockwork.Clock) {
	if in.held {
		return s.opts.ResponseWindow - s.now().Sub(in.id.Time()), s.opts.Clock
	}
	return s.opts.ResponseWindow - time.Since(in.sent), clockwork.NewRealClock()
}

func (s *Server) late(in *interaction) bool {
	left, _ := s.window(in)
	return in.diverted || !s.opts.Unlimited && in.callback == 0 && left <= 0
}

// route decides how an interaction in g reaches the bot, and reports false if
// it has to wait for a connection.
func (s *Server) route(in *interaction, g *guild) bool {
	if in.diverted = s.endpointURL != ""; in.diverted {
		return true
	}
	sessions := without(s.gateway.sessions, func(ses *session) bool { return !ses.serves(g) })
	if slices.ContainsFunc(sessions, func(ses *session) bool { return ses.conn != nil }) {
		return true
	}
	in.held = slices.ContainsFunc(sessions, func(ses *session) bool { return ses.held })
	return in.held
}

// interact sends an interaction as soon as it has a route. It takes the lock,
// under which build makes the interaction's data.
func (a Actor) interact(ctx context.Context, in *interaction, build func(*interactionBuilder) (object, error)) (*Pending, error) {
	s := a.server
	var err error
	try := func() bool {
		defer s.read()()
		var b *interactionBuilder
		if b, err = a.newBuilder(); err != nil {
			return true
		}
		if !s.route(in, b.guild) {
			return false
		}
		var data object
		if data, err = build(b); err == nil {
			s.deliver(in, b, data)
		}
		return true
	}
	if waited := s.WaitFor(ctx, try); waited != nil {
		err = fmt.Errorf("the bot is not connected: %w", waited)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.what, err)
	}
	return &Pending{in}, nil
}

func (s *Server) deliver(in *interaction, b *interactionBuilder, data object) {
	in.actor, in.id, in.channel, in.sent = b.Actor, s.newID(), b.place.ID, time.Now()
	token := "interaction-" + rand.Text()
	s.interactions[token] = in
	if s.opts.NoHistory {
		if s.recent = append(s.recent, token); len(s.recent) > keptInteractions {
			delete(s.interactions, s.recent[0])
			s.recent = s.recent[1:]
		}
	}
	if len(b.resolved) > 0 {
		data["resolved"] = b.resolved
	}
	event := object{
		"id": in.id, "application_id": s.bot, "type": in.kind, "token": token, "version": 1, "data": data,
		"channel_id": in.channel, "channel": b.partialChannel(b.place),
		"locale": "en-US", "entitlements": []object{}, "attachment_size_limit": maxFileSize,
	}
	if in.source != nil {
		event["message"] = s.wireMessage(in.source)
	}
	if g := b.guild; g != nil {
		event["guild_id"], event["guild_locale"] = g.ID, "en-US"
		event["guild"] = object{"id": g.ID, "locale": "en-US", "features": []string{}}
		event["member"], event["app_permissions"] = b.member(g.members[b.user]), s.granted(g, s.bot, b.place)
		event["context"], event["authorizing_integration_owners"] = contextGuild, object{"0": g.ID}
	} else {
		event["user"], event["app_permissions"] = s.users[b.user].User, dmPermissions
		event["context"], event["authorizing_integration_owners"] = contextBotDM, object{"0": "0"}
	}
	if !in.diverted {
		s.broadcast(b.guild, 0, "INTERACTION_CREATE", event)
	}
}

// Pending is an interaction that the bot has been sent.
type Pending struct{ in *interaction }

// Wait returns the bot's answer, following a deferral to the edit or follow-up
// that ends it. It fails with ErrNoResponse if the response window passes.
func (p *Pending) Wait(ctx context.Context) (*Reply, error) {
	return p.Until(ctx, func(r *Reply) bool { return r.answered })
}

// Until returns the reply once the bot has responded and cond holds for it.
// cond also sees a deferral, which has no text.
func (p *Pending) Until(ctx context.Context, cond func(*Reply) bool) (*Reply, error) {
	in, s := p.in, p.in.actor.server
	if !s.opts.Unlimited {
		left, clock := s.window(in)
		alarm := clock.AfterFunc(left, func() {
			defer s.read()()
			in.changed.fire()
		})
		defer alarm.Stop()
	}
	var reply *Reply
	var late bool
	err := s.await(ctx, &in.changed, func() bool {
		s.mu.Lock()
		reply, late = in.reply(), s.late(in)
		s.mu.Unlock()
		return late || reply.Callback != 0 && cond(reply)
	})
	if late {
		err = ErrNoResponse
	}
	if err == nil {
		return reply, nil
	}
	state := fmt.Sprintf("callback type %d, text %q", reply.Callback, reply.Text())
	if violations := s.Violations(); len(violations) > 0 {
		state += fmt.Sprintf(", latest violation %s", violations[len(violations)-1])
	}
	return nil, fmt.Errorf("%s: %w (%s)", in.what, err, state)
}

// exchange is interact followed by Wait.
func (a Actor) exchange(ctx context.Context, in *interaction, build func(*interactionBuilder) (object, error)) (*Reply, error) {
	p, err := a.interact(ctx, in, build)
	if err != nil {
		return nil, err
	}
	return p.Wait(ctx)
}
