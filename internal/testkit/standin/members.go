package standin

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// User is a Discord account.
type User struct {
	ID   snowflake.ID `json:"id"`
	Name string       `json:"username"`
	Bot  bool         `json:"bot,omitempty"`
}

// Member is a user in a server.
type Member struct {
	User
	Roles        []snowflake.ID // never @everyone
	Joined       time.Time
	TimeoutUntil time.Time // zero without a timeout; may lie in the past
}

// Ban keeps a user out of a server.
type Ban struct {
	User, By       snowflake.ID
	Reason         string
	DeleteMessages time.Duration // how far back their messages were deleted
}

type user struct {
	User
	dm        snowflake.ID
	dmsClosed bool
	joined    []*guild // including those since left
}

// AddUser makes an account that is in no server.
func (s *Server) AddUser(name string) snowflake.ID {
	defer s.write()()
	return s.addUser(name)
}

func (s *Server) addUser(name string) snowflake.ID {
	id := s.newID()
	s.users[id] = &user{User: User{ID: id, Name: name}}
	return id
}

// Join makes a new user a member of a server, and returns their ID.
func (s *Server) Join(guild snowflake.ID, name string, roles ...snowflake.ID) snowflake.ID {
	id := s.AddUser(name)
	s.AddMember(guild, id, roles...)
	return id
}

// AddMember brings an existing user into a server.
func (s *Server) AddMember(guild, user snowflake.ID, roles ...snowflake.ID) {
	defer s.write()()
	s.addMember(s.mustGuild(guild), user, roles)
}

func (s *Server) addMember(g *guild, id snowflake.ID, roles []snowflake.ID) {
	u := must(s.users, "user", id)
	m := &Member{User: u.User, Roles: g.heldRoles(roles), Joined: s.now()}
	g.members[id] = m
	u.joined = append(u.joined, g)
	s.emit(g, IntentGuildMembers, "GUILD_MEMBER_ADD", wireMember(g, m))
}

// heldRoles checks a member's roles and lists each once, without @everyone.
func (g *guild) heldRoles(roles []snowflake.ID) []snowflake.ID {
	held := []snowflake.ID{}
	for _, id := range roles {
		if g.mustRole(id).ID != g.ID && !slices.Contains(held, id) {
			held = append(held, id)
		}
	}
	return held
}

// RemoveMember has a member leave a server. Their overwrites stay, as after a
// kick or a ban: the bot can delete them, but not write them.
func (s *Server) RemoveMember(guild, user snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	s.removeMember(g, must(g.members, "member", user))
}

func (s *Server) removeMember(g *guild, m *Member) {
	if m.ID == s.bot {
		s.removeBot(g)
		return
	}
	delete(g.members, m.ID)
	s.emit(g, IntentGuildMembers, "GUILD_MEMBER_REMOVE", object{"guild_id": g.ID, "user": m.User})
}

// SetMemberRoles replaces a member's roles. The member may be the bot, which
// keeps Guild.BotRole only if it is listed.
func (s *Server) SetMemberRoles(guild, user snowflake.ID, roles ...snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	m := must(g.members, "member", user)
	m.Roles = g.heldRoles(roles)
	s.memberChanged(g, m)
}

// SetTimeout times a member out until a moment. The zero time lifts it.
func (s *Server) SetTimeout(guild, user snowflake.ID, until time.Time) {
	defer s.write()()
	g := s.mustGuild(guild)
	m := must(g.members, "member", user)
	m.TimeoutUntil = until
	s.memberChanged(g, m)
}

func (s *Server) memberChanged(g *guild, m *Member) {
	if m.ID != s.bot {
		s.emit(g, IntentGuildMembers, "GUILD_MEMBER_UPDATE", wireMember(g, m))
		return
	}
	s.emit(g, 0, "GUILD_MEMBER_UPDATE", wireMember(g, m))
	s.announceVisibility(g.channels...)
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

// CloseDMs makes a user refuse direct messages from the bot.
func (s *Server) CloseDMs(user snowflake.ID) {
	defer s.write()()
	must(s.users, "user", user).dmsClosed = true
}

// User returns an account.
func (s *Server) User(id snowflake.ID) (User, bool) {
	defer s.read()()
	return value(s.users[id]).User, s.users[id] != nil
}

// Member returns a member, and whether the user is one.
func (s *Server) Member(guild, user snowflake.ID) (Member, bool) {
	defer s.read()()
	m := s.peek(guild).members[user]
	return value(m), m != nil
}

// Members returns a server's members, the bot included, by ID.
func (s *Server) Members(guild snowflake.ID) []Member {
	defer s.read()()
	return sorted(s.peek(guild).members, value)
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
