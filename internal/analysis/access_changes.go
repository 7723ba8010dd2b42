package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// Side is reading a channel, or writing in it.
type Side string

// The sides of a channel's rule.
const (
	Reading Side = "read"
	Writing Side = "write in"
)

// ChannelChange says that channel rules start or stop letting some audiences in.
type ChannelChange struct {
	Who      []Audience // with the ranks at which they are let in
	Gain     bool
	Side     Side
	Channels []permissions.ID
}

// channelRules is a policy's channel rules. Where there is none, everyone is let in.
type channelRules struct {
	policy *permissions.Policy
	rules  map[permissions.ID]permissions.ChannelRule
}

func channelRulesOf(p *permissions.Policy) channelRules {
	d := channelRules{p, map[permissions.ID]permissions.ChannelRule{}}
	for _, rule := range permissions.Rules[permissions.ChannelRule](p) {
		d.rules[rule.Channel] = rule
	}
	return d
}

func (d channelRules) admits(m permissions.Member, rank permissions.Rank, channel permissions.ID, side Side) bool {
	needs := d.rules[channel].Write
	if side == Reading {
		needs = d.rules[channel].Read
	}
	return rank >= needs || d.policy.Participates(m, channel)
}

// ChannelChanges returns whom channel rules start or stop letting read and write, from
// one policy to the next. Reading comes first.
func (a Analyzer) ChannelChanges(before, after *permissions.Policy) (changes []ChannelChange) {
	old, fresh := channelRulesOf(before), channelRulesOf(after)
	audiences := a.audiences(before, after)
	was := make([]permissions.Rank, len(audiences))
	for i, audience := range audiences {
		was[i] = before.Rank(a.Member(audience), a.Now)
	}
	// Where a channel's rules are as they were, only a change of rank can matter.
	edited := map[permissions.ID]bool{}
	for _, change := range permissions.Diff(before, after) {
		if EditedBy(change.Rule()) == ConfigChannels {
			edited[change.Rule().Key().Scope] = true
		}
	}
	for _, side := range []Side{Reading, Writing} {
		for _, place := range Places(a.Server) {
			id := place.Channel
			if old.rules[id].Write+fresh.rules[id].Write == 0 {
				continue
			}
			gain, loss, asBefore := ChannelChange{Gain: true, Side: side}, ChannelChange{Side: side}, !edited[id]
			for i, audience := range audiences {
				if asBefore && was[i] == audience.Rank {
					continue
				}
				switch m := a.Member(audience); [2]bool{old.admits(m, was[i], id, side), fresh.admits(m, audience.Rank, id, side)} {
				case [2]bool{false, true}:
					gain.Who = append(gain.Who, audience)
				case [2]bool{true, false}:
					loss.Who = append(loss.Who, audience.holding(was[i]))
				}
			}
			changes = gain.join(loss.join(changes, id), id)
		}
	}
	return changes
}

// join adds a channel to the change like p in a list, or else appends p.
func (p ChannelChange) join(list []ChannelChange, channel permissions.ID) []ChannelChange {
	if len(p.Who) == 0 {
		return list
	}
	i := slices.IndexFunc(list, func(o ChannelChange) bool { return o.Gain == p.Gain && o.Side == p.Side && slices.Equal(o.Who, p.Who) })
	if i < 0 {
		i, list = len(list), append(list, p)
	}
	list[i].Channels = append(list[i].Channels, channel)
	return list
}
