package core

import (
	"context"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Member describes a user to the gate. In a DM, guild is nil.
func (s *Services) Member(guild *guilds.Guild, id permissions.ID, roles []permissions.ID) permissions.Member {
	member := permissions.Member{ID: id, Roles: roles}
	switch {
	case slices.Contains(s.Owners, id):
		member.Standing = permissions.BotOwner
	case slices.Contains(s.Config.Bot.Sysadmins, id):
		member.Standing = permissions.Sysadmin
	case guild != nil && guild.Owner == id:
		member.Standing = permissions.ServerOwner
	}
	return member
}

// Request is the question that the gate would ask now, in a server.
func (s *Services) Request(command permissions.Command, member permissions.Member, place permissions.Place) permissions.Request {
	return permissions.Request{
		Command: command, Member: member, Place: place,
		Maintenance: s.Maintenance.On(), NeedsSubscription: s.Config.Bot.RequireSubscription,
	}
}

// Denial is the error for a request that the gate refused. The router answers
// it like any other refusal.
type Denial struct {
	Request  permissions.Request
	Decision permissions.Decision
}

func (d *Denial) Error() string { return "denied: " + string(d.Decision.Code) }

// Require returns a *Denial unless the member may also run the named command.
func (s *Services) Require(policy *permissions.Policy, name permissions.Pattern, member permissions.Member, place permissions.Place) error {
	command := permissions.Command{Name: name}
	if found := s.Catalog.Commands(name); len(found) == 1 {
		command = found[0]
	}
	request := s.Request(command, member, place)
	if decision := policy.Decide(request, s.Clock.Now()); !decision.Allowed {
		return &Denial{request, decision}
	}
	return nil
}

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

// Names words a server for one reader, hiding the channels that they cannot
// read. A secret channel is hidden even before its overwrites are in place.
func (s *Services) Names(guild *guilds.Guild, policy *permissions.Policy, reader permissions.Member) phrase.Names {
	isAdmin := guild.Permissions(reader.ID, reader.Roles).Has(guilds.Administrator)
	participates := func(channel permissions.ID) bool {
		exempt := func(subject permissions.Subject) bool {
			return policy.Rule(permissions.Participant{Channel: channel, Subject: subject}.Key()) != nil
		}
		return exempt(permissions.MemberSubject(reader.ID)) || exempt(permissions.RoleSubject(guild.ID)) ||
			slices.ContainsFunc(reader.Roles, func(role permissions.ID) bool { return exempt(permissions.RoleSubject(role)) })
	}
	return phrase.Names{Guild: guild, Policy: policy, Catalog: s.Catalog, Hidden: func(id permissions.ID) bool {
		channel, _ := guild.Channel(id)
		if !channel.Hidden && !guild.PermissionsIn(channel, reader.ID, reader.Roles).Has(guilds.ViewChannel) {
			return true
		}
		return !isAdmin && policy.Rank(reader, s.Clock.Now()) < readRank(policy, id) && !participates(id)
	}}
}

func readRank(policy *permissions.Policy, channel permissions.ID) permissions.Rank {
	rule, _ := policy.Rule(permissions.ChannelRule{Channel: channel}.Key()).(permissions.ChannelRule)
	return rule.Read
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
