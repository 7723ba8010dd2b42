package bot

import (
	"context"
	"errors"
	"log/slog"
	"net/http"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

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
		return refuse(denial.Decision.Code, "You cannot use "+phrase.Escape(denial.Request.Command.Title()), r.because(c, denial))
	}
	if errors.Is(err, errUnknownControl) {
		return refuse(permissions.CodeUnconfigured, "You cannot use that",
			"The bot has not been told which command that control belongs to, so it is closed. Please tell the bot's owner.")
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
	r.log(c, slog.LevelError, "a handler failed", slog.Any("error", withHint(err)))
	if errors.Is(err, app.ErrNotWritable) {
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

// fail tells the member of an error, if there is one.
func (r *router) fail(ctx context.Context, c *Context, err error) {
	if err == nil {
		return
	}
	if message, ok := r.explain(c, err); ok {
		if retry, ok := errors.AsType[*app.Retry](err); ok {
			message.Embeds[0].Description = phrase.Cut(message.Embeds[0].Description+"\n\n"+retry.Note, maxRefusal)
			message.Components = wording.Row(retry.Buttons)
		}
		r.logUndelivered(c, c.reply.tell(ctx, message))
	}
}
