package standin

import (
	"cmp"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Guild is a Discord server. Its ID is also that of its @everyone role.
type Guild struct {
	ID          snowflake.ID
	Name        string
	Owner       snowflake.ID
	BotRole     snowflake.ID // the bot's managed role; zero while it is not a member
	Unavailable bool

	// CommandsOnly marks a server that installed the application's commands
	// without its bot. Its interactions reach the bot; no other event does.
	CommandsOnly bool
}

type guild struct {
	Guild
	roles    []Role // @everyone first
	channels []*Channel
	hidden   map[snowflake.ID]bool // by channel, as last announced
	members  map[snowflake.ID]*Member
	bans     map[snowflake.ID]Ban
	audit    []AuditEntry

	commandPermissions map[snowflake.ID][]CommandPermission // by command, or application
}

func (g *guild) hasBot() bool { return g.BotRole != 0 }

func (g *guild) hasCommands() bool { return g.hasBot() || g.CommandsOnly }

// AddGuild makes a server with no channels and, unless it is CommandsOnly,
// invites the bot. It fills in what spec leaves zero: a new user as Owner, and
// an ID that puts successive servers on successive shards.
func (s *Server) AddGuild(spec Guild) Guild {
	defer s.write()()
	if spec.ID == 0 {
		first := time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)
		spec.ID = snowflake.At(first.Add(time.Duration(len(s.guilds)) * time.Millisecond))
	}
	if spec.Owner == 0 {
		spec.Owner = s.addUser("owner")
	}
	spec.Name, spec.BotRole = cmp.Or(spec.Name, "Server"), 0
	g := &guild{
		Guild:   spec,
		roles:   []Role{{ID: spec.ID, Name: "@everyone", Permissions: EveryonePermissions}},
		hidden:  map[snowflake.ID]bool{},
		members: map[snowflake.ID]*Member{},
		bans:    map[snowflake.ID]Ban{},

		commandPermissions: map[snowflake.ID][]CommandPermission{},
	}
	s.guilds[g.ID] = g
	s.addMember(g, spec.Owner, nil)
	if !g.CommandsOnly {
		s.inviteBot(g)
	}
	return g.Guild
}

// TransferOwnership gives a server to one of its members.
func (s *Server) TransferOwnership(guild, to snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	g.Owner = must(g.members, "member", to).ID
	s.emit(g, IntentGuilds, "GUILD_UPDATE", wireGuild(g))
	s.announceVisibility(g.channels...)
}

// StartOutage makes a server unavailable: it sends no events, and requests
// about it are answered 503.
func (s *Server) StartOutage(guild snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	s.emit(g, IntentGuilds, "GUILD_DELETE", object{"id": g.ID, "unavailable": true})
	g.Unavailable = true
}

// EndOutage brings a server back, as it is now.
func (s *Server) EndOutage(guild snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	g.Unavailable = false
	s.emit(g, IntentGuilds, "GUILD_CREATE", s.wireGuildCreate(g))
}

// EndOutageSilently lets a server's members act again before the bot has been
// sent the server, as can happen just after READY.
func (s *Server) EndOutageSilently(guild snowflake.ID) {
	defer s.write()()
	s.mustGuild(guild).Unavailable = false
}

// RemoveBot takes the bot, and its managed role, out of a server.
func (s *Server) RemoveBot(guild snowflake.ID) {
	defer s.write()()
	s.removeBot(s.mustGuild(guild))
}

// InviteBot brings the bot into a server that lacks it, with a new managed role.
func (s *Server) InviteBot(guild snowflake.ID) {
	defer s.write()()
	if g := s.mustGuild(guild); !g.hasBot() {
		s.inviteBot(g)
	}
}

func (s *Server) inviteBot(g *guild) {
	role := Role{ID: s.newID(), Name: "rankgate", Permissions: BotPermissions, Position: BotRolePosition, Managed: true}
	g.roles = append(g.roles, role)
	s.addMember(g, s.bot, []snowflake.ID{role.ID})
	g.BotRole, g.CommandsOnly = role.ID, false
	for _, c := range g.channels {
		g.hidden[c.ID] = s.hidden(c)
	}
	s.emit(g, IntentGuilds, "GUILD_CREATE", s.wireGuildCreate(g))
}

func (s *Server) removeBot(g *guild) {
	s.emit(g, IntentGuilds, "GUILD_DELETE", object{"id": g.ID})
	role := g.BotRole
	g.BotRole, g.CommandsOnly = 0, false
	delete(g.members, s.bot)
	delete(s.commands, g.ID)
	clear(g.commandPermissions)
	s.deleteRole(g, role)
}

// Guild returns a server.
func (s *Server) Guild(id snowflake.ID) Guild {
	defer s.read()()
	return s.peek(id).Guild
}

// Guilds returns every server, with or without the bot, by ID.
func (s *Server) Guilds() []Guild {
	defer s.read()()
	return sorted(s.guilds, func(g *guild) Guild { return g.Guild })
}

// peek returns a guild to read, which is empty if the ID is unknown.
func (s *Server) peek(id snowflake.ID) *guild {
	if g := s.guilds[id]; g != nil {
		return g
	}
	return &guild{}
}

func (s *Server) mustGuild(id snowflake.ID) *guild { return must(s.guilds, "guild", id) }
