package moderation

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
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

// recordAuditEntry opens the case for an entry, unless it has one.
func (s *Sanctions) recordAuditEntry(ctx context.Context, entry AuditEntry) error {
	p := person{entry.Guild, entry.Target}
	unlock, err := s.people.Lock(ctx, p)
	if err != nil {
		return err
	}
	defer unlock()
	if known, err := s.cases.Recorded(ctx, p.guild, caseinfo.FromDiscord, int64(entry.ID)); known || err != nil {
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
	c.Source, c.OpenedAt = caseinfo.FromDiscord, models.At(actor.Now)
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
