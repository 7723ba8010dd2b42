package permissions_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

func TestEditsThatNobodyCanMake(t *testing.T) {
	me, required := MemberSubject(ann), needs(ban.Name, 0, 5)
	for name, tc := range map[string]struct {
		plan  plan
		words string
	}{
		"owner-only command":      {put(needs(status.Name, 0, 1)), "no effect"},
		"owner-only module":       {put(allow(me, "owner", 0)), "no effect"},
		"whoami":                  {put(deny(me, whoami.Name, 0)), "no effect"},
		"already over":            {put(until(start, allow(me, ban.Name, 0))), "no effect"},
		"over as Unix time began": {put(until(time.Unix(0, 0), allow(me, ban.Name, 0))), "no effect"},
		"unknown command":         {put(needs("moderation.bann", 0, 1)), `Did you mean "ban"?`},
		"requirement for *":       {put(needs(Everything, 0, 1)), "overrides only"},
		"rank too high":           {put(needs(ban.Name, 0, 11)), "0 to 10"},
		"rank negative":           {put(roleRank(mods, -1)), "0 to 10"},
		"rank undefined":          {put(roleRank(mods, 9)), "no rank 9 to assign"},
		"role rank that expires":  {put(Assignment{Subject: everyone, Rank: 1, Expires: inADay}), "not a role's"},
		"no subject":              {put(allow(Subject{}, ban.Name, 0)), "names no"},
		"no effect given":         {put(Override{Subject: me, Pattern: ban.Name}), "allow or deny"},
		"limited allow":           {put(below(3, allow(me, ban.Name, 0))), "Only a deny"},
		"write below read":        {put(ChannelRule{Channel: lobby, Read: 3, Write: 2}), "at least the read rank"},
		"participant of nothing":  {put(Participant{lobby, me}), "needs a rule"},
		"blank name":              {put(RankName{Rank: 8, Name: " "}), "needs a name"},
		"numeric name":            {put(RankName{Rank: 8, Name: "3"}), "cannot be named"},
		"name none":               {put(RankName{Rank: 8, Name: "None"}), "cannot be named"},
		"name taken":              {put(RankName{Rank: 8, Name: "junior  MODERATOR"}), "both be named"},
		"name too long":           {put(RankName{Rank: 8, Name: strings.Repeat("é", 101)}), "100 characters"},
		"name with NUL":           {put(RankName{Rank: 8, Name: "a\x00"}), "cannot be shown"},
		"deleting rank 0":         {remove(RankName{}), "has to stay"},
		"empty import":            {replace(), "has to stay"},
		"imported suspension":     {replace(Suspension{Member: ann}), "cannot hold"},
		"pointer to a rule":       {put(&required), "not a rule"},
		"nil":                     {put(nil), "not a rule"},
		"imported nil":            {replace(nil), "not a rule"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := try(policyOf(t), start, byOwner(tc.plan))
			wantRefusal(t, err, "", tc.words)
		})
	}
}

func TestNewPolicyRefusesWhatItCouldNotEnforce(t *testing.T) {
	denied := deny(everyone, ban.Name, 0)
	for words, rules := range map[string][]Rule{
		"same thing": {denied, allow(everyone, ban.Name, 0)},
		"lowercase":  {needs("Ban", 0, 1)},
		"not a rule": {&denied},
	} {
		_, err := NewPolicy(guild, rules...)
		wantRefusal(t, err, "", words)
	}
}

func TestRuleLimit(t *testing.T) {
	const limit = 10_000
	rules := DefaultRanks()
	for id := ID(1000); len(rules) < limit-1; id++ {
		rules = append(rules, allow(MemberSubject(id), ban.Name, 0))
	}
	almost, err := NewPolicy(guild, rules...)
	check(t, err)
	full, err := try(almost, start, byOwner(put(roleRank(mods, 3))))
	check(t, err)

	_, err = try(full.After, start, byOwner(put(roleRank(admins, 5))))
	wantRefusal(t, err, "", "can have 10000 rules")
	_, err = try(full.After, start, byOwner(put(roleRank(mods, 4), Suspension{Member: ann})))
	check(t, err)
}

func TestWhatAnEditTakesAlong(t *testing.T) {
	var (
		closed    = ChannelRule{Channel: lobby, Write: 3}
		guest     = Participant{lobby, MemberSubject(ann)}
		dangling  = needs("music.play", 999, 2)
		required  = needs(ban.Name, 0, 3)
		moderator = DefaultRanks()[3]
		held      = []Rule{roleRank(mods, 3), ownRank(bob, 3, inADay)}
		policy    = policyOf(t, held[0], held[1], closed, guest, dangling, required, Suspension{Member: cat}, Subscription{})
	)
	for name, tc := range map[string]struct {
		plan plan
		gone []Rule
	}{
		"a rank, its assignments but no requirement": {remove(moderator), []Rule{moderator, held[0], held[1]}},
		"a channel rule, its participants":           {remove(closed), []Rule{closed, guest}},
		"a dangling rule, nothing":                   {remove(dangling), []Rule{dangling}},
		"an import, no suspension or subscription": {
			replace(append(DefaultRanks(), dangling, ownRank(ann, 1, start), ownRank(dan, 1, start.Add(time.Millisecond)))...),
			[]Rule{held[0], held[1], closed, guest, required},
		},
	} {
		t.Run(name, func(t *testing.T) {
			outcome, err := try(policy, start, byOwner(tc.plan))
			check(t, err)
			other := func(c Change) bool { return c.After != nil || !slices.Contains(tc.gone, c.Before) }
			if len(outcome.Changes) != len(tc.gone) || slices.ContainsFunc(outcome.Changes, other) {
				t.Errorf("changes are %+v, want the removal of %+v", outcome.Changes, tc.gone)
			}
		})
	}
}

func TestUndo(t *testing.T) {
	edit := func(t *testing.T, policy *Policy, now time.Time, p plan) Outcome {
		t.Helper()
		outcome, err := try(policy, now, byOwner(p))
		check(t, err)
		return outcome
	}
	t.Run("is refused once its items have changed", func(t *testing.T) {
		first := edit(t, policyOf(t), start, put(roleRank(mods, 3)))
		for _, p := range []plan{put(roleRank(mods, 4)), remove(roleRank(mods, 3)), revert(first.Entry)} {
			_, err := try(edit(t, first.After, start, p).After, start, byOwner(revert(first.Entry)))
			wantRefusal(t, err, "", "changed since")
		}
	})
	t.Run("leaves other edits alone", func(t *testing.T) {
		first := edit(t, policyOf(t), start, put(roleRank(mods, 3)))
		undo := edit(t, edit(t, first.After, start, put(roleRank(admins, 5))).After, start, revert(first.Entry))
		if diff := Diff(policyOf(t, roleRank(admins, 5)), undo.After); diff != nil || undo.Undoes != first.Number {
			t.Errorf("undoes %d and leaves %+v", undo.Undoes, diff)
		}
	})
	t.Run("does not revive what has expired", func(t *testing.T) {
		lent := ownRank(ann, 5, inAnHour)
		removal := edit(t, policyOf(t, lent), start, remove(lent))
		if undo := edit(t, removal.After, inADay, revert(removal.Entry)); undo.Changes != nil {
			t.Errorf("changes are %+v", undo.Changes)
		}
	})
	t.Run("does not lift a suspension", func(t *testing.T) {
		suspension := edit(t, policyOf(t), start, put(Suspension{Member: ann}))
		_, err := try(suspension.After, start, byOwner(revert(suspension.Entry)))
		wantRefusal(t, err, "", "cannot be undone")
	})
}
