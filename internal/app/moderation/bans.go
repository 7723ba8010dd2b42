package moderation

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

const maxDeletion = 7 * 24 * time.Hour

// Ban bans a user, member or not, and deletes their messages of the last deletion. A
// ban of someone already banned sets a new end, and its case has an EarlierBan.
func (s *Sanctions) Ban(ctx context.Context, actor app.Actor, r Request, deletion time.Duration) (Result, error) {
	if deletion > maxDeletion {
		return Result{}, app.Errorf("Discord deletes at most the last %s of messages.", duration.Format(maxDeletion))
	}
	return s.act(ctx, actor, r, action{
		command: "moderation.ban", kind: models.CaseBan, needs: guilds.BanMembers,
		check: func(t target, c *models.Case) error {
			if t.present {
				return nil
			}
			return s.checkEarlierBan(ctx, actor, c)
		},
		do: func(c models.Case, auditReason string) error {
			return s.discord.Ban(ctx, c.GuildID, c.UserID, deletion, auditReason)
		},
	})
}

// checkEarlierBan notes any ban that a new one would replace, and checks that the actor may.
func (s *Sanctions) checkEarlierBan(ctx context.Context, actor app.Actor, c *models.Case) error {
	reason, banned, err := s.discord.Banned(ctx, c.GuildID, c.UserID)
	if err != nil {
		return s.nothingDone(actor, unasked(err), guilds.BanMembers)
	}
	if !banned {
		return nil
	}
	c.EarlierBan = &reason
	timed, err := s.cases.TimedBan(ctx, c.GuildID, c.UserID)
	if err != nil {
		return err
	}
	var ends time.Time
	if timed != nil && owns(*timed, reason) {
		ends = timed.ExpiresAt.Time()
	}
	return s.gate.CheckShortening(actor, ends, c.ExpiresAt.Time(), "moderation.unban")
}

// Unban lifts a ban, whoever made it.
func (s *Sanctions) Unban(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.act(ctx, actor, r, action{
		command: "moderation.unban", kind: models.CaseUnban, needs: guilds.BanMembers,
		check: func(_ target, c *models.Case) error {
			switch _, banned, err := s.discord.Banned(ctx, c.GuildID, c.UserID); {
			case err != nil:
				return s.nothingDone(actor, unasked(err), guilds.BanMembers)
			case !banned:
				return app.Errorf(wording.NotBanned)
			}
			return nil
		},
		do: func(c models.Case, auditReason string) error {
			return s.discord.Unban(ctx, c.GuildID, c.UserID, auditReason)
		},
	})
}

func aboutBan(c models.Case) bool { return c.Kind == models.CaseBan || c.Kind == models.CaseUnban }

// mark is the part of an audit reason that names its case. Discord gives a ban
// no ID and no date, so the mark is how the bot knows its own.
func mark(c models.Case) string {
	if c.ModeratorID == 0 {
		return fmt.Sprintf("(case #%d):", c.Number)
	}
	return fmt.Sprintf("(%s, case #%d):", c.ModeratorID, c.Number)
}

var anyMark = regexp.MustCompile(`\(\d+, case #\d+\):`)

// owns reports whether the ban that Discord holds, with this reason, is the case's.
// What another bot told Discord is unknown, so its case owns any ban but this bot's.
func owns(c models.Case, reason string) bool {
	if c.Source == caseinfo.FromTux {
		return !anyMark.MatchString(reason)
	}
	return strings.Contains(reason, mark(c)) || c.EarlierBan != nil && reason == *c.EarlierBan
}
