package channels_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// checkEffect is rule 1: an effect claims nothing false, and covers the real difference.
func (s *randomServer) checkEffect(result rules.Result, before, after access) {
	s.T.Helper()
	changes := result.Effect.Channels.Now
	fail := func(format string, args ...any) {
		s.T.Helper()
		words := wording.Names{Guild: s.Parts.Guilds.Guild(s.Guild), Policy: result.After, Catalog: s.Parts.Catalog}.Effect(result.Effect)
		s.T.Fatalf("%s\nstatus %d, effect:\n%s", fmt.Sprintf(format, args...), result.Status, strings.Join(words, "\n"))
	}
	for _, change := range changes {
		for _, channel := range change.Channels {
			if err := s.claimHolds(change, channel, after); err != nil {
				fail("a false claim: %v", err)
			}
			for _, id := range s.claimedFor(change) {
				if before.can(id, change.Side, channel) == change.Gain && !s.refusing[channel] {
					fail("nothing changed for %s in %s", s.describe(id), s.describeChannel(channel))
				}
			}
		}
	}
	for key := range after {
		member, channel := s.member(key[0]), key[1]
		for side := range sideBits {
			gain := after.can(member.ID, side, channel)
			if before.can(member.ID, side, channel) == gain {
				continue
			}
			readingMoved := before.can(member.ID, analysis.Reading, channel) != after.can(member.ID, analysis.Reading, channel)
			if !slices.ContainsFunc(changes, func(c analysis.ChannelChange) bool {
				speaksFor := c.Side == side || c.Side == analysis.Writing && side == analysis.WritingInThreads || c.Denied && c.Side == analysis.Reading && readingMoved
				return speaksFor && c.Gain == gain && slices.Contains(c.Channels, channel) && s.covers(c, member)
			}) {
				fail("unreported: %s, side %d, gain %t, in %s", s.describe(member.ID), side, gain, s.describeChannel(channel))
			}
		}
	}
}

// claimedFor returns the members who are just what a change names.
func (s *randomServer) claimedFor(change analysis.ChannelChange) (members []ID) {
	for _, who := range change.Who {
		if len(change.With) == 0 && who.Subject.ID != 0 {
			members = append(members, s.standFor(who.Subject))
		}
		for _, with := range change.With {
			if !change.Denied {
				members = append(members, s.standFor(who.Subject, with.Subject))
			}
		}
	}
	return members
}

func (s *randomServer) claimHolds(change analysis.ChannelChange, channel ID, now access) error {
	claimed := s.claimedFor(change)
	excepted := func(id ID) bool {
		return slices.ContainsFunc(change.Except, func(a analysis.Audience) bool { return s.standFor(a.Subject) == id })
	}
	for _, role := range s.roles { // "anyone of rank 2"
		probe := s.standFor(permissions.RoleSubject(role))
		if slices.Contains(change.Who, analysis.Audience{Rank: s.Policy().Rank(s.member(probe), s.Clock.Now())}) && !excepted(probe) {
			claimed = append(claimed, probe)
		}
	}
	for _, id := range s.everybody() {
		can := now.can(id, change.Side, channel)
		if slices.Contains(claimed, id) && can != change.Gain || excepted(id) && can == change.Gain {
			return fmt.Errorf("%s, side %d, can: %t, in %s", s.describe(id), change.Side, can, s.describeChannel(channel))
		}
	}
	for _, with := range change.With {
		if o := overwritesOf(s.Discord, channel)[with.Subject.ID]; change.Denied && o.Deny&sideBits[change.Side] == 0 {
			return fmt.Errorf("role %s has no such deny in %s", with.Subject.ID, s.describeChannel(channel))
		}
	}
	return nil
}

func (s *randomServer) covers(change analysis.ChannelChange, m permissions.Member) bool {
	is := func(a analysis.Audience) bool {
		return a.Subject.ID == m.ID || a.Subject.ID == s.Guild || slices.Contains(m.Roles, a.Subject.ID)
	}
	exceptedByName := slices.ContainsFunc(change.Except, func(a analysis.Audience) bool { return a.Subject.ID == m.ID })
	return slices.ContainsFunc(change.Who, is) && (len(change.With) == 0 || slices.ContainsFunc(change.With, is)) && !exceptedByName
}

// checkForecast is rule 1 for what was to happen once temporary rules had ended.
func (s *randomServer) checkForecast(forecast []analysis.ChannelChange) {
	now := s.access()
	for _, change := range forecast {
		for _, channel := range change.Channels {
			if err := s.claimHolds(change, channel, now); err != nil && !s.refusing[channel] {
				s.T.Fatalf("a false forecast: %v", err)
			}
		}
	}
}

// checkOverwrites is rules 3 to 5.
func (s *randomServer) checkOverwrites() {
	for _, channel := range s.channels {
		live, own := overwritesOf(s.Discord, channel), overwritesOf(s.Discord, s.twins[channel])
		writable := func(id ID) bool { return !(live[id].Allow | live[id].Deny).Has(standin.ManageRoles) }
		for _, id := range s.subjects() {
			if (live[id].Allow^own[id].Allow|live[id].Deny^own[id].Deny)&^governed != 0 {
				s.T.Fatalf("another permission of %s changed in %s", id, s.describeChannel(channel))
			}
			if !live[id].Deny.Has(own[id].Deny) && !s.refusing[channel] {
				s.T.Fatalf("a deny on %s was lifted in %s", id, s.describeChannel(channel))
			}
			suspended := s.Policy().Rule(permissions.Suspension{Member: id, Channel: channel}.Key()) != nil
			if (suspended || id == s.Guild && s.locked[channel]) && writable(id) && !live[id].Deny.Has(writing) {
				s.T.Fatalf("%s can write in %s", id, s.describeChannel(channel))
			}
		}
	}
}

// checkAuthority is rules 6 to 8, for an edit that the delegate has made.
func (s *randomServer) checkAuthority(o permissions.Outcome, before, after access) {
	now, ban := s.Clock.Now(), s.Parts.Catalog.Commands("moderation.ban")[0]
	for key := range after {
		member, channel := s.member(key[0]), key[1]
		for side := range sideBits {
			had, has := before.can(member.ID, side, channel), after.can(member.ID, side, channel)
			if has && !had && !before.can(s.delegate.ID, analysis.Reading, channel) {
				s.T.Fatalf("%s was let into %s, which the delegate cannot read", s.describe(member.ID), s.describeChannel(channel))
			}
			// A deny that an admin set on one of their roles may come to hold again.
			denied := slices.ContainsFunc(member.Roles, func(role ID) bool { return overwritesOf(s.Discord, channel)[role].Deny&sideBits[side] != 0 })
			if had && !has && !denied && o.Before.Rank(member, now) >= adminRank {
				s.T.Fatalf("%s was shut out of %s, side %d", s.describe(member.ID), s.describeChannel(channel), side)
			}
		}
		request := permissions.Request{Command: ban, Member: member, Place: permissions.Place{Channel: channel, Category: s.category}}
		if o.After.Decide(request, now).Allowed && !o.Before.Decide(request, now).Allowed {
			s.T.Fatalf("%s gained /ban, which the delegate lacks", s.describe(member.ID))
		}
	}
	for _, change := range o.Changes {
		if p, added := change.After.(permissions.Participant); added && o.Before.Rank(s.member(s.standFor(p.Subject)), now) >= adminRank {
			s.T.Fatalf("the delegate made %+v a participant", p.Subject)
		}
	}
}

// checkOnlyTightened is for a new mode. Like a lock it opens nothing, unless an allow that
// it needs beats a deny on another role, which the effect then says.
func (s *randomServer) checkOnlyTightened(channel ID, effect []analysis.ChannelChange, before, after access) {
	if slices.ContainsFunc(effect, func(c analysis.ChannelChange) bool { return c.Gain && c.Denied }) {
		return
	}
	for _, member := range s.everybody() {
		for side := range sideBits {
			if after.can(member, side, channel) && !before.can(member, side, channel) {
				s.T.Fatalf("%s gained side %d by a mode in %s", s.describe(member), side, s.describeChannel(channel))
			}
		}
	}
}

// checkProtections is rules 9 and 10.
func (s *randomServer) checkProtections() {
	id, policy := s.pick(s.named), s.Policy()
	if analysis.PermanentRank(policy, s.member(id)) >= 3 {
		s.moderator.Run("warn", bottest.Args{"user": id, "reason": "spam"}).Denied(permissions.CodeTarget)
	}
	warning, err := s.Parts.Sanctions.Warn(s.T.Context(), s.Owner().Acting(), moderation.Request{User: s.delegate.ID, Reason: "spam"})
	if err != nil {
		s.T.Fatal(err)
	}
	s.delegate.Run("cases edit", bottest.Args{"number": warning.Case.Number, "reason": "nothing"}).Denied(permissions.CodeAuthority).Says("about themselves")
}

// checkLeftAsFound is rules 2 and 3 once every layer is gone. Where Discord has refused,
// a looser change by hand may have been lost, but no channel is more open.
func (s *randomServer) checkLeftAsFound() {
	for key, has := range s.access() {
		member, channel := key[0], key[1]
		want := s.Discord.Permissions(member, s.twins[channel])
		if !want.Has(has) || has != want && !s.refusing[channel] {
			s.T.Fatalf("%s has %#x, want %#x, in %s", s.describe(member), has, want, s.describeChannel(channel))
		}
	}
}

func (s *randomServer) nameOf(id ID) string {
	if user, ok := s.Discord.User(id); ok {
		return user.Name
	}
	role, _ := s.Parts.Guilds.Guild(s.Guild).Role(id)
	return role.Name
}

func (s *randomServer) describe(member ID) string {
	return fmt.Sprint(s.nameOf(member), phrase.Each(s.member(member).Roles, s.nameOf))
}

func (s *randomServer) describeChannel(channel ID) string {
	list := func(channel ID) []string {
		return phrase.Each(s.Discord.Channel(channel).Overwrites, func(o standin.Overwrite) string {
			return fmt.Sprintf("%s +%x -%x", s.nameOf(o.ID), o.Allow, o.Deny)
		})
	}
	return fmt.Sprintf("#%s\nnow: %q\nown: %q", s.Discord.Channel(channel).Name, list(channel), list(s.twins[channel]))
}
