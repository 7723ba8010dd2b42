package bot

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

// Discord waits three seconds for the first response.
const (
	deferAfter     = 2 * time.Second
	answerWindow   = 3 * time.Second
	handlerTimeout = 5 * time.Minute
)

// router takes interactions through the gate to their handlers.
type router struct {
	patience *time.Duration // in place of deferAfter, unless zero

	routes    *routes
	gate      *app.Gate
	servers   *guilds.Cache
	discord   *rest.Client
	health    *monitoring.Health
	metrics   *monitoring.Metrics
	logger    *slog.Logger
	sanctions *moderation.Sanctions // for its guard
	invite    func() string         // the link that adds the bot to a server
	me        func() rest.User
}

var errNoSuchRoute = Errorf("The bot no longer has that command or control. Type `/` to see what it has now.")

// serve takes one interaction of any kind from its arrival to its answer. host is nil
// unless it came in on an existing bot's session.
func (r *router) serve(ctx context.Context, in connection.Arrival, host *hostSession) {
	defer r.metrics.Finished(in.At)
	guild := snowflake.From(in.GuildID)
	handling, cancel := context.WithTimeout(rest.ForServer(ctx, guild), handlerTimeout)
	defer cancel()
	c := &Context{
		Context: handling, router: r, interaction: in.Interaction, guild: guild,
		reply: responder{rest: r.discord, to: address(in.Interaction), kind: in.Type, onPanel: in.Message != nil},
	}
	err := c.decode(in.Raw)
	found, handler := r.routes.find(c)
	if err == nil && found == nil && host != nil {
		r.fail(ctx, c, jobs.Safely(func() error { return r.serveHost(c, in, host) }))
		return
	}

	patience := cmp.Or(*r.patience, deferAfter) - time.Since(in.At)
	if !c.reply.isAutocomplete() { // which changes nothing, and cannot be deferred
		if looksOld(in) && !r.stillLive(c, in) {
			return
		}
		patience -= in.Age
	}
	timer := time.AfterFunc(patience, func() { r.logUndelivered(c, c.reply.hold(ctx)) })
	defer timer.Stop()

	if err == nil {
		err = jobs.Safely(func() error { return r.serveOwn(c, in, found, handler) })
	}
	if err == nil {
		r.logUndelivered(c, c.reply.finish(ctx))
	}
	r.fail(ctx, c, err)
}

// serveOwn is the only caller of a Command's handlers, and calls one only past the gate.
func (r *router) serveOwn(c *Context, in connection.Arrival, found *route, handler Handler) error {
	if handler == nil {
		return errNoSuchRoute
	}
	if err := r.admit(c, found.gate, in.Raw); err != nil {
		return err
	}
	return handler(c)
}

// admit is decide, and counts what it lets through.
func (r *router) admit(c *Context, command permissions.Command, raw json.RawMessage) error {
	if err := r.decide(c, command, raw); err != nil {
		return err
	}
	r.metrics.Decided("")
	r.log(c, slog.LevelDebug, "allowed")
	return nil
}

// decide puts an interaction to the gate, and returns a *app.Denial unless it may go on.
func (r *router) decide(c *Context, command permissions.Command, raw json.RawMessage) (err error) {
	user, roles := caller(c.interaction)
	if user == 0 {
		return errors.New("the interaction names no caller")
	}
	c.request = r.gate.Request(command, r.gate.Caller(c.guild, user, roles), permissions.Place{})
	c.request.DM = c.interaction.GuildID == ""
	if !c.request.DM {
		c.request.Place, err = locate(r.servers, c.guild, c.Channel(), raw)
	}
	if err == nil {
		c.decision, err = r.gate.Check(c, c.guild, c.request)
	} else {
		// Rules cannot be applied to an unknown place.
		c.decision = (*permissions.Policy)(nil).Decide(c.request, r.gate.Now())
	}
	if err != nil && !r.servers.Absent(c.guild) {
		r.log(c, slog.LevelWarn, "deciding without the server's rules", slog.Any("error", err))
	}
	if !c.decision.Allowed {
		return &app.Denial{Request: c.request, Decision: c.decision}
	}
	return nil
}

func (r *router) logUndelivered(c *Context, err error) {
	if err != nil {
		r.logger.Warn("a reply did not reach Discord", "interaction", c.interaction.ID, "error", err)
	}
}

func (r *router) log(c *Context, level slog.Level, message string, attrs ...slog.Attr) {
	if r.logger.Enabled(c, level) {
		r.logger.LogAttrs(c, level, message, append(attrs,
			slog.String("command", string(c.request.Command.Name)), slog.Any("guild", c.guild),
			slog.Any("user", c.request.Member.ID), slog.String("interaction", c.interaction.ID))...)
	}
}
