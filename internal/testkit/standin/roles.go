package standin

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// BotRolePosition is where the bot's own role starts: above every role that
// AddRole places by itself.
const BotRolePosition = 1000

// Role is a role of a server. A higher Position is a higher role.
type Role struct {
	ID          snowflake.ID `json:"id"`
	Name        string       `json:"name"`
	Permissions Permissions  `json:"permissions"`
	Position    int          `json:"position"`
	Color       int          `json:"color"`
	Managed     bool         `json:"managed"`
}

// AddRole makes a role. Without a Position it goes above those made before it,
// and below the bot's.
func (s *Server) AddRole(guild snowflake.ID, spec Role) snowflake.ID {
	defer s.write()()
	g := s.mustGuild(guild)
	if spec.ID == 0 {
		spec.ID = s.newID()
	}
	if spec.Position == 0 {
		for _, r := range g.roles {
			if r.Position < BotRolePosition {
				spec.Position = max(spec.Position, r.Position+1)
			}
		}
	}
	g.roles = append(g.roles, spec)
	s.emit(g, IntentGuilds, "GUILD_ROLE_CREATE", object{"guild_id": g.ID, "role": spec})
	return spec.ID
}

// SetRolePermissions replaces what a role grants. It also serves for @everyone,
// whose ID is the guild's, and for Guild.BotRole.
func (s *Server) SetRolePermissions(guild, role snowflake.ID, p Permissions) {
	s.editRole(guild, role, func(r *Role) { r.Permissions = p })
}

// SetRolePosition moves a role, and no other.
func (s *Server) SetRolePosition(guild, role snowflake.ID, position int) {
	s.editRole(guild, role, func(r *Role) { r.Position = position })
}

// RenameRole changes a role's name.
func (s *Server) RenameRole(guild, role snowflake.ID, name string) {
	s.editRole(guild, role, func(r *Role) { r.Name = name })
}

// editRole takes the lock.
func (s *Server) editRole(guild, role snowflake.ID, edit func(*Role)) {
	defer s.write()()
	g := s.mustGuild(guild)
	r := g.mustRole(role)
	edit(r)
	s.emit(g, IntentGuilds, "GUILD_ROLE_UPDATE", object{"guild_id": g.ID, "role": r})
	s.announceVisibility(g.channels...)
}

// DeleteRole removes a role from its server, its members and all overwrites.
func (s *Server) DeleteRole(guild, role snowflake.ID) {
	defer s.write()()
	g := s.mustGuild(guild)
	if g.mustRole(role).ID == g.ID {
		panic("standin: @everyone cannot be deleted")
	}
	s.deleteRole(g, role)
}

func (s *Server) deleteRole(g *guild, role snowflake.ID) {
	g.roles = slices.DeleteFunc(g.roles, func(r Role) bool { return r.ID == role })
	for _, m := range g.members {
		m.Roles = without(m.Roles, func(id snowflake.ID) bool { return id == role })
	}
	s.emit(g, IntentGuilds, "GUILD_ROLE_DELETE", object{"guild_id": g.ID, "role_id": role})
	for _, c := range g.channels {
		s.deleteOverwrite(c, role)
	}
	s.announceVisibility(g.channels...)
}

// Roles returns a server's roles from the lowest, @everyone, up.
func (s *Server) Roles(guild snowflake.ID) []Role {
	defer s.read()()
	return slices.SortedFunc(slices.Values(s.peek(guild).roles), compareRoles)
}

func (g *guild) role(id snowflake.ID) *Role {
	if i := slices.IndexFunc(g.roles, func(r Role) bool { return r.ID == id }); i >= 0 {
		return &g.roles[i]
	}
	return nil
}

func (g *guild) mustRole(id snowflake.ID) *Role {
	r := g.role(id)
	if r == nil {
		panic(fmt.Sprintf("standin: there is no role %s in guild %s", id, g.ID))
	}
	return r
}
