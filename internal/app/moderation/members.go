package moderation

import (
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const maxTimeout = 28 * 24 * time.Hour

// Warn records a warning, and tells the member. One who has left can be warned too.
func (s *Sanctions) Warn(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.act(ctx, actor, r, action{command: WarnCommand, kind: models.CaseWarn, do: onlyRecord})
}

// Note records what the staff should know of a user, who never sees it.
func (s *Sanctions) Note(ctx context.Context, actor app.Actor, user permissions.ID, text string) (Result, error) {
	return s.act(ctx, actor, Request{User: user, Reason: text, Silent: true}, action{command: "moderation.cases.note", kind: models.CaseNote, do: onlyRecord})
}

// onlyRecord is the action of a case that is itself all that happens.
func onlyRecord(models.Case, string) error { return nil }

// Kick removes a member from the server.
func (s *Sanctions) Kick(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.act(ctx, actor, r, action{
		command: "moderation.kick", kind: models.CaseKick, needs: guilds.KickMembers, needsMember: true,
		do: func(c models.Case, auditReason string) error {
			return s.discord.Kick(ctx, c.GuildID, c.UserID, auditReason)
		},
	})
}

// Timeout times a member out for the request's duration.
func (s *Sanctions) Timeout(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	switch {
	case r.Duration == 0:
		return Result{}, app.Errorf("A timeout needs an end. Give a duration, such as 10m or 2h, of at most %s. "+
			"For no end, use `/ban` or `/suspend`.", duration.Format(maxTimeout))
	case r.Duration > maxTimeout:
		return Result{}, app.Errorf("Discord allows a timeout of at most %s. For longer, use a timed `/ban`.", duration.Format(maxTimeout))
	}
	r.Duration = min(r.Duration, maxTimeout-time.Minute) // Discord counts the 28 days by its own clock
	return s.act(ctx, actor, r, action{
		command: "moderation.timeout", kind: models.CaseTimeout, needs: guilds.ModerateMembers, needsMember: true,
		check: func(t target, c *models.Case) error {
			if !t.TimedOutUntil.After(actor.Now) {
				return nil
			}
			return s.gate.CheckShortening(actor, t.TimedOutUntil, c.ExpiresAt.Time(), "moderation.untimeout")
		},
		do: s.setTimeout(ctx),
	})
}

// Untimeout lifts a timeout, whoever set it.
func (s *Sanctions) Untimeout(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.act(ctx, actor, r, action{
		command: "moderation.untimeout", kind: models.CaseUntimeout, needs: guilds.ModerateMembers, needsMember: true,
		check: func(t target, _ *models.Case) error {
			if !t.TimedOutUntil.After(actor.Now) {
				return app.Errorf("They are not timed out.")
			}
			return nil
		},
		do: s.setTimeout(ctx),
	})
}

func (s *Sanctions) setTimeout(ctx context.Context) func(models.Case, string) error {
	return func(c models.Case, auditReason string) error {
		return s.discord.Timeout(ctx, c.GuildID, c.UserID, c.ExpiresAt.Time(), auditReason)
	}
}
