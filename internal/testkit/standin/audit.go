package standin

import (
	"slices"
	"strconv"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// AuditEntry is a line of a server's Discord audit log.
type AuditEntry struct {
	ID      snowflake.ID  `json:"id"`
	Guild   snowflake.ID  `json:"guild_id,omitempty"`
	Action  AuditAction   `json:"action_type"`
	Actor   snowflake.ID  `json:"user_id"`
	Target  snowflake.ID  `json:"target_id"`
	Reason  string        `json:"reason,omitempty"`  // decoded
	Changes []AuditChange `json:"changes,omitempty"` // for timeouts only
}

// AuditChange is a field that an action changed. An empty value was, or has
// become, null. Times are in RFC 3339.
type AuditChange struct {
	Key string `json:"key"`
	Old string `json:"old_value,omitempty"`
	New string `json:"new_value,omitempty"`
}

func auditTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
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

func (s *Server) audit(g *guild, action AuditAction, target snowflake.ID, by cause, changes ...AuditChange) {
	entry := AuditEntry{ID: s.newID(), Guild: g.ID, Action: action, Actor: by.actor, Target: target, Reason: by.reason, Changes: changes}
	if !s.opts.NoHistory {
		g.audit = append(g.audit, entry)
	}
	if s.granted(g, s.bot, nil).Has(ViewAuditLog) {
		s.emit(g, IntentGuildModeration, "GUILD_AUDIT_LOG_ENTRY_CREATE", entry)
	}
}

// listAuditLog gives the newest entries first or, with after, the oldest.
func (s *Server) listAuditLog(c *call, g *guild) (any, error) {
	limit, err := c.limit(50, 100)
	if err != nil {
		return nil, err
	}
	query := c.URL.Query()
	actor, action := snowflake.From(query.Get("user_id")), query.Get("action_type")
	before, after := snowflake.From(query.Get("before")), snowflake.From(query.Get("after"))
	entries := without(g.audit, func(e AuditEntry) bool {
		return e.ID <= after || before != 0 && e.ID >= before ||
			actor != 0 && e.Actor != actor || action != "" && action != strconv.Itoa(int(e.Action))
	})
	if !query.Has("after") {
		slices.Reverse(entries)
	}
	entries = entries[:min(limit, len(entries))]
	users := map[snowflake.ID]*user{}
	for i, e := range entries {
		entries[i].Guild = 0 // only the event names it
		for _, id := range []snowflake.ID{e.Actor, e.Target} {
			if u := s.users[id]; u != nil {
				users[id] = u
			}
		}
	}
	none := []object{}
	return object{
		"audit_log_entries": orEmpty(entries), "users": sorted(users, func(u *user) User { return u.User }),
		"application_commands": none, "auto_moderation_rules": none, "guild_scheduled_events": none,
		"integrations": none, "threads": none, "webhooks": none,
	}, nil
}
