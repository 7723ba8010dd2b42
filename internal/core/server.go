package core

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// PlaceOf returns the place of a channel or category that is not a thread.
func PlaceOf(channel guilds.Channel) permissions.Place {
	if channel.IsCategory() {
		return permissions.Place{Category: channel.ID}
	}
	return permissions.Place{Channel: channel.ID, Category: channel.Parent}
}

// Places lists a server's channels and categories.
func Places(guild *guilds.Guild) []permissions.Place {
	places := make([]permissions.Place, len(guild.Channels))
	for i, channel := range guild.Channels {
		places[i] = PlaceOf(channel)
	}
	return places
}

// Server answers the authority rules' questions about a server.
func (s *Services) Server(guild *guilds.Guild) permissions.Server { return server{guild, s.REST} }

type server struct {
	guild *guilds.Guild
	rest  *rest.Client
}

func (s server) Places() []permissions.Place { return Places(s.guild) }

func (s server) Roles(ctx context.Context, id permissions.ID) ([]permissions.ID, error) {
	member, err := s.rest.Member(ctx, s.guild.ID, id)
	if rest.HasCode(err, discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser) {
		return nil, nil
	}
	return member.Roles, err
}

func (s server) Manages(member permissions.Member, id permissions.ID) bool {
	channel, ok := s.guild.Channel(id)
	return ok && s.guild.PermissionsIn(channel, member.ID, member.Roles).Has(guilds.ViewChannel|guilds.SendMessages|guilds.ManageRoles)
}

// Mentions returns the role and the channel that a rule names. Either may be zero.
func Mentions(rule permissions.Rule) (role, channel permissions.ID) {
	if log, ok := rule.(permissions.LogChannel); ok {
		return 0, log.Channel
	}
	key := rule.Key()
	if key.Subject.Role {
		role = key.Subject.ID
	}
	return role, key.Scope
}

// Dangling reports whether a rule names a role or channel that a server no
// longer has. Of an unknown server, nothing is known to be gone.
func Dangling(guild *guilds.Guild, rule permissions.Rule) bool {
	if guild == nil {
		return false
	}
	role, channel := Mentions(rule)
	_, hasRole := guild.Role(role)
	_, hasChannel := guild.Channel(channel)
	return role != 0 && !hasRole || channel != 0 && !hasChannel
}
