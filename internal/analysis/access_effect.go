package analysis

import (
	"cmp"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// ChannelEffect is what an edit does to reading and writing.
type ChannelEffect struct {
	Now []ChannelChange
	// OnceUnblocked is what differs besides, once nothing is in the bot's way.
	OnceUnblocked []ChannelChange
	// Later is what differs besides, once temporary rules have ended.
	Later []ChannelChange

	// Blocked is the channels in which Discord will not let the bot do all of it.
	Blocked []OutOfStep
	// Unsynced is the channels that will no longer follow their category.
	Unsynced []permissions.ID
	// Members is those whose roles matter: their own overwrite changes, or makes them an exception.
	Members []permissions.ID
}

// All returns the changes, whenever they happen.
func (e ChannelEffect) All() []ChannelChange { return slices.Concat(e.Now, e.OnceUnblocked, e.Later) }

// Synced is what a sync found in a channel, and what it left there.
type Synced struct{ Found, Left overwrites.Set }

// AffectedChannels lists the channels whose layers differ between two policies, now or
// once temporary rules have ended.
func (a Analyzer) AffectedChannels(before, after *permissions.Policy) (affected []permissions.ID) {
	planners := [][2]*overwrites.Planner{{a.planner(before), a.planner(after)}}
	if hasTemporary(before) || hasTemporary(after) {
		planners = append(planners, [2]*overwrites.Planner{a.later().planner(before), a.later().planner(after)})
	}
	for _, channel := range a.Server.Channels {
		lock := a.Records.Locks[channel.ID]
		differ := func(p [2]*overwrites.Planner) bool {
			// A lock may have to judge a member whom it does not know yet.
			judgesOthers := lock != nil && !slices.Equal(p[0].MembersToLookUp(a.Records.Of(channel)), p[1].MembersToLookUp(a.Records.Of(channel)))
			return judgesOthers || !p[0].Layers(channel, lock).Equal(p[1].Layers(channel, lock))
		}
		if slices.ContainsFunc(planners, differ) {
			affected = append(affected, channel.ID)
		}
	}
	return affected
}

// ChannelEffect compares two policies. For the channels that have been synced since,
// it goes by what really happened in place of what should.
func (a Analyzer) ChannelEffect(before, after *permissions.Policy, synced map[permissions.ID]Synced) (effect ChannelEffect) {
	now := a.newChannelComparer(before, after)
	later := a.later().newChannelComparer(before, after)
	for _, id := range a.AffectedChannels(before, after) {
		channel, _ := a.Server.Channel(id)
		old, fresh := now.resolve(channel)
		was, _ := old.Reachable()
		is, obstacles := fresh.Reachable()
		if result, ok := synced[id]; ok {
			was, is = result.Found, result.Left
		} else if len(obstacles) > 0 {
			effect.Blocked = append(effect.Blocked, OutOfStep{Channel: id, Obstacles: obstacles})
		}

		real, pending := now.compare(id, was, is), []ChannelChange(nil)
		if channel.Hidden || !is.Same(fresh.Wanted) || !was.Same(old.Wanted) {
			pending = subtract(now.compareWanted(channel), real, nil)
		}
		if !channel.Hidden && is.Same(fresh.Wanted) {
			// Nothing is in the way, and the rest was so already, if only by mistake.
			real, pending = append(real, pending...), nil
		}
		effect.Now, effect.OnceUnblocked = merge(effect.Now, real), merge(effect.OnceUnblocked, pending)
		if hasTemporary(before) || hasTemporary(after) || a.Records.Locks[id] != nil {
			effect.Later = merge(effect.Later, subtract(later.compareWanted(channel), slices.Concat(real, pending), nil))
		}

		if !channel.Hidden && a.followsCategory(channel, was) && !a.followsCategory(channel, is) {
			effect.Unsynced = append(effect.Unsynced, id)
		}
		effect.Members = append(effect.Members, a.membersChanged(old.Wanted, fresh.Wanted)...)
	}
	for _, list := range [][]ChannelChange{effect.Now, effect.OnceUnblocked, effect.Later} {
		slices.SortStableFunc(list, func(x, y ChannelChange) int { return cmp.Compare(x.Side, y.Side) })
		for _, change := range list {
			effect.Members = append(effect.Members, membersAmong(change.Except)...)
		}
	}
	return effect
}

// followsCategory reports whether a channel with some overwrites is in sync with its
// category, so that Discord passes the category's changes on to it.
func (a Analyzer) followsCategory(channel guilds.Channel, s overwrites.Set) bool {
	category, exists := a.Server.Channel(channel.Parent)
	return exists && !category.Hidden && s.Same(overwrites.Of(category))
}

func (a Analyzer) membersChanged(was, is overwrites.Set) (members []permissions.ID) {
	for _, s := range []overwrites.Set{was, is} {
		for id, o := range s {
			if o.Member && id != a.Server.Bot && overwrites.Difference(was[id], is[id]) != 0 {
				members = append(members, id)
			}
		}
	}
	return members
}

// channelComparer compares channels under two policies at one moment.
type channelComparer struct {
	comparison
	oldPlanner, newPlanner *overwrites.Planner
}

func (a Analyzer) newChannelComparer(before, after *permissions.Policy) channelComparer {
	return channelComparer{comparison{Analyzer: a, roles: a.roles(), before: before, after: after}, a.planner(before), a.planner(after)}
}

func (c channelComparer) resolve(channel guilds.Channel) (before, after overwrites.Resolution) {
	return c.Analyzer.resolve(c.oldPlanner, c.Records.Of(channel)), c.Analyzer.resolve(c.newPlanner, c.Records.Of(channel))
}

func (c channelComparer) compare(channel permissions.ID, was, is overwrites.Set) []ChannelChange {
	c.channel, c.was, c.is = channel, was, is
	return c.changes()
}

// compareWanted compares a channel as if nothing were in the bot's way. One that is
// hidden from the bot may be open or private, so it counts the gains of both.
func (c channelComparer) compareWanted(channel guilds.Channel) []ChannelChange {
	with := func(own []guilds.Overwrite) []ChannelChange {
		channel.Overwrites = own
		before, after := c.resolve(channel)
		return c.compare(channel.ID, before.Wanted, after.Wanted)
	}
	if !channel.Hidden {
		return with(channel.Overwrites)
	}
	ifOpen := with(nil)
	gainsIfPrivate := slices.DeleteFunc(with(c.private()), func(change ChannelChange) bool { return !change.Gain })
	return append(ifOpen, subtract(gainsIfPrivate, ifOpen, nil)...)
}
