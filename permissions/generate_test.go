package permissions_test

import (
	"fmt"
	"slices"
	"time"

	"pgregory.net/rapid"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// The generators draw from few values, so that rules often meet.
var (
	someRoles    = []ID{helpers, mods, admins, heads}
	someMembers  = []ID{ann, bob, cat, dan}
	someCommands = []Command{ping, ban, warn, casesView, purge, roles}
	somePlaces   = append(server{}.Places(), Place{Channel: 999})
	someTimes    = []time.Time{start, inAnHour, inADay}
)

func pick[T any](t *rapid.T, label string, from ...T) T {
	return rapid.SampledFrom(from).Draw(t, label)
}

func drawServer(t *rapid.T) server {
	s := server{}
	for _, id := range someMembers {
		s[id] = rapid.SliceOfNDistinct(rapid.SampledFrom(someRoles), 0, 3, rapid.ID).Draw(t, "roles")
	}
	return s
}

func drawRule(t *rapid.T) Rule {
	var (
		member  = pick(t, "member", bob, cat, dan, ann)
		subject = pick(t, "subject", RoleSubject(helpers), MemberSubject(member), RoleSubject(mods), everyone, MemberSubject(member), RoleSubject(admins))
		pattern = pick(t, "pattern", ban.Name, "moderation", ping.Name, purge.Name, "moderation.cases", casesView.Name, "channel", "config")
		scope   = pick(t, "scope", 0, bots, public, 0, lobby, desk)
		channel = pick(t, "channel", bots, lobby, desk)
		rank    = pick[Rank](t, "rank", 3, 2, 4, 0, 1, 5, 6, 7)
		end     = pick(t, "end", never, inAnHour, never, inADay)
	)
	switch kind := pick(t, "kind", "deny", "allow", "requirement", "role", "member", "limited", "*", "requirement", "channel", "rank", "staff", "mode"); kind {
	case "allow", "deny":
		return Override{Subject: subject, Pattern: pattern, Scope: scope, Effect: Effect(kind), Expires: end}
	case "limited":
		return below(rank, until(end, deny(subject, pattern, scope)))
	case "*":
		return Override{Subject: subject, Pattern: Everything, Scope: scope, Effect: pick(t, "effect", Allow, Deny), Expires: end}
	case "requirement":
		return needs(pattern, scope, rank)
	case "role":
		return roleRank(pick(t, "role", helpers, mods, guild, heads), rank)
	case "member":
		return ownRank(member, rank, end)
	case "channel":
		return ChannelRule{Channel: channel, Write: rank}
	case "staff":
		return Appointment{Channel: channel, Member: member, As: pick(t, "as", StaffHelper, StaffOwner, StaffParticipant), Expires: end}
	case "mode":
		return ChannelMode{Channel: channel, Secret: pick(t, "secret", false, true)}
	default:
		return RankName{Rank: rank, Name: fmt.Sprint("Level ", rank)}
	}
}

// drawPolicy lays random rules over the given ones and those of staff.
func drawPolicy(t *rapid.T, most int, rules ...Rule) *Policy {
	for range pick(t, "size", most/2, most, most/4) {
		rule := drawRule(t)
		rules = append(rules, rule)
		if c, ok := rule.(ChannelRule); ok {
			rules = append(rules, Participant{c.Channel, pick(t, "participant", RoleSubject(helpers), MemberSubject(ann), everyone)})
		}
	}
	return policyOf(t, staffRules(rules...)...)
}

// drawPlan puts or removes one rule or two.
func drawPlan(t *rapid.T, policy *Policy) plan {
	var steps []plan
	for range pick(t, "steps", 1, 1, 1, 2) {
		if pick(t, "removes", false, false, true) {
			rules := Rules[Rule](policy)
			steps = append(steps, remove(rules[rapid.IntRange(0, 1<<20).Draw(t, "victim")*7%len(rules)]))
		} else {
			steps = append(steps, put(drawRule(t)))
		}
	}
	return func(d *Draft) error {
		for _, step := range steps {
			if err := step(d); err != nil {
				return err
			}
		}
		return nil
	}
}

// requests returns every question that a member could ask.
func requests(m Member) []Request {
	var all []Request
	for _, command := range someCommands {
		for _, place := range somePlaces {
			all = append(all, Request{Command: command, Member: m, Place: place})
		}
	}
	return all
}

func holdsRole(m Member, s Subject) bool {
	return s.Role && (s == everyone || slices.Contains(m.Roles, s.ID))
}
