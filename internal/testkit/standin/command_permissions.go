package standin

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// CommandPermissionType says what a CommandPermission is for.
type CommandPermissionType int

// The kinds of command permission.
const (
	RolePermission CommandPermissionType = iota + 1
	UserPermission
	ChannelPermission
)

// CommandPermission is a line of a server's Integrations settings, which allows
// or denies commands to a role or user, or in a channel. The guild's ID stands
// for @everyone, and AllChannels gives the ID for every channel.
type CommandPermission struct {
	ID    snowflake.ID          `json:"id"`
	Type  CommandPermissionType `json:"type"` // follows from ID if left zero
	Allow bool                  `json:"permission"`
}

// AllChannels returns the ID that stands for all of a server's channels in a
// CommandPermission.
func AllChannels(guild snowflake.ID) snowflake.ID { return guild - 1 }

// SetCommandPermissions replaces the Integrations settings of a top-level
// command, or of the whole application if commandName is empty. Giving none
// removes them. They are there for the bot to read: an Actor ignores them.
func (s *Server) SetCommandPermissions(guild snowflake.ID, commandName string, permissions ...CommandPermission) {
	defer s.write()()
	g, id := s.mustGuild(guild), s.bot
	if commandName != "" {
		commands := s.commandsIn(g)
		i := slices.IndexFunc(commands, func(c Command) bool { return c.Name == commandName })
		if i < 0 {
			panic(fmt.Sprintf("standin: there is no command %q in guild %s", commandName, guild))
		}
		id = commands[i].ID
	}
	g.commandPermissions[id] = each(permissions, func(p CommandPermission) CommandPermission {
		if p.Type == 0 {
			p.Type = s.permissionType(g, p.ID)
		}
		return p
	})
	s.emit(g, 0, "APPLICATION_COMMAND_PERMISSIONS_UPDATE", s.wireCommandPermissions(g, id))
}

// commandsIn returns a server's own commands, then the global ones.
func (s *Server) commandsIn(g *guild) []Command {
	return slices.Concat(s.commands[g.ID], s.commands[0])
}

func (s *Server) permissionType(g *guild, id snowflake.ID) CommandPermissionType {
	switch {
	case g.role(id) != nil:
		return RolePermission
	case id == AllChannels(g.ID) || s.channels[id] != nil:
		return ChannelPermission
	case s.users[id] != nil:
		return UserPermission
	}
	panic(fmt.Sprintf("standin: there is no role, channel or user %s", id))
}

func (s *Server) wireCommandPermissions(g *guild, id snowflake.ID) object {
	return object{"id": id, "application_id": s.bot, "guild_id": g.ID, "permissions": g.commandPermissions[id]}
}

// withPermissions returns the IDs of the application and of the commands that
// have settings in a server. A command's settings go when the command does.
func (s *Server) withPermissions(g *guild) []snowflake.ID {
	ids := append([]snowflake.ID{s.bot}, each(s.commandsIn(g), func(c Command) snowflake.ID { return c.ID })...)
	return without(ids, func(id snowflake.ID) bool { return len(g.commandPermissions[id]) == 0 })
}

func (s *Server) listCommandPermissions(c *call) (any, error) {
	guild, err := s.commandScope(c)
	if err != nil {
		return nil, err
	}
	g := s.guilds[guild]
	return each(s.withPermissions(g), func(id snowflake.ID) object { return s.wireCommandPermissions(g, id) }), nil
}

func (s *Server) getCommandPermissions(c *call) (any, error) {
	guild, err := s.commandScope(c)
	if err != nil {
		return nil, err
	}
	g, id := s.guilds[guild], c.id("command")
	if !slices.Contains(s.withPermissions(g), id) {
		return nil, errUnknownCommandPermissions
	}
	return s.wireCommandPermissions(g, id), nil
}

// putCommandPermissions always refuses: it takes a user's Bearer token.
func putCommandPermissions(*call) (any, error) { return nil, errNotForBots }
