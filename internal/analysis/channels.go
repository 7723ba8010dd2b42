package analysis

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Side is reading a channel, or writing in it.
type Side string

// The sides of a channel's rule.
const (
	Reading Side = "read"
	Writing Side = "write in"
)

// Passage says that channel rules start or stop letting some audiences in.
type Passage struct {
	Who      []Audience // with the ranks at which they are let in
	Gain     bool
	Side     Side
	Channels []permissions.ID
}

// doors is a policy's channel rules. Where there is none, everyone is let in.
type doors struct {
	policy *permissions.Policy
	rules  map[permissions.ID]permissions.ChannelRule
}

func doorsOf(p *permissions.Policy) doors {
	d := doors{p, map[permissions.ID]permissions.ChannelRule{}}
	for _, rule := range permissions.Rules[permissions.ChannelRule](p) {
		d.rules[rule.Channel] = rule
	}
	return d
}

func (d doors) admits(m permissions.Member, rank permissions.Rank, channel permissions.ID, side Side) bool {
	needs := d.rules[channel].Write
	if side == Reading {
		needs = d.rules[channel].Read
	}
	return rank >= needs || d.policy.Participates(m, channel)
}

// Passages returns whom channel rules start or stop letting read and write, from
// one policy to the next. Reading comes first.
func (s Setting) Passages(before, after *permissions.Policy) (passages []Passage) {
	old, fresh := doorsOf(before), doorsOf(after)
	audiences := s.audiences(before, after)
	was := make([]permissions.Rank, len(audiences))
	for i, a := range audiences {
		was[i] = before.Rank(s.Member(a), s.Now)
	}
	// Where a channel's rules are as they were, only a change of rank can matter.
	edited := map[permissions.ID]bool{}
	for _, change := range permissions.Diff(before, after) {
		if Screen(change.Rule()) == ChannelsScreen {
			edited[change.Rule().Key().Scope] = true
		}
	}
	for _, side := range []Side{Reading, Writing} {
		for _, place := range s.Places {
			id := place.Channel
			if old.rules[id].Write+fresh.rules[id].Write == 0 {
				continue
			}
			gain, loss, asBefore := Passage{Gain: true, Side: side}, Passage{Side: side}, !edited[id]
			for i, a := range audiences {
				if asBefore && was[i] == a.Rank {
					continue
				}
				switch m := s.Member(a); [2]bool{old.admits(m, was[i], id, side), fresh.admits(m, a.Rank, id, side)} {
				case [2]bool{false, true}:
					gain.Who = append(gain.Who, a)
				case [2]bool{true, false}:
					loss.Who = append(loss.Who, a.holding(was[i]))
				}
			}
			passages = gain.join(loss.join(passages, id), id)
		}
	}
	return passages
}

// join adds a channel to the passage like p in a list, or else appends p.
func (p Passage) join(list []Passage, channel permissions.ID) []Passage {
	if len(p.Who) == 0 {
		return list
	}
	i := slices.IndexFunc(list, func(o Passage) bool { return o.Gain == p.Gain && o.Side == p.Side && slices.Equal(o.Who, p.Who) })
	if i < 0 {
		i, list = len(list), append(list, p)
	}
	list[i].Channels = append(list[i].Channels, channel)
	return list
}

func (p Passage) words(n wording.Names) string {
	what := string(p.Side) + " " + phrase.List(phrase.Each(p.Channels, n.Channel), 4)
	switch {
	case p.Gain && p.Who[0].Subject == permissions.RoleSubject(n.Guild.ID):
		return alarm + " may " + what + ", unless Discord's own permissions say otherwise."
	case p.Gain:
		return sentence(n, p.Who, "may now", "may now", what)
	}
	return sentence(n, p.Who, "may no longer", "may no longer", what)
}

// openSecrets finds secret channels whose rule keeps nobody out.
func (s Setting) openSecrets(n wording.Names) (findings []Finding) {
	doors, everyone := doorsOf(n.Policy), n.Policy.Rank(permissions.Member{}, s.Now)
	for _, rule := range permissions.Rules[permissions.ChannelRule](n.Policy) {
		if rule.Read > 0 && doors.admits(permissions.Member{}, everyone, rule.Channel, Reading) {
			findings = append(findings, Finding{
				Problem: fmt.Sprintf("%s is meant to be secret, but its rule lets @everyone in.", n.Channel(rule.Channel)),
				Cure:    "Raise its rank to read in `/config channels`, and see that @everyone is no participant.",
			})
		}
	}
	return findings
}
