package bot

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Discord waits three seconds for the first response.
const (
	deferAfter     = 2 * time.Second
	answerWindow   = 3 * time.Second
	handlerTimeout = 5 * time.Minute
)

// serve takes one interaction of any kind from its arrival to its answer.
func (b *Bot) serve(ctx context.Context, in *discordgo.Interaction, raw json.RawMessage, arrived time.Time) {
	defer b.metrics.Finished(arrived)
	handling, cancel := context.WithTimeout(ctx, handlerTimeout)
	defer cancel()
	c := &Context{
		Context: handling, s: b.s, interaction: in, guild: snowflake.From(in.GuildID),
		reply: responder{rest: b.s.REST, to: address(in), kind: in.Type, onPanel: in.Message != nil},
	}
	timer := time.AfterFunc(deferAfter-time.Since(arrived), func() { b.logUndelivered(c, c.reply.hold(ctx)) })
	defer timer.Stop()

	err := jobs.Safely(func() error { return b.route(c, raw) })
	if err == nil {
		b.logUndelivered(c, c.reply.finish(ctx))
	} else if message, ok := b.explain(c, err); ok {
		b.logUndelivered(c, c.reply.tell(ctx, message))
	}
}

// route is the only caller of handlers, and calls one only past the gate.
func (b *Bot) route(c *Context, raw json.RawMessage) error {
	if c.interaction.Type == discordgo.InteractionModalSubmit {
		if err := c.readModal(raw); err != nil {
			return err
		}
	}
	r, handler := b.find(c)
	if handler == nil {
		return Errorf("The bot no longer has that command or control. Type `/` to see what it has now.")
	}
	if err := b.gate(c, r.gate, raw); err != nil {
		return err
	}
	b.metrics.Decided("")
	b.log(c, slog.LevelDebug, "allowed")
	return handler(c)
}

// gate decides an interaction, and returns a *core.Denial unless it may go on.
func (b *Bot) gate(c *Context, command permissions.Command, raw json.RawMessage) (err error) {
	user, roles := caller(c.interaction)
	if user == 0 {
		return errors.New("the interaction names no caller")
	}
	guild := b.s.Guilds.Guild(c.guild)
	c.request = b.s.Request(command, b.s.Member(guild, user, roles), permissions.Place{})
	if c.request.DM = c.interaction.GuildID == ""; !c.request.DM {
		c.request.Place, err = locate(guild, c.Channel(), raw)
	}
	if err == nil {
		c.decision, err = b.s.Policies.Check(c, c.guild, c.request)
	} else {
		// Rules cannot be applied to an unknown place.
		c.decision = (*permissions.Policy)(nil).Decide(c.request, b.s.Clock.Now())
	}
	if err != nil {
		b.log(c, slog.LevelWarn, "deciding without the server's rules", slog.Any("error", err))
	}
	if !c.decision.Allowed {
		return &core.Denial{Request: c.request, Decision: c.decision}
	}
	return nil
}

// explain is the one place where an error becomes a reply. It reports false if
// no reply can reach the member.
func (b *Bot) explain(c *Context, err error) (Message, bool) {
	refuse := func(code permissions.Code, title, text string) (Message, bool) {
		b.metrics.Decided(code)
		level := slog.LevelInfo
		if c.reply.isAutocomplete() {
			level = slog.LevelDebug // one for each key pressed
		}
		b.log(c, level, "denied", slog.String("code", string(code)))
		return notice(title, text, "denied: "+string(code)), true
	}
	if denial, ok := errors.AsType[*core.Denial](err); ok {
		return refuse(denial.Decision.Code, "You cannot use /"+phrase.Escape(denial.Request.Command.Path), b.because(c, denial))
	}
	if refusal, ok := errors.AsType[*permissions.Refusal](err); ok {
		text := phrase.Escape(refusal.Reason) + b.inTheWay(c, refusal.Rule)
		if refusal.Code != "" {
			return refuse(refusal.Code, "You cannot do that", text+whoCan(refusal.Code))
		}
		return notice("That did not work", text, ""), true
	}
	if told, ok := errors.AsType[publicError](err); ok {
		return notice("That did not work", told.Error(), ""), true
	}
	if _, ok := errors.AsType[*undelivered](err); ok && !rest.HasStatus(err, http.StatusBadRequest) {
		b.logUndelivered(c, err)
		return Message{}, false
	}
	b.metrics.Failures.Inc()
	b.log(c, slog.LevelError, "a handler failed", slog.Any("error", err))
	if !b.s.DatabaseAnswers(context.WithoutCancel(c)) {
		return refuse(permissions.CodeUnavailable, "The bot's database is not answering",
			"The bot could not finish that. Try again shortly, after checking whether it took effect, and tell the bot's owner if this lasts.")
	}
	return notice("Something went wrong",
		"The bot could not finish that. Check whether it took effect before you try again. "+
			"If it keeps happening, give the bot's owner the number below; their log has the cause.",
		"interaction "+c.interaction.ID), true
}

func (b *Bot) logUndelivered(c *Context, err error) {
	if err != nil {
		b.s.Log.Warn("a reply did not reach Discord", "interaction", c.interaction.ID, "error", err)
	}
}

func (b *Bot) log(c *Context, level slog.Level, message string, attrs ...slog.Attr) {
	if b.s.Log.Enabled(c, level) {
		b.s.Log.LogAttrs(c, level, message, append(attrs,
			slog.String("command", string(c.request.Command.Name)), slog.Any("guild", c.guild),
			slog.Any("user", c.request.Member.ID), slog.String("interaction", c.interaction.ID))...)
	}
}
