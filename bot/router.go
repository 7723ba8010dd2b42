package bot

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/monitoring"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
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
	routes  *routes
	gate    *app.Gate
	servers *guilds.Cache
	discord *rest.Client
	health  *monitoring.Health
	metrics *monitoring.Metrics
	logger  *slog.Logger
	invite  func() string // the link that adds the bot to a server
}

// serve takes one interaction of any kind from its arrival to its answer.
func (r *router) serve(ctx context.Context, in connection.Arrival) {
	defer r.metrics.Finished(in.At)
	guild := snowflake.From(in.GuildID)
	handling, cancel := context.WithTimeout(rest.ForServer(ctx, guild), handlerTimeout)
	defer cancel()
	c := &Context{
		Context: handling, gate: r.gate, discord: r.discord, interaction: in.Interaction, guild: guild,
		reply: responder{rest: r.discord, to: address(in.Interaction), kind: in.Type, onPanel: in.Message != nil},
	}
	patience := deferAfter - time.Since(in.At)
	if !c.reply.isAutocomplete() { // which changes nothing, and cannot be deferred
		if looksOld(in) && !r.stillLive(c, in) {
			return
		}
		patience -= in.Age
	}
	timer := time.AfterFunc(patience, func() { r.logUndelivered(c, c.reply.hold(ctx)) })
	defer timer.Stop()

	err := jobs.Safely(func() error { return r.route(c, in.Raw) })
	if err == nil {
		r.logUndelivered(c, c.reply.finish(ctx))
	} else if message, ok := r.explain(c, err); ok {
		if retry, ok := errors.AsType[*app.Retry](err); ok {
			message.Embeds[0].Description = phrase.Cut(message.Embeds[0].Description+"\n\n"+retry.Note, maxRefusal)
			message.Components = wording.Row(retry.Buttons)
		}
		r.logUndelivered(c, c.reply.tell(ctx, message))
	}
}

// route is the only caller of handlers, and calls one only past the gate.
func (r *router) route(c *Context, raw json.RawMessage) error {
	if c.interaction.Type == discordgo.InteractionModalSubmit {
		if err := c.readModal(raw); err != nil {
			return err
		}
	}
	if c.interaction.Type == discordgo.InteractionApplicationCommand && c.interaction.Data == nil {
		if err := c.readMessageMenu(raw); err != nil {
			return err
		}
	}
	found, handler := r.routes.find(c)
	if handler == nil {
		return Errorf("The bot no longer has that command or control. Type `/` to see what it has now.")
	}
	if err := r.decide(c, found.gate, raw); err != nil {
		return err
	}
	r.metrics.Decided("")
	r.log(c, slog.LevelDebug, "allowed")
	return handler(c)
}

// decide puts an interaction to the gate, and returns a *app.Denial unless it may go on.
func (r *router) decide(c *Context, command permissions.Command, raw json.RawMessage) (err error) {
	user, roles := caller(c.interaction)
	if user == 0 {
		return errors.New("the interaction names no caller")
	}
	guild := r.servers.Guild(c.guild)
	c.request = r.gate.Request(command, r.gate.Member(guild, user, roles), permissions.Place{})
	c.request.DM = c.interaction.GuildID == ""
	if !c.request.DM {
		c.request.Place, err = locate(guild, c.Channel(), raw)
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

// explain is the one place where an error becomes a reply. It reports false if
// no reply can reach the member.
func (r *router) explain(c *Context, err error) (Message, bool) {
	refuse := func(code permissions.Code, title, text string) (Message, bool) {
		r.metrics.Decided(code)
		level := slog.LevelInfo
		if c.reply.isAutocomplete() {
			level = slog.LevelDebug // one for each key pressed
		}
		r.log(c, level, "denied", slog.String("code", string(code)))
		return notice(title, text, "denied: "+string(code)), true
	}
	if denial, ok := errors.AsType[*app.Denial](err); ok {
		return refuse(denial.Decision.Code, "You cannot use /"+phrase.Escape(denial.Request.Command.Path), r.because(c, denial))
	}
	if refusal, ok := errors.AsType[*permissions.Refusal](err); ok {
		text := phrase.Escape(refusal.Reason) + r.inTheWay(c, refusal.Rule)
		if refusal.Code != "" {
			return refuse(refusal.Code, "You cannot do that", text+whoCan(refusal.Code))
		}
		return notice("That did not work", text, ""), true
	}
	if told, ok := errors.AsType[*app.Error](err); ok {
		return notice("That did not work", told.Error(), ""), true
	}
	if _, ok := errors.AsType[*undelivered](err); ok && !rest.HasStatus(err, http.StatusBadRequest) {
		r.logUndelivered(c, err)
		return Message{}, false
	}
	if r.servers.Absent(c.guild) { // the bot's owners pass the gate even there
		r.log(c, slog.LevelInfo, "a handler failed in a server without the bot", slog.Any("error", err))
		return refuse(permissions.CodeUnavailable, "The bot could not finish that", r.notInServer())
	}
	r.metrics.Failures.Inc()
	r.log(c, slog.LevelError, "a handler failed", slog.Any("error", err))
	if errors.Is(err, models.ErrNotWritable) {
		return refuse(permissions.CodeUnavailable, "The bot cannot save anything",
			"Its database is read-only, or its disk is full. Check whether this took effect, and tell the bot's owner.")
	}
	if !r.health.DatabaseAnswers(context.WithoutCancel(c)) {
		return refuse(permissions.CodeUnavailable, "The bot's database is not answering",
			"The bot could not finish that. Try again shortly, after checking whether it took effect, and tell the bot's owner if this lasts.")
	}
	return notice("Something went wrong",
		"The bot could not finish that. Check whether it took effect before you try again. "+
			"If it keeps happening, give the bot's owner the number below; their log has the cause.",
		"interaction "+c.interaction.ID), true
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
