package app

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// Server answers the authority rules' questions about a server, for one request. It
// asks Discord for each member's roles once.
type Server struct {
	guild   *guilds.Guild
	discord *rest.Client
	roles   map[permissions.ID][]permissions.ID
}

// NewServer returns a permissions.Server that asks Discord for members' roles.
func NewServer(guild *guilds.Guild, discord *rest.Client) *Server {
	return &Server{guild, discord, map[permissions.ID][]permissions.ID{}}
}

// Places implements permissions.Server.
func (s *Server) Places() []permissions.Place { return analysis.Places(s.guild) }

// Roles implements permissions.Server.
func (s *Server) Roles(ctx context.Context, id permissions.ID) ([]permissions.ID, error) {
	if roles, known := s.roles[id]; known {
		return roles, nil
	}
	member, err := s.discord.Member(ctx, s.guild.ID, id)
	if err != nil && !rest.NoSuchMember(err) {
		return nil, err
	}
	s.roles[id] = member.Roles
	return member.Roles, nil
}

// Manages implements permissions.Server.
func (s *Server) Manages(member permissions.Member, id permissions.ID) bool {
	const needs = guilds.ViewChannel | guilds.SendMessages | guilds.ManageRoles
	channel, exists := s.guild.Channel(id)
	return exists && s.guild.PermissionsIn(channel, member.ID, member.Roles).Has(needs)
}
