package permissions_test

import (
	"cmp"
	"slices"
	"testing"
	"time"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// wantDecision compares all of a decision but the rank. An empty code allows.
func wantDecision(t *testing.T, got Decision, step Step, code Code, rule Rule) {
	t.Helper()
	if want := (Decision{Allowed: code == "", Code: code, Step: step, Rule: rule, Rank: got.Rank}); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestDecisionTable(t *testing.T) {
	var (
		suspended = Suspension{Member: ann}
		muted     = Suspension{Member: ann, Channel: lobby, Expires: inAnHour}
		closed    = ChannelRule{Channel: lobby, Write: 4}
		denied    = deny(MemberSubject(ann), Everything, 0)
		allowed   = allow(MemberSubject(ann), Everything, 0)
		lapsed    = Subscription{Expires: start}
		three     = needs("moderation", 0, 3)
		four      = needs("moderation", 0, 4)
		hostile   = []Rule{suspended, closed, denied, four} // each refuses, if its step is reached
	)
	for _, tc := range []struct {
		name     string
		rules    []Rule
		standing Standing
		request  Request // by ann, of rank 3, in lobby; for /ban unless it says otherwise
		step     Step
		code     Code
		rule     Rule
	}{
		{"bot owner runs owner-only", hostile, BotOwner, Request{Command: status, Maintenance: true}, 1, "", nil},
		{"bot owner runs owner-only in a DM", nil, BotOwner, Request{Command: status, DM: true}, 1, "", nil},
		{"sysadmin cannot run owner-only", nil, Sysadmin, Request{Command: status}, 1, "owner-only", nil},
		{"server owner cannot run owner-only", nil, ServerOwner, Request{Command: status}, 1, "owner-only", nil},
		{"a DM does not open owner-only", nil, Ordinary, Request{Command: status, DM: true}, 1, "owner-only", nil},
		{"* does not cover owner-only", []Rule{allowed}, Ordinary, Request{Command: status}, 1, "owner-only", nil},
		{"server command in a DM", nil, Ordinary, Request{DM: true, Maintenance: true}, 2, "guild-only", nil},
		{"guild-only binds bot owners", nil, BotOwner, Request{DM: true}, 2, "guild-only", nil},
		{"bot owner bypasses", hostile, BotOwner, Request{Maintenance: true, NeedsSubscription: true}, 3, "", nil},
		{"sysadmin bypasses", hostile, Sysadmin, Request{Maintenance: true, NeedsSubscription: true}, 3, "", nil},
		{"maintenance binds the server owner", nil, ServerOwner, Request{Maintenance: true}, 4, "maintenance", nil},
		{"maintenance binds whoami in a DM", nil, Ordinary, Request{Command: whoami, DM: true, Maintenance: true}, 4, "maintenance", nil},
		{"a DM has no rules", hostile, Ordinary, Request{Command: ping, DM: true, NeedsSubscription: true}, 5, "", nil},
		{"whoami ignores the rules", hostile, Ordinary, Request{Command: whoami, NeedsSubscription: true}, 5, "", nil},
		{"no subscription binds the server owner", nil, ServerOwner, Request{NeedsSubscription: true}, 6, "subscription", nil},
		{"subscription has ended", []Rule{lapsed}, Ordinary, Request{NeedsSubscription: true}, 6, "subscription", lapsed},
		{"subscription runs", []Rule{Subscription{Expires: inAnHour}, three}, Ordinary, Request{NeedsSubscription: true}, 11, "", three},
		{"server owner cannot be locked out", hostile, ServerOwner, Request{Command: roles}, 7, "", nil},
		{"suspended server-wide", hostile, Ordinary, Request{}, 8, "suspended", suspended},
		{"suspension beats an allow", []Rule{muted, allowed}, Ordinary, Request{Command: ping}, 8, "suspended", muted},
		{"suspended elsewhere", []Rule{Suspension{Member: ann, Channel: bots}, three}, Ordinary, Request{}, 11, "", three},
		{"suspension has ended", []Rule{Suspension{Member: ann, Expires: start}, three}, Ordinary, Request{}, 11, "", three},
		{"an ended suspension hides no other", []Rule{Suspension{Member: ann, Expires: start}, muted}, Ordinary, Request{}, 8, "suspended", muted},
		{"write rank beats an allow", []Rule{closed, allowed}, Ordinary, Request{}, 9, "channel", closed},
		{"at the write rank", []Rule{ChannelRule{Channel: lobby, Write: 3}, three}, Ordinary, Request{}, 11, "", three},
		{"member participates", []Rule{closed, Participant{lobby, MemberSubject(ann)}, three}, Ordinary, Request{}, 11, "", three},
		{"role participates", []Rule{closed, Participant{lobby, RoleSubject(mods)}, three}, Ordinary, Request{}, 11, "", three},
		{"everyone participates", []Rule{closed, Participant{lobby, everyone}, three}, Ordinary, Request{}, 11, "", three},
		{"participant elsewhere", []Rule{closed, Participant{bots, MemberSubject(ann)}}, Ordinary, Request{}, 9, "channel", closed},
		{"allow beats a requirement", []Rule{allowed, four}, Ordinary, Request{}, 10, "", allowed},
		{"deny beats a requirement", []Rule{denied, three}, Ordinary, Request{}, 10, "override", denied},
		{"at the required rank", []Rule{three}, Ordinary, Request{}, 11, "", three},
		{"below the required rank", []Rule{four}, Ordinary, Request{}, 11, "rank", four},
		{"requirement binds an open command", []Rule{needs("general", 0, 4)}, Ordinary, Request{Command: ping}, 11, "rank", needs("general", 0, 4)},
		{"pattern ends at a dot", []Rule{needs("moderation.ba", 0, 0)}, Ordinary, Request{}, 12, "unconfigured", nil},
		{"unconfigured", nil, Ordinary, Request{}, 12, "unconfigured", nil},
		{"unconfigured but open", nil, Ordinary, Request{Command: ping}, 12, "", nil},
	} {
		t.Run(tc.name, func(t *testing.T) {
			r := tc.request
			r.Command, r.Member, r.Place = cmp.Or(r.Command, ban), Member{ID: ann, Roles: []ID{mods}, Standing: tc.standing}, inLobby
			policy := policyOf(t, append([]Rule{roleRank(mods, 3)}, tc.rules...)...)
			wantDecision(t, policy.Decide(r, start), tc.step, tc.code, tc.rule)
		})
	}
}

func TestDecideWithoutAPolicy(t *testing.T) {
	for name, tc := range map[string]struct {
		request Request
		step    Step
		code    Code
	}{
		"owner-only":           {Request{Command: status}, 1, "owner-only"},
		"guild-only":           {Request{Command: ban, DM: true}, 2, "guild-only"},
		"sysadmin":             {Request{Command: ban, Member: Member{Standing: Sysadmin}}, 3, ""},
		"maintenance":          {Request{Command: ban, Maintenance: true}, 4, "maintenance"},
		"whoami":               {Request{Command: whoami}, 5, ""},
		"unknown subscription": {Request{Command: ban, Member: owner, NeedsSubscription: true}, 6, "unavailable"},
		"server owner":         {Request{Command: ban, Member: owner}, 7, ""},
		"even an open command": {Request{Command: ping}, 8, "unavailable"},
	} {
		t.Run(name, func(t *testing.T) {
			wantDecision(t, (*Policy)(nil).Decide(tc.request, start), tc.step, tc.code, nil)
		})
	}
}

func TestConflictsAndTiers(t *testing.T) {
	me, helper, mod := MemberSubject(ann), RoleSubject(helpers), RoleSubject(mods)
	// Ann, of rank 3, types /ban in bots. The first rule of each row decides.
	for name, tc := range map[string]struct {
		code  Code
		rules []Rule
	}{
		"narrower pattern loosens":        {"", []Rule{needs(ban.Name, 0, 1), needs("moderation", 0, 5)}},
		"narrower pattern tightens":       {"rank", []Rule{needs(ban.Name, 0, 5), needs("moderation", 0, 1)}},
		"category beats server":           {"", []Rule{needs(ban.Name, public, 1), needs(ban.Name, 0, 5)}},
		"channel beats category":          {"", []Rule{needs(ban.Name, bots, 1), needs(ban.Name, public, 5)}},
		"narrower in both":                {"", []Rule{needs(ban.Name, bots, 1), needs("moderation", 0, 5)}},
		"opening a module here keeps ban": {"rank", []Rule{needs(ban.Name, 0, 5), needs("moderation", bots, 0)}},
		"closing a module here takes ban": {"rank", []Rule{needs("moderation", bots, 5), needs(ban.Name, 0, 0)}},
		"strictest of those left only":    {"", []Rule{needs(ban.Name, public, 2), needs("moderation", bots, 1), needs("moderation", public, 7), needs(ban.Name, 0, 7)}},
		"other scopes do not match":       {"rank", []Rule{needs("moderation", 0, 5), needs(ban.Name, lobby, 0)}},
		"narrower allow":                  {"", []Rule{allow(me, ban.Name, 0), deny(me, Everything, 0)}},
		"allow in a narrower scope":       {"", []Rule{allow(me, ban.Name, bots), deny(me, ban.Name, public)}},
		"deny of a narrower pattern":      {"override", []Rule{deny(me, ban.Name, 0), allow(me, "moderation", bots)}},
		"deny in a narrower scope":        {"override", []Rule{deny(me, Everything, bots), allow(me, ban.Name, 0)}},
		"two roles disagree":              {"override", []Rule{deny(mod, ban.Name, 0), allow(helper, ban.Name, 0)}},
		"one role sets another aside":     {"", []Rule{allow(mod, ban.Name, 0), deny(helper, "moderation", 0)}},
		"member before roles":             {"", []Rule{allow(me, Everything, 0), deny(mod, ban.Name, bots)}},
		"roles before everyone":           {"", []Rule{allow(mod, Everything, 0), deny(everyone, ban.Name, bots)}},
		"everyone before requirements":    {"override", []Rule{deny(everyone, Everything, 0), needs(ban.Name, bots, 0)}},
		"a tier without a match passes":   {"", []Rule{allow(everyone, ban.Name, 0), deny(me, warn.Name, 0), deny(mod, ban.Name, lobby), deny(RoleSubject(admins), ban.Name, 0)}},
		"a role is not a member":          {"rank", []Rule{needs(ban.Name, 0, 5), allow(RoleSubject(ann), ban.Name, 0), allow(MemberSubject(mods), ban.Name, 0)}},
		"limited deny binds juniors":      {"override", []Rule{below(4, deny(everyone, ban.Name, 0)), needs(ban.Name, 0, 0)}},
		"limited deny spares peers":       {"", []Rule{needs(ban.Name, 0, 0), below(3, deny(everyone, ban.Name, 0))}},
		"a spared peer keeps the allow":   {"", []Rule{allow(mod, ban.Name, 0), below(3, until(inADay, deny(mod, ban.Name, 0)))}},
		"expired rule sets nothing aside": {"override", []Rule{deny(me, Everything, 0), until(start, allow(me, ban.Name, bots))}},
	} {
		t.Run(name, func(t *testing.T) {
			step := StepRequirement
			if _, ok := tc.rules[0].(Override); ok {
				step = StepOverride
			}
			policy := policyOf(t, slices.Concat(tc.rules, []Rule{roleRank(mods, 3)})...)
			got := policy.Decide(Request{Command: ban, Member: Member{ID: ann, Roles: []ID{helpers, mods}}, Place: inBots}, start)
			wantDecision(t, got, step, tc.code, tc.rules[0])
		})
	}
}

func TestAnExpiringOverrideLiesOverAPermanentOne(t *testing.T) {
	yes, no := allow(MemberSubject(ann), ban.Name, 0), deny(MemberSubject(ann), ban.Name, 0)
	request, justBefore := Request{Command: ban, Member: Member{ID: ann}}, inAnHour.Add(-time.Nanosecond)

	lent := policyOf(t, no, until(inAnHour, yes))
	wantDecision(t, lent.Decide(request, justBefore), StepOverride, "", until(inAnHour, yes))
	wantDecision(t, lent.Decide(request, inAnHour), StepOverride, CodeOverride, no)

	paused := policyOf(t, yes, until(inAnHour, no))
	wantDecision(t, paused.Decide(request, justBefore), StepOverride, CodeOverride, until(inAnHour, no))
	wantDecision(t, paused.Decide(request, inAnHour), StepOverride, "", yes)
}

func TestRank(t *testing.T) {
	for name, tc := range map[string]struct {
		rules      []Rule
		now, later Rank
	}{
		"nothing applies":       {[]Rule{roleRank(admins, 5), ownRank(bob, 5, never)}, 0, 0},
		"everyone":              {[]Rule{roleRank(guild, 1)}, 1, 1},
		"highest role":          {[]Rule{roleRank(helpers, 4), roleRank(mods, 3), ownRank(ann, 2, never)}, 4, 4},
		"promotion":             {[]Rule{ownRank(ann, 2, never), ownRank(ann, 5, inAnHour)}, 5, 2},
		"demotion":              {[]Rule{ownRank(ann, 5, never), ownRank(ann, 1, inAnHour)}, 1, 5},
		"demotion spares roles": {[]Rule{roleRank(mods, 3), ownRank(ann, 1, inAnHour)}, 3, 3},
	} {
		policy, m := policyOf(t, tc.rules...), Member{ID: ann, Roles: []ID{helpers, mods}}
		now, later := policy.Decide(Request{Command: ban, Member: m}, start).Rank, policy.Rank(m, inAnHour)
		if now != tc.now || later != tc.later {
			t.Errorf("%s: rank %d and later %d, want %d and %d", name, now, later, tc.now, tc.later)
		}
	}
}
