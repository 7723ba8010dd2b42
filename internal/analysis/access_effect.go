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
	// Affected is the edit's AffectedChannels.
	Affected []permissions.ID

	Now []ChannelChange
	// Already is what the rules now say, and Discord had by mistake or by a refusal.
	Already []ChannelChange
	// OnceUnblocked is what differs besides, once nothing is in the bot's way.
	OnceUnblocked []ChannelChange
	// Interims is what differs besides for a while, and Later once temporary rules have ended.
	Interims []Interim[ChannelChange]
	Later    []ChannelChange

	// Blocked is the channels in which Discord will not let the bot do all of it.
	Blocked []OutOfStep
	// Unsynced is the channels that will no longer follow their category.
	Unsynced []permissions.ID
	// KeptOut is those whom the edit spares, and Discord's own permissions keep out all the same.
	KeptOut []permissions.Participant
	// Members is those whose roles matter: their own overwrite changes, or makes them an exception.
	Members []permissions.ID
}

// All returns the changes, whenever they happen.
func (e ChannelEffect) All() []ChannelChange {
	all := slices.Concat(e.Now, e.Already, e.OnceUnblocked, e.Later)
	for _, interim := range e.Interims {
		all = append(all, interim.Changes...)
	}
	return all
}

// Synced is what a sync found in a channel, and what it left there.
type Synced struct{ Found, Left overwrites.Set }

// AffectedChannels lists the channels whose layers differ between two policies, now or
// at any later time.
func (a Analyzer) AffectedChannels(before, after *permissions.Policy) (affected []permissions.ID) {
	var planners [][2]*overwrites.Planner
	for _, when := range a.moments(before, after) {
		planners = append(planners, [2]*overwrites.Planner{when.planner(before), when.planner(after)})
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
	effect.Affected, effect.KeptOut = a.AffectedChannels(before, after), now.keptOut()
	if len(effect.Affected) == 0 {
		return effect
	}
	later := a.later().newChannelComparer(before, after)
	var interims []channelComparer
	for _, when := range a.interims(before, after) {
		interims = append(interims, a.at(when).newChannelComparer(before, after))
		effect.Interims = append(effect.Interims, Interim[ChannelChange]{From: when})
	}
	expires := hasTemporary(before) || hasTemporary(after)
	for _, id := range effect.Affected {
		channel, _ := a.Server.Channel(id)
		told := now.addPresent(&effect, channel, synced)
		addUntold := func(list *[]ChannelChange, when channelComparer) {
			untold := subtract(when.compareWanted(channel), told, nil)
			*list, told = merge(*list, untold), append(told, untold...)
		}
		if expires || a.Records.Locks[id] != nil {
			addUntold(&effect.Later, later)
		}
		for i, interim := range interims {
			addUntold(&effect.Interims[i].Changes, interim)
		}
	}
	for _, list := range [][]ChannelChange{effect.Now, effect.Already, effect.OnceUnblocked, effect.Later} {
		slices.SortStableFunc(list, func(x, y ChannelChange) int { return cmp.Compare(x.Side, y.Side) })
	}
	for _, change := range effect.All() {
		effect.Members = append(effect.Members, membersAmong(change.Except)...)
	}
	return effect
}

// addPresent adds to an effect what happens in one channel at once, or as soon as
// Discord lets it, and returns those changes.
func (c channelComparer) addPresent(effect *ChannelEffect, channel guilds.Channel, synced map[permissions.ID]Synced) []ChannelChange {
	old, fresh := c.resolve(channel)
	was, _ := old.Reachable()
	is, obstacles := fresh.Reachable()
	if result, ok := synced[channel.ID]; ok {
		was, is = result.Found, result.Left
	} else if len(obstacles) > 0 {
		effect.Blocked = append(effect.Blocked, OutOfStep{Channel: channel.ID, Obstacles: obstacles})
	}

	c.wanted = fresh.Wanted
	present, pending := c.compare(channel.ID, was, is), []ChannelChange(nil)
	if channel.Hidden || !is.Same(fresh.Wanted) || !was.Same(old.Wanted) {
		pending = subtract(c.compareWanted(channel), present, nil)
	}
	effect.Now = merge(effect.Now, present)
	if !channel.Hidden && is.Same(fresh.Wanted) {
		effect.Already = merge(effect.Already, pending)
	} else {
		effect.OnceUnblocked = merge(effect.OnceUnblocked, pending)
	}

	if !channel.Hidden && c.followsCategory(channel, was) && !c.followsCategory(channel, is) {
		effect.Unsynced = append(effect.Unsynced, channel.ID)
	}
	effect.Members = append(effect.Members, c.membersChanged(old.Wanted, fresh.Wanted)...)
	return slices.Concat(present, pending)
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
