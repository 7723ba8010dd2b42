package channels_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestWhatTheBotSaysAboutAccessIsWhatHappens(t *testing.T) {
	t.Parallel()
	for seed := range *accessSeeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			database := ""
			if seed == 0 {
				database = dbtest.Postgres(t)
			}
			s := newRandomServer(t, seed, database)
			for range 25 {
				s.step()
				s.Settle()
				s.checkOverwrites()
			}
			s.removeEveryLayer()
			s.checkLeftAsFound()
		})
	}
}

var accessSeeds = flag.Uint64("access-seeds", 12, "how many random servers to try")

func (s *randomServer) step() {
	forecast, channel := s.forecast, s.pick(s.channels)
	s.forecast = nil
	switch n := s.random.IntN(20); {
	case len(forecast) > 0 && s.oneIn(2), n == 0:
		s.T.Log("temporary rules end")
		s.Advance(11 * time.Hour)
		s.Settle()
		s.checkForecast(forecast)
	case n < 3:
		s.toggleLock(channel)
	case n < 4:
		s.toggleSuspension(channel, s.pick(s.named))
	case n < 7:
		s.changeByHand(channel)
	case n < 8:
		s.checkProtections()
	default:
		s.editRules(channel)
	}
}

func (s *randomServer) toggleSuspension(channel, member ID) {
	s.T.Log("suspend or unsuspend", member, "in", channel)
	if s.Policy().Rule(permissions.Suspension{Member: member, Channel: channel}.Key()) != nil {
		s.Owner().In(channel).Run("channel unsuspend", bottest.Args{"user": member}).Worked()
	} else {
		s.Owner().In(channel).Run("channel suspend", bottest.Args{"user": member, "reason": "spam"}).Worked()
	}
}

func (s *randomServer) toggleLock(channel ID) {
	s.T.Log("lock or unlock", channel)
	before, owner := s.access(), s.Owner().In(channel)
	if s.locked[channel] = !s.locked[channel]; !s.locked[channel] {
		owner.Run("unlock", nil).Worked()
		return
	}
	reply := owner.Run("lock", nil).Worked()
	for key, now := range s.access() {
		if key[1] == channel && now&governed&^before[key]&(view|sending) != 0 {
			// What a rule owes a member, but Discord has refused their role, may reach them now.
			owed := s.refusing[channel] && strings.Contains(reply.Text(), key[0].String()+"> may now")
			if !strings.Contains(reply.Text(), "beats Discord's deny") && !owed { // rule 4
				s.T.Fatalf("%s gained by a lock in %s\n%s", s.describe(key[0]), s.describeChannel(channel), reply)
			}
		}
	}
}

func (s *randomServer) randomEdit(actor app.Actor, channel ID) (rules.Edit, error) {
	subject := actor.Subject(s.pick(s.subjects()))
	switch n := s.random.IntN(16) - 4; {
	case n < -2:
		return rules.SetMode(channel, []rules.Mode{rules.Open, rules.Restricted, rules.Secret}[s.random.IntN(3)]), nil
	case n < 0:
		var expires time.Time
		level := permissions.StaffLevel(s.random.IntN(4))
		if level != permissions.NotStaff && s.oneIn(3) {
			expires = actor.Now.Add(10 * time.Hour)
		}
		return rules.Appoint(channel, []ID{s.pick(s.named)}, level, expires), nil
	case n < 3:
		read := s.rank(4)
		return rules.SetChannelRule(channel, rules.ChannelRanks{Read: rules.Some(read), Write: rules.Some(read + s.rank(2))}), nil
	case n < 4:
		return rules.SetChannelRule(channel, rules.ChannelRanks{}), nil
	case n < 5:
		return rules.AddParticipants(channel, []ID{s.pick(append(s.subjects(), s.delegate.ID))}), nil
	case n < 6:
		return rules.RemoveParticipants(channel, s.subjects()), nil
	case n < 7:
		return rules.AssignTemporarily(s.pick(s.named), s.rank(4), actor.Now.Add(10*time.Hour)), nil
	case n < 9 && len(s.saved) > 0:
		return s.Parts.Editor.Undo(s.T.Context(), actor, s.saved[s.random.IntN(len(s.saved))])
	case subject.ID == s.Guild: // who must stay unable to unlock
		return rules.Assign(subject, rules.Some(s.rank(2))), nil
	case slices.Contains(s.roles[3:], subject.ID):
		subject = permissions.RoleSubject(s.roles[0])
	}
	return rules.Assign(subject, rules.Some(s.rank(4))), nil
}

func (s *randomServer) editRules(channel ID) {
	ctx, user := s.T.Context(), s.Owner()
	if s.oneIn(2) {
		user = s.delegate
	}
	for _, id := range s.named {
		if s.Policy().Appointed(id, channel, s.Clock.Now()) == permissions.StaffOwner && s.oneIn(2) {
			user = s.As(id)
		}
	}
	actor, before := user.Acting(), s.access()
	var preview, saved rules.Result
	edit, err := s.randomEdit(actor, channel)
	if err == nil {
		preview, err = s.Parts.Editor.Preview(ctx, actor, edit)
	}
	if turnedDown(err) || err == nil && preview.Status == rules.Unchanged {
		return
	}
	if err == nil {
		saved, err = s.Parts.Editor.Confirm(ctx, actor, edit, preview.Confirmation)
	}
	if err != nil || saved.Status != rules.Saved {
		s.T.Fatalf("%+v: status %d, %v", preview.Changes, saved.Status, err)
	}
	s.T.Logf("edit by %s: %+v", actor.Name, saved.Changes)
	s.saved, s.forecast = append(s.saved, saved.Number), saved.Effect.Channels.Later
	s.Settle()

	after := s.access()
	s.checkEffect(saved, before, after)
	if len(saved.Discord.Blocked) == 0 { // Discord's first refusal of an onboarding channel cannot be foreseen
		s.checkEffect(preview, before, after)
	}
	if actor.ID == s.delegate.ID {
		s.checkAuthority(saved.Outcome, before, after)
	}
	if mode, closed := saved.Changes[0].After.(permissions.ChannelMode); closed && saved.Changes[0].Before == nil {
		s.checkOnlyTightened(mode.Channel, saved.Effect.Channels.Now, before, after)
	}
}

func turnedDown(err error) bool {
	_, refused := errors.AsType[*permissions.Refusal](err)
	_, denied := errors.AsType[*app.Denial](err)
	_, told := errors.AsType[*app.Error](err)
	return refused || denied || told
}

// changeByHand sets one permission of one overwrite, or syncs the channel with its category.
func (s *randomServer) changeByHand(channel ID) {
	s.Advance(16 * time.Minute) // or the bot would take it for a fight
	s.Settle()
	was := overwritesOf(s.Discord, channel)
	is := overwritesOf(s.Discord, s.category)
	syncing := s.oneIn(4)
	if !syncing {
		is = maps.Clone(was)
		id, bit := s.pick(s.subjects()), []standin.Permissions{view, send, standin.SendMessagesInThreads}[s.random.IntN(3)]
		is[id] = withLevel(is[id], id, bit, s.random.IntN(3))
	}
	s.T.Log("by hand in", channel, "sync:", syncing)
	if is[s.Guild] != was[s.Guild] {
		s.Discord.SetOnboarding(channel, false) // or Discord would not let anyone hide it
	}
	var twins []standin.Overwrite
	for _, id := range s.subjects() {
		twins = append(twins, s.twinAfter(channel, id, was[id], is[id]))
	}
	for _, twin := range twins {
		s.Discord.SetOverwrite(s.twins[channel], twin)
	}
	if syncing {
		s.Discord.SyncWithCategory(channel)
		return
	}
	for id, o := range is {
		if o != was[id] {
			s.Discord.SetOverwrite(channel, o)
		}
	}
}

// level is 0 for a deny, 1 for neither and 2 for an allow.
func level(o standin.Overwrite, bit standin.Permissions) int {
	switch {
	case o.Allow.Has(bit):
		return 2
	case o.Deny.Has(bit):
		return 0
	}
	return 1
}

func withLevel(o standin.Overwrite, id ID, bit standin.Permissions, level int) standin.Overwrite {
	o.ID, o.Allow, o.Deny = id, o.Allow&^bit, o.Deny&^bit
	switch level {
	case 0:
		o.Deny |= bit
	case 2:
		o.Allow |= bit
	}
	return o
}

// twinAfter applies rules 2 and 3: where a layer needs a permission, only a stricter
// change stays.
func (s *randomServer) twinAfter(channel, id ID, was, is standin.Overwrite) standin.Overwrite {
	needed := s.needed(channel, id)
	twin := overwritesOf(s.Discord, s.twins[channel])[id]
	for bit := standin.Permissions(1); bit < standin.AllPermissions; bit <<= 1 {
		switch now := level(is, bit); {
		case now == level(was, bit):
		case !needed.Has(bit):
			twin = withLevel(twin, id, bit, now)
		case now < level(was, bit):
			twin = withLevel(twin, id, bit, min(now, level(twin, bit)))
		}
	}
	twin.ID = id
	return twin
}

// needed returns the permissions of one overwrite that a channel's layers need.
func (s *randomServer) needed(channel, id ID) (bits standin.Permissions) {
	policy, everyone := s.Policy(), permissions.Member{}
	rule, _ := analysis.ChannelRule(policy, channel)
	own := overwritesOf(s.Discord, s.twins[channel])[s.Guild]
	roles := s.Discord.Roles(s.Guild)
	open := roles[slices.IndexFunc(roles, func(r standin.Role) bool { return r.ID == s.Guild })].Permissions&^own.Deny | own.Allow
	idle := func(rank permissions.Rank, granted standin.Permissions) bool {
		return rank == 0 || open.Has(granted) && (policy.Rank(everyone, s.Clock.Now()) >= rank || policy.Participates(everyone, channel))
	}
	if !idle(rule.Read, view) {
		bits |= view
	}
	if !idle(rule.Write, sending) || s.locked[channel] || policy.Rule(permissions.Suspension{Member: id, Channel: channel}.Key()) != nil {
		bits |= writing
	}
	if mode, closed := analysis.Mode(policy, channel); closed && !policy.Participates(everyone, channel) {
		bits |= writing
		if mode.Secret {
			bits |= view
		}
	}
	return bits
}

func (s *randomServer) removeEveryLayer() {
	s.Discord.SetRolePermissions(s.Guild, s.Discord.Guild(s.Guild).BotRole, standin.Administrator)
	for _, channel := range s.channels {
		s.Discord.SetOnboarding(channel, false)
		if s.locked[channel] {
			s.Owner().In(channel).Run("unlock", nil).Worked()
		}
	}
	s.edit(func(d *permissions.Draft) error {
		d.Remove(func(rule permissions.Rule) bool { return rule.Key().Scope != 0 })
		return nil
	})
	s.Settle()
	s.nothingStored()
}
