package app

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// Server answers the authority rules' questions about a server.
type Server struct {
	guild   *guilds.Guild
	discord *rest.Client
}

// NewServer returns a permissions.Server that asks Discord for members' roles.
func NewServer(guild *guilds.Guild, discord *rest.Client) Server { return Server{guild, discord} }

// Places implements permissions.Server.
func (s Server) Places() []permissions.Place { return analysis.Places(s.guild) }

// Roles implements permissions.Server.
func (s Server) Roles(ctx context.Context, id permissions.ID) ([]permissions.ID, error) {
	member, err := s.discord.Member(ctx, s.guild.ID, id)
	if rest.HasCode(err, discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser) {
		return nil, nil
	}
	return member.Roles, err
}

// Manages implements permissions.Server.
func (s Server) Manages(member permissions.Member, id permissions.ID) bool {
	const needs = guilds.ViewChannel | guilds.SendMessages | guilds.ManageRoles
	channel, exists := s.guild.Channel(id)
	return exists && s.guild.PermissionsIn(channel, member.ID, member.Roles).Has(needs)
}
