package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// ShutOut returns a role or member of at least a rank from whom an edit takes a side of
// an affected channel, now or later, and that channel. It is zero if there is none.
func (a Analyzer) ShutOut(before, after *permissions.Policy, affected []permissions.ID, rank permissions.Rank) (Audience, permissions.ID) {
	if len(affected) == 0 {
		return Audience{}, 0
	}
	for _, when := range a.moments(before, after) {
		c := when.newChannelComparer(before, after)
		for _, id := range affected {
			if who, found := c.shutOut(id, rank); found {
				return who, id
			}
		}
	}
	return Audience{}, 0
}

// shutOut asks of the overwrites that the bot wants, and of those that Discord will accept.
func (c channelComparer) shutOut(id permissions.ID, rank permissions.Rank) (Audience, bool) {
	channel, _ := c.Server.Channel(id)
	old, fresh := c.resolve(channel)
	people := slices.Concat(c.roles, c.people(c.roles, old.Wanted, fresh.Wanted))
	if who, found := c.loser(people, old.Wanted, fresh.Wanted, rank); found {
		return who, true
	}
	was, _ := old.Reachable()
	is, _ := fresh.Reachable()
	return c.loser(people, was, is, rank)
}

// loser goes by single permissions, since a role's members may read through one role
// and write through another. For the same reason a role that lacks a permission of its
// own is taken to lose it when any other role does, unless Discord denies it to that role.
func (c channelComparer) loser(people []person, was, is overwrites.Set, rank permissions.Rank) (Audience, bool) {
	lostBy := func(p person) guilds.Permissions {
		return p.holds(c.Server.ID, was) &^ p.holds(c.Server.ID, is) & relevant
	}
	var lostByRoles guilds.Permissions
	for _, role := range c.roles {
		lostByRoles |= lostBy(role)
	}
	for _, p := range people {
		lost := lostBy(p)
		if p.subject.Role {
			lost |= lostByRoles &^ p.holds(c.Server.ID, is) &^ is[p.subject.ID].Deny
		}
		who := c.audience(c.before, p.subject)
		if lost != 0 && max(who.Rank, PermanentRank(c.before, c.member(who))) >= rank {
			return who, true
		}
	}
	return Audience{}, false
}

// GainedBy returns an affected channel in which an edit gives a member a side that they
// lack, or zero.
func (a Analyzer) GainedBy(before, after *permissions.Policy, affected []permissions.ID, member permissions.Member) permissions.ID {
	if len(affected) == 0 {
		return 0
	}
	p := a.personOf(member)
	c := a.newChannelComparer(before, after)
	for _, id := range affected {
		channel, _ := a.Server.Channel(id)
		old, fresh := c.resolve(channel)
		for _, side := range []Side{Reading, Writing} {
			if !p.can(side, a.Server.ID, old.Wanted) && p.can(side, a.Server.ID, fresh.Wanted) {
				return id
			}
		}
	}
	return 0
}

// OnlyRunIn returns the commands that the rules allow any of some audiences in a channel
// but not server-wide, so that letting them in there gives them those commands.
func (a Analyzer) OnlyRunIn(p *permissions.Policy, audiences []Audience, id permissions.ID) []permissions.Command {
	channel, _ := a.Server.Channel(id)
	return slices.DeleteFunc(a.Catalog.Governed(permissions.Everything), func(command permissions.Command) bool {
		return !slices.ContainsFunc(audiences, func(who Audience) bool {
			elsewhere := permissions.Request{Command: command, Member: a.member(who)}
			there := elsewhere
			there.Place = PlaceOf(channel)
			return p.Decide(there, a.Now).Allowed && !p.Decide(elsewhere, a.Now).Allowed
		})
	})
}

// Runs reports whether a member can run a command in a channel, and still can once
// temporary rules have ended.
func (a Analyzer) Runs(p *permissions.Policy, member permissions.Member, command permissions.Command, id permissions.ID) bool {
	channel, _ := a.Server.Channel(id)
	request := permissions.Request{Command: command, Member: member, Place: PlaceOf(channel)}
	return p.Decide(request, a.Now).Allowed && p.Decide(request, afterAllExpiries).Allowed
}

// Reads reports whether a member can read a channel under a policy, and still can once
// temporary rules have ended. Where the bot cannot see, only the rule can say so.
func (a Analyzer) Reads(p *permissions.Policy, member permissions.Member, id permissions.ID) bool {
	channel, _ := a.Server.Channel(id)
	if channel.Hidden {
		channel.Overwrites = a.private()
	}
	reader := a.personOf(member)
	for _, when := range []Analyzer{a, a.later()} {
		r := when.resolve(when.planner(p), a.Records.Of(channel))
		reachable, _ := r.Reachable()
		if !reader.can(Reading, a.Server.ID, r.Wanted) || !channel.Hidden && !reader.can(Reading, a.Server.ID, reachable) {
			return false
		}
	}
	return true
}
