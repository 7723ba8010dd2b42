package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// ChannelChange says that some people gain, or lose, one side of some channels. Each
// role is judged alone, so that another role can make up for a loss.
type ChannelChange struct {
	Gain     bool
	Side     Side
	Channels []permissions.ID

	// Who comes with the ranks at which they have access. If it starts with @everyone,
	// it goes on with others who fare the same.
	Who []Audience
	// Except is those whom Who would seem to cover, but who fare otherwise.
	Except []Audience
	// With, unless empty, narrows Who to the members who also hold one of these roles.
	With []Audience
	// Denied says that Discord denies the side to the roles in With, and that an allow
	// for Who starts or stops beating that deny.
	Denied bool
}

// OpensToEveryone reports whether the change lets in even those without a role.
func (c ChannelChange) OpensToEveryone(guild permissions.ID) bool {
	return c.Gain && c.Who[0].Subject == permissions.RoleSubject(guild)
}

// comparison is one channel's overwrites before and after.
type comparison struct {
	Analyzer
	roles         []person
	channel       permissions.ID
	before, after *permissions.Policy
	was, is       overwrites.Set
	// wanted, if set, names more people: those whose allow Discord refuses.
	wanted overwrites.Set
}

// CompareOverwrites returns who gains and loses by a change of a channel's overwrites
// that leaves the policy as it is.
func (a Analyzer) CompareOverwrites(p *permissions.Policy, channel permissions.ID, was, is overwrites.Set) []ChannelChange {
	return comparison{Analyzer: a, roles: a.roles(), channel: channel, before: p, after: p, was: was, is: is}.changes()
}

func (c comparison) changes() (changes []ChannelChange) {
	if c.was.Same(c.is) {
		return nil
	}
	people := c.people(c.roles, c.was, c.is, c.wanted)
	for _, side := range sides {
		for _, gain := range []bool{false, true} {
			found := slices.Concat(c.alone(people, side, gain), c.beatenDenies(people, side, gain), c.together(people, side, gain))
			if side == WritingInThreads { // it is named only where it parts from writing
				found = subtract(found, changes, func(told Side) bool { return told == Writing })
			}
			changes = append(changes, found...)
		}
	}
	return changes
}

func (c comparison) newChange(side Side, gain bool) ChannelChange {
	return ChannelChange{Gain: gain, Side: side, Channels: []permissions.ID{c.channel}}
}

// moves reports whether a person gains, or loses, a side.
func (c comparison) moves(p person, side Side, gain bool) bool {
	return p.can(side, c.Server.ID, c.was) != gain && p.can(side, c.Server.ID, c.is) == gain
}

// ranked returns a subject with the rank at which they have the access in question.
func (c comparison) ranked(subject permissions.Subject, gain bool) Audience {
	if gain {
		return c.audience(c.after, subject)
	}
	return c.audience(c.before, subject)
}

// alone finds the roles and members whose own access changes.
func (c comparison) alone(people []person, side Side, gain bool) []ChannelChange {
	change := c.newChange(side, gain)
	var unmoved []person // who end up on the other side
	for _, p := range people {
		if c.moves(p, side, gain) {
			change.Who = append(change.Who, c.ranked(p.subject, gain))
		} else if p.can(side, c.Server.ID, c.is) != gain {
			unmoved = append(unmoved, p)
		}
	}
	if len(change.Who) == 0 {
		return nil
	}
	everyone := change.Who[0].Subject == people[0].subject
	highest := change.Who[0].Rank
	if everyone && !gain {
		channel, _ := c.Server.Channel(c.channel)
		for _, name := range permissions.Rules[permissions.RankName](c.after) {
			if highest < name.Rank && name.Rank < side.rank(c.after, channel) {
				highest = name.Rank
				change.Who = append(change.Who, Audience{Rank: name.Rank})
			}
		}
	}
	for _, p := range unmoved {
		who := c.audience(c.after, p.subject)
		deniedByName := !p.subject.Role && c.is[p.subject.ID].Deny.HasAny(guilds.ViewChannel|side.permission())
		if everyone && (gain || who.Rank <= highest) || gain && deniedByName && c.mayHoldAny(p, change.Who) {
			change.Except = append(change.Except, who)
		}
	}
	return []ChannelChange{change}
}

// mayHoldAny reports whether a member holds one of some roles, or might.
func (c comparison) mayHoldAny(member person, who []Audience) bool {
	_, known := c.Roles[member.subject.ID]
	return slices.ContainsFunc(who, func(a Audience) bool {
		return a.Subject.Role && (!known || slices.Contains(member.roles, a.Subject.ID))
	})
}

// beatenDenies finds the denies on roles that a new allow beats, or that an allow no
// longer does. In Discord any allow for a member or their roles beats such a deny.
func (c comparison) beatenDenies(people []person, side Side, gain bool) []ChannelChange {
	change, bit := c.newChange(side, gain), side.permission()
	change.Denied = true
	for _, p := range people[1:] {
		had, has := c.was[p.subject.ID].Allow.Has(bit), c.is[p.subject.ID].Allow.Has(bit)
		switch {
		case p.subject.Role && c.is[p.subject.ID].Deny.Has(bit):
			change.With = append(change.With, c.ranked(p.subject, gain))
		case had != gain && has == gain && (gain || !c.moves(p, side, gain)):
			change.Who = append(change.Who, c.ranked(p.subject, gain))
		}
	}
	if len(change.Who) == 0 || len(change.With) == 0 {
		return nil
	}
	return []ChannelChange{change}
}

// together finds the pairs of roles that gain or lose writing although neither does
// alone, because one lets them read and the other write.
func (c comparison) together(people []person, side Side, gain bool) (changes []ChannelChange) {
	if side == Reading {
		return nil
	}
	groups := c.alikeRoles(people, side, gain)
	for i, first := range groups {
		for _, second := range groups[i+1:] {
			both := person{first[0].subject, slices.Concat(first[0].roles, second[0].roles), first[0].serverWide | second[0].serverWide}
			if !c.moves(both, side, gain) || c.beats(first[0], second[0], side) || c.beats(second[0], first[0], side) {
				continue
			}
			change := c.newChange(side, gain)
			for _, p := range first {
				change.Who = append(change.Who, c.ranked(p.subject, gain))
			}
			for _, p := range second {
				change.With = append(change.With, c.ranked(p.subject, gain))
			}
			changes = append(changes, change)
		}
	}
	return changes
}

// beats reports whether beatenDenies speaks for a pair of roles.
func (c comparison) beats(allowed, denied person, side Side) bool {
	changed := c.was[allowed.subject.ID].Allow ^ c.is[allowed.subject.ID].Allow
	return changed.Has(side.permission()) && c.is[denied.subject.ID].Deny.Has(side.permission())
}

// alikeRoles groups the roles that Discord's arithmetic cannot tell apart, leaving out
// those that gain or lose alone.
func (c comparison) alikeRoles(people []person, side Side, gain bool) (groups [][]person) {
	bits := guilds.ViewChannel | side.permission()
	indexOf := map[[5]guilds.Permissions]int{}
	for _, p := range people[1:] {
		was, is := c.was[p.subject.ID], c.is[p.subject.ID]
		if !p.subject.Role || c.moves(p, side, gain) {
			continue
		}
		key := [5]guilds.Permissions{p.serverWide & bits, was.Allow & bits, was.Deny & bits, is.Allow & bits, is.Deny & bits}
		if _, known := indexOf[key]; !known {
			indexOf[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[indexOf[key]] = append(groups[indexOf[key]], p)
	}
	return groups
}

// subtract returns the changes in one channel without what others have told of the
// same people. counts says which of their sides stand for a change's own, if not just that.
func subtract(changes, told []ChannelChange, counts func(Side) bool) (rest []ChannelChange) {
	for _, change := range changes {
		for _, other := range told {
			sameSide := other.Side == change.Side || counts != nil && counts(other.Side)
			if sameSide && other.Gain == change.Gain && other.Denied == change.Denied && sameSubjects(other.With, change.With) {
				change.Who = without(change.Who, other.Who)
			}
		}
		if len(change.Who) > 0 {
			rest = append(rest, change)
		}
	}
	return rest
}

func sameSubjects(a, b []Audience) bool {
	return slices.EqualFunc(a, b, func(x, y Audience) bool { return x.Subject == y.Subject })
}

// merge adds the changes in one channel to a list, joining those about the same people.
func merge(list, changes []ChannelChange) []ChannelChange {
	for _, change := range changes {
		i := slices.IndexFunc(list, func(o ChannelChange) bool {
			return o.Gain == change.Gain && o.Side == change.Side && o.Denied == change.Denied &&
				slices.Equal(o.Who, change.Who) && slices.Equal(o.With, change.With) && slices.Equal(o.Except, change.Except)
		})
		if i < 0 {
			list = append(list, change)
		} else {
			list[i].Channels = slices.Concat(list[i].Channels, change.Channels)
		}
	}
	return list
}
