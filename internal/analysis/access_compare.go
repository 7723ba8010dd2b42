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
