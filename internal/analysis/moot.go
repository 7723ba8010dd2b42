package analysis

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/permissions"
)

// withoutMootChannelRules returns before with the rules that after has for each channel
// whose write rank decides alike, in both, for all who can see it. Nobody else can type
// a command there, so those rules take none away and give none.
func (a Analyzer) withoutMootChannelRules(before, after *permissions.Policy) *permissions.Policy {
	moot := map[permissions.ID]bool{}
	for _, change := range permissions.Diff(before, after) {
		if EditedBy(change.Rule()) == ConfigChannels {
			moot[change.Rule().Key().Scope] = true
		}
	}
	if len(moot) == 0 {
		return before
	}
	c := a.newChannelComparer(before, after)
	maps.DeleteFunc(moot, func(id permissions.ID, _ bool) bool { return c.writeRankMatters(id) })

	inMootChannel := func(rule permissions.Rule) bool { return EditedBy(rule) == ConfigChannels && moot[rule.Key().Scope] }
	kept := slices.DeleteFunc(permissions.Rules[permissions.Rule](before), inMootChannel)
	taken := slices.DeleteFunc(permissions.Rules[permissions.Rule](after), func(rule permissions.Rule) bool { return !inMootChannel(rule) })
	if mixed, err := permissions.NewPolicy(before.Guild(), append(kept, taken...)...); err == nil {
		return mixed
	}
	return before
}

// writeRankMatters reports whether anyone who can read a channel under one policy is
// kept from its commands by the other's write rank.
func (c channelComparer) writeRankMatters(id permissions.ID) bool {
	channel, exists := c.Server.Channel(id)
	if !exists || channel.Hidden {
		return true
	}
	old, fresh := c.resolve(channel)
	return slices.ContainsFunc(c.people(c.roles, old.Live, old.Wanted, fresh.Wanted), func(p person) bool {
		request := permissions.Request{Member: c.member(Audience{Subject: p.subject}), Place: PlaceOf(channel)}
		barred := func(policy *permissions.Policy) bool {
			return policy.Decide(request, c.Now).Step == permissions.StepChannel
		}
		reads := func(s overwrites.Set) bool { return p.can(Reading, c.Server.ID, s) }
		if barred(c.before) == barred(c.after) {
			return false
		}
		return (reads(old.Live) || reads(old.Wanted)) && barred(c.after) || reads(fresh.Wanted) && barred(c.before)
	})
}
