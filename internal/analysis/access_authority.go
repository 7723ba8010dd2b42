package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// ShutOut returns a role or member of at least a rank from whom an edit takes a side of
// a channel, now or later, and that channel. It is zero if there is none.
func (a Analyzer) ShutOut(before, after *permissions.Policy, rank permissions.Rank) (who Audience, channel permissions.ID) {
	affected := a.AffectedChannels(before, after)
	for _, when := range []Analyzer{a, a.later()} {
		c := when.newChannelComparer(before, after)
		for _, id := range affected {
			if who, found := c.shutOut(id, rank); found {
				return who, id
			}
		}
	}
	return Audience{}, 0
}

// shutOut goes by single permissions, since a role's members may read through one role
// and write through another. For the same reason a role that lacks a permission of its
// own is taken to lose it when any other role does, unless Discord denies it to that role.
func (c channelComparer) shutOut(id permissions.ID, rank permissions.Rank) (Audience, bool) {
	channel, _ := c.Server.Channel(id)
	old, fresh := c.resolve(channel)
	lostBy := func(p person) guilds.Permissions {
		return p.holds(c.Server.ID, old.Wanted) &^ p.holds(c.Server.ID, fresh.Wanted) & relevant
	}
	var lostByRoles guilds.Permissions
	for _, role := range c.roles {
		lostByRoles |= lostBy(role)
	}
	for _, p := range slices.Concat(c.roles, c.people(c.roles, old.Wanted, fresh.Wanted)) {
		lost := lostBy(p)
		if p.subject.Role {
			lost |= lostByRoles &^ p.holds(c.Server.ID, fresh.Wanted) &^ fresh.Wanted[p.subject.ID].Deny
		}
		if who := c.audience(c.before, p.subject); lost != 0 && who.Rank >= rank {
			return who, true
		}
	}
	return Audience{}, false
}

// Reads reports whether a member can read a channel under a policy, and still can once
// temporary rules have ended. Where the bot cannot see, only the rule can say so.
func (a Analyzer) Reads(p *permissions.Policy, member permissions.Member, id permissions.ID) bool {
	channel, _ := a.Server.Channel(id)
	if channel.Hidden {
		channel.Overwrites = a.private()
	}
	reader := person{permissions.MemberSubject(member.ID), member.Roles, a.Server.Permissions(member.ID, member.Roles)}
	for _, when := range []Analyzer{a, a.later()} {
		r := when.resolve(when.planner(p), a.Records.Of(channel))
		reachable, _ := r.Reachable()
		if !reader.can(Reading, a.Server.ID, r.Wanted) || !channel.Hidden && !reader.can(Reading, a.Server.ID, reachable) {
			return false
		}
	}
	return true
}
