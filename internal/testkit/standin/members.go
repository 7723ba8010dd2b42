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
// Unlike TimeOut, it leaves no audit entry.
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
