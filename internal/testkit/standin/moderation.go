package standin

import (
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Ban keeps a user out of a server.
type Ban struct {
	User, By       snowflake.ID
	Reason         string
	DeleteMessages time.Duration // how far back their messages were deleted
}

// Kick has a person, by, kick a member without the bot.
func (s *Server) Kick(guild, user, by snowflake.ID, reason string) {
	defer s.write()()
	g := s.mustGuild(guild)
	s.kick(g, must(g.members, "member", user), cause{by, reason})
}

func (s *Server) kick(g *guild, m *Member, by cause) {
	s.removeMember(g, m)
	s.audit(g, AuditKick, m.ID, by)
}

// TimeOut has a person, by, time a member out without the bot. The zero time
// lifts the timeout.
func (s *Server) TimeOut(guild, user, by snowflake.ID, until time.Time, reason string) {
	defer s.write()()
	g := s.mustGuild(guild)
	s.timeOut(g, must(g.members, "member", user), until, cause{by, reason})
}

func (s *Server) timeOut(g *guild, m *Member, until time.Time, by cause) {
	change := AuditChange{Key: "communication_disabled_until", Old: auditTime(m.TimeoutUntil), New: auditTime(until)}
	m.TimeoutUntil = until
	s.memberChanged(g, m)
	s.audit(g, AuditMemberUpdate, m.ID, by, change)
}

// Ban has a person, by, ban a user without the bot.
func (s *Server) Ban(guild, user, by snowflake.ID, reason string) {
	defer s.write()()
	s.ban(s.mustGuild(guild), Ban{User: user, By: by, Reason: reason})
}

func (s *Server) ban(g *guild, b Ban) {
	if _, banned := g.bans[b.User]; banned {
		return
	}
	u := must(s.users, "user", b.User)
	g.bans[u.ID] = b
	s.emit(g, IntentGuildModeration, "GUILD_BAN_ADD", object{"guild_id": g.ID, "user": u.User})
	if m := g.members[u.ID]; m != nil {
		s.removeMember(g, m)
	}
	if b.DeleteMessages > 0 {
		since := snowflake.At(s.now().Add(-b.DeleteMessages))
		for _, c := range g.channels {
			s.deleteMessages(c, func(m *Message) bool { return m.Author == u.ID && m.ID >= since })
		}
	}
	s.audit(g, AuditBan, u.ID, cause{b.By, b.Reason})
}

// Unban has a person, by, lift a ban without the bot.
func (s *Server) Unban(guild, user, by snowflake.ID) {
	defer s.write()()
	s.unban(s.mustGuild(guild), user, cause{actor: by})
}

func (s *Server) unban(g *guild, user snowflake.ID, by cause) (wasBanned bool) {
	if _, banned := g.bans[user]; !banned {
		return false
	}
	delete(g.bans, user)
	s.emit(g, IntentGuildModeration, "GUILD_BAN_REMOVE", object{"guild_id": g.ID, "user": s.users[user].User})
	s.audit(g, AuditUnban, user, by)
	return true
}

// Banned returns a user's ban, and whether there is one.
func (s *Server) Banned(guild, user snowflake.ID) (Ban, bool) {
	defer s.read()()
	b, ok := s.peek(guild).bans[user]
	return b, ok
}

// Bans returns a server's bans, by user.
func (s *Server) Bans(guild snowflake.ID) []Ban {
	defer s.read()()
	return sorted(s.peek(guild).bans, func(b Ban) Ban { return b })
}
