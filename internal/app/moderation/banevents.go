package moderation

import (
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// BanEvent is Discord's word that a user was banned or unbanned, by anyone.
type BanEvent struct {
	Guild, User permissions.ID
	Username    string
	Lifted      bool
}

func (e BanEvent) kind() models.CaseKind {
	if e.Lifted {
		return models.CaseUnban
	}
	return models.CaseBan
}

// CheckBan follows such an event. It may be the echo of the bot's own action, or older
// than it, so it only prompts a look at what holds now.
func (s *Sanctions) CheckBan(ctx context.Context, event BanEvent) error {
	p := person{event.Guild, event.User}
	unlock, err := s.people.Lock(ctx, p)
	if err != nil {
		return err
	}
	defer unlock()
	s.checkTimer(ctx, p, event.Lifted)
	return s.removeAfterEvent(ctx, p, event.kind())
}

// checkTimer is not retried: the timer looks again before it lifts anything.
func (s *Sanctions) checkTimer(ctx context.Context, p person, sawUnban bool) {
	if _, err := s.confirmedTimedBan(ctx, p, sawUnban); err != nil {
		s.logger.Warn("cannot check a timed ban", "guild", p.guild, "user", p.user, "error", err)
	}
}

// recordBanEvent opens a case without a moderator, unless some case accounts for the event.
func (s *Sanctions) recordBanEvent(ctx context.Context, event BanEvent) error {
	c := &models.Case{GuildID: event.Guild, UserID: event.User, UserName: event.Username, Kind: event.kind()}
	unlock, err := s.people.Lock(ctx, about(*c))
	if err != nil {
		return err
	}
	defer unlock()
	actor, err := s.gate.Actor(ctx, c.GuildID, permissions.Member{}, permissions.Place{})
	if err != nil {
		return err
	}
	if pending, err := s.hasPending(ctx, about(*c), c.Kind); pending || err != nil {
		return err
	}
	banned := c.Kind == models.CaseBan
	if actor.Server.BotPermissions().Has(guilds.BanMembers) {
		if c.Reason, banned, err = s.discord.Banned(ctx, c.GuildID, c.UserID); err != nil {
			return err
		}
	}
	if c.Kind == models.CaseUnban {
		c.Reason = "" // any is that of a later ban
	}
	if known, err := s.accountedFor(ctx, *c, banned, actor.Now); known || err != nil {
		return err
	}
	return s.record(ctx, actor, c)
}

// accountedFor reports whether a ban or unban that an event tells of has a case.
func (s *Sanctions) accountedFor(ctx context.Context, c models.Case, banned bool, now time.Time) (bool, error) {
	latest, err := s.cases.LatestDone(ctx, c.GuildID, c.UserID, models.CaseBan, models.CaseUnban)
	if latest == nil {
		return false, err
	}
	if c.Kind == models.CaseBan && banned {
		justRecorded := latest.Source == caseinfo.FromDiscord && latest.Reason == c.Reason && justOpened(*latest, now)
		return latest.Kind == models.CaseBan && latest.ActiveUntil != 0 && (owns(*latest, c.Reason) || justRecorded), nil
	}
	own, err := s.cases.LatestByBot(ctx, c.GuildID, c.UserID, c.Kind)
	latestHolds := banned == (latest.Kind == models.CaseBan)
	isEcho := own != nil && justOpened(*own, now) && (own.Number == latest.Number || latestHolds)
	return isEcho || latest.Kind == c.Kind, err
}

// justOpened reports whether Discord's event about a case's action may still be on its way.
func justOpened(c models.Case, now time.Time) bool { return now.Sub(c.OpenedAt.Time()) < settleAfter }
