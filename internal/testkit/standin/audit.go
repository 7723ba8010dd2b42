package standin

import (
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// AuditEntry is a line of a server's Discord audit log.
type AuditEntry struct {
	ID     snowflake.ID `json:"id"`
	Guild  snowflake.ID `json:"guild_id"`
	Action AuditAction  `json:"action_type"`
	Actor  snowflake.ID `json:"user_id"`
	Target snowflake.ID `json:"target_id"`
	Reason string       `json:"reason,omitempty"` // decoded
}

// AuditAction is Discord's number for a kind of audit entry.
type AuditAction int

// The actions that the stand-in records.
const (
	AuditChannelUpdate     AuditAction = 11
	AuditOverwriteCreate   AuditAction = 13
	AuditOverwriteUpdate   AuditAction = 14
	AuditOverwriteDelete   AuditAction = 15
	AuditKick              AuditAction = 20
	AuditBan               AuditAction = 22
	AuditUnban             AuditAction = 23
	AuditMemberUpdate      AuditAction = 24
	AuditMessageDelete     AuditAction = 72
	AuditMessageBulkDelete AuditAction = 73
	AuditThreadUpdate      AuditAction = 111
)

// AuditLog returns a server's Discord audit log, oldest first.
func (s *Server) AuditLog(guild snowflake.ID) []AuditEntry {
	defer s.read()()
	return slices.Clone(s.peek(guild).audit)
}

// cause is who did something, and why.
type cause struct {
	actor  snowflake.ID
	reason string
}

func (s *Server) audit(g *guild, action AuditAction, target snowflake.ID, by cause) {
	entry := AuditEntry{ID: s.newID(), Guild: g.ID, Action: action, Actor: by.actor, Target: target, Reason: by.reason}
	if !s.opts.NoHistory {
		g.audit = append(g.audit, entry)
	}
	if s.granted(g, s.bot, nil).Has(ViewAuditLog) {
		s.emit(g, IntentGuildModeration, "GUILD_AUDIT_LOG_ENTRY_CREATE", entry)
	}
}
