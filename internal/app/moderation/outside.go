package moderation

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// What is done to members outside the bot gets a case too: from Discord's audit log or,
// where the bot may not see that, from the events about bans.

// AuditEntry is a ban, unban, kick or timeout in Discord's audit log.
type AuditEntry struct {
	ID     permissions.ID `json:"id"`
	Guild  permissions.ID `json:"guild_id"`
	Actor  permissions.ID `json:"user_id"`
	Target permissions.ID `json:"target_id"`
	Reason string         `json:"reason"`

	kind  models.CaseKind
	until time.Time
}

// ParseAuditEntry reads the event for a new entry, and reports whether it is one of those.
func ParseAuditEntry(raw json.RawMessage) (AuditEntry, bool) {
	var event struct {
		AuditEntry
		Action  discordgo.AuditLogAction `json:"action_type"`
		Changes []struct {
			Key string          `json:"key"`
			New json.RawMessage `json:"new_value"`
		} `json:"changes"`
	}
	if json.Unmarshal(raw, &event) != nil || event.Target == 0 {
		return AuditEntry{}, false
	}
	entry := event.AuditEntry
	switch event.Action {
	case discordgo.AuditLogActionMemberKick:
		entry.kind = models.CaseKick
	case discordgo.AuditLogActionMemberBanAdd:
		entry.kind = models.CaseBan
	case discordgo.AuditLogActionMemberBanRemove:
		entry.kind = models.CaseUnban
	case discordgo.AuditLogActionMemberUpdate:
		for _, change := range event.Changes {
			if change.Key != "communication_disabled_until" {
				continue
			}
			entry.kind = models.CaseUntimeout
			if json.Unmarshal(change.New, &entry.until) == nil && !entry.until.IsZero() {
				entry.kind = models.CaseTimeout
			}
		}
	}
	return entry, entry.kind != ""
}

// RecordAuditEntry opens the case for an entry, unless it has one.
func (s *Sanctions) RecordAuditEntry(ctx context.Context, entry AuditEntry) error {
	p := person{entry.Guild, entry.Target}
	unlock, err := s.people.Lock(ctx, p)
	if err != nil {
		return err
	}
	defer unlock()
	if known, err := s.cases.Recorded(ctx, p.guild, models.FromDiscord, int64(entry.ID)); known || err != nil {
		return err
	}

	moderator, _ := s.discord.Member(ctx, p.guild, entry.Actor) // who may have left
	actor, err := s.gate.Actor(ctx, p.guild, permissions.Member{}, permissions.Place{})
	if err != nil {
		return err
	}
	actor.Member = s.gate.Member(actor.Server, entry.Actor, moderator.Roles)
	if entry.kind == models.CaseKick {
		if err := s.removePrivileges(ctx, p, 0, actionKickedOutside); err != nil {
			return err
		}
	}
	return s.record(ctx, actor, &models.Case{
		GuildID: p.guild, UserID: p.user, UserName: s.usernames.One(ctx, p.guild, p.user),
		Kind: entry.kind, Reason: entry.Reason, ExpiresAt: models.At(entry.until), SourceID: int64(entry.ID),
		ModeratorID: entry.Actor, ModeratorName: cmp.Or(moderator.Name, s.usernames.One(ctx, p.guild, entry.Actor)), ModeratorRank: int(actor.Rank()),
	})
}

// record stores a case from outside. The caller holds the lock on the person.
func (s *Sanctions) record(ctx context.Context, actor app.Actor, c *models.Case) error {
	c.Source, c.OpenedAt = models.FromDiscord, models.At(actor.Now)
	c.Reason = phrase.Cut(strings.ReplaceAll(c.Reason, "\x00", ""), app.MaxReason)
	if aboutBan(*c) {
		s.checkTimer(ctx, about(*c), c.Kind == models.CaseUnban)
	}
	earlier, err := s.cases.InForce(ctx, *c, actor.Now)
	if err != nil {
		return err
	}
	// The event may be older than what the bot has done since.
	overtaken := earlier != nil && earlier.Source == "" && s.holds(ctx, *earlier)
	if earlier != nil && !overtaken && c.Kind == models.CaseTimeout {
		c.Replaces, c.ReplacedEnd = earlier.Number, earlier.ExpiresAt
	}
	defer s.scheduler.Wake()
	return s.cases.Record(ctx, c, overtaken, actor.Now)
}

func (s *Sanctions) holds(ctx context.Context, c models.Case) bool {
	holds, _ := s.happened(ctx, c)
	return holds
}

// BanEvent is Discord's word that a user was banned or unbanned, by anyone.
type BanEvent struct {
	Guild, User permissions.ID
	Username    string
	Lifted      bool
	// NeedsCase says that no entry of the audit log will tell the bot more.
	NeedsCase bool
}

// CheckBan follows such an event. It may be the echo of the bot's own action, or older
// than it, so it only prompts a look at what holds now.
func (s *Sanctions) CheckBan(ctx context.Context, event BanEvent) error {
	p, kind := person{event.Guild, event.User}, models.CaseBan
	if event.Lifted {
		kind = models.CaseUnban
	}
	unlock, err := s.people.Lock(ctx, p)
	if err != nil {
		return err
	}
	defer unlock()
	s.checkTimer(ctx, p, event.Lifted)
	if err := s.removeAfterEvent(ctx, p, kind); err != nil || !event.NeedsCase {
		return err
	}
	return s.recordBanEvent(ctx, &models.Case{GuildID: p.guild, UserID: p.user, UserName: event.Username, Kind: kind})
}

// checkTimer is not retried: the timer looks again before it lifts anything.
func (s *Sanctions) checkTimer(ctx context.Context, p person, sawUnban bool) {
	if _, err := s.confirmedTimedBan(ctx, p, sawUnban); err != nil {
		s.logger.Warn("cannot check a timed ban", "guild", p.guild, "user", p.user, "error", err)
	}
}

// recordBanEvent opens a case without a moderator, unless some case accounts for the event.
func (s *Sanctions) recordBanEvent(ctx context.Context, c *models.Case) error {
	actor, err := s.gate.Actor(ctx, c.GuildID, permissions.Member{}, permissions.Place{})
	if err != nil {
		return err
	}
	pending, err := s.cases.Pending(ctx, c.GuildID, c.UserID)
	if err != nil || slices.ContainsFunc(pending, func(p models.Case) bool { return p.Kind == c.Kind }) {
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
		sameAsRecorded := latest.Source == models.FromDiscord && (latest.Reason == c.Reason || latest.EditedBy != 0)
		return latest.Kind == models.CaseBan && latest.ActiveUntil != 0 && (owns(*latest, c.Reason) || sameAsRecorded), nil
	}
	own, err := s.cases.LatestByBot(ctx, c.GuildID, c.UserID, c.Kind)
	isEcho := own != nil && now.Sub(own.OpenedAt.Time()) < settleAfter && (own.Number == latest.Number || banned == (latest.Kind == models.CaseBan))
	return isEcho || latest.Kind == c.Kind, err
}
