package core

import (
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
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
