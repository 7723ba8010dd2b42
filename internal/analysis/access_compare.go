package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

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

func (c channelComparer) keptOut() (keptOut []permissions.Participant) {
	wanted := map[permissions.ID]overwrites.Set{}
	for _, change := range permissions.Diff(c.before, c.after) {
		channel, exists := c.Server.Channel(change.Rule().Key().Scope)
		if !exists || channel.Hidden {
			continue
		}
		spared := c.sparedBy(change.After, channel)
		if len(spared) == 0 {
			continue
		}
		if wanted[channel.ID] == nil {
			wanted[channel.ID] = c.Analyzer.resolve(c.newPlanner, c.Records.Of(channel)).Wanted
		}
		s := wanted[channel.ID]
		for _, subject := range spared {
			if !c.person(subject).can(Reading, c.Server.ID, s) || !subject.Role && s[subject.ID].Deny.Has(guilds.SendMessages) {
				keptOut = append(keptOut, permissions.Participant{Channel: channel.ID, Subject: subject})
			}
		}
	}
	return keptOut
}

// sparedBy returns those whom a new rule means to let read a channel.
func (c channelComparer) sparedBy(rule permissions.Rule, channel guilds.Channel) (spared []permissions.Subject) {
	switch r := rule.(type) {
	case permissions.Participant, permissions.Appointment:
		return []permissions.Subject{r.Key().Subject}
	case permissions.ChannelMode:
		for _, role := range c.roles {
			if r.Secret && c.audience(c.after, role.subject).Rank >= Reading.rank(c.after, channel) {
				spared = append(spared, role.subject)
			}
		}
	}
	return spared
}
