package permissions_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

func TestEveryKindOfRuleSurvivesARestart(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		if fresh := f.policy(); !slices.Equal(Rules[Rule](fresh), DefaultRanks()) || fresh.Version() != 0 {
			t.Errorf("a new server has %+v at version %d", Rules[Rule](fresh), fresh.Version())
		}
		const largest = 1<<63 - 1
		e := byOwner(put(
			RankName{Rank: 10, Name: strings.Repeat("🦊", 100), Description: `'; DROP TABLE rules; -- ? @name "\`},
			RankName{Rank: 1, Name: "Moderator"}, RankName{Rank: 3, Name: "Trusted"},
			roleRank(largest, 10), ownRank(ann, 2, never), ownRank(ann, 5, inADay.Add(time.Millisecond).Local()),
			needs(ban.Name, bots, 0), allow(everyone, Everything, 0), below(4, until(inAnHour, deny(everyone, Everything, 0))),
			Override{Subject: MemberSubject(bob), Pattern: "channel", Effect: Allow, Reason: "two\nlines"},
			Suspension{Member: bob, Channel: lobby, Expires: inADay, Case: 12},
			ChannelRule{Channel: desk, Read: 2, Write: 3}, Participant{desk, RoleSubject(helpers)},
			LogChannel{Channel: desk}, Subscription{Expires: inADay},
		))
		e.Editor.Standing = BotOwner
		outcome := f.apply(e)

		restarted := open(t, url)
		policy := restarted.policy()
		if diff := Diff(outcome.After, policy); diff != nil || policy.Version() != 1 || len(outcome.Changes) != 15 {
			t.Errorf("version %d after %d changes differs by %+v", policy.Version(), len(outcome.Changes), diff)
		}
		if got := policy.Stamp(LogChannel{}.Key()); got != (Stamp{By: owner.ID, At: start}) {
			t.Errorf("the stamp is %+v", got)
		}
		if entries, _ := restarted.audit(AuditQuery{}); len(entries) != 1 || !slices.Equal(entries[0].Changes, outcome.Changes) {
			t.Errorf("the audit log holds %+v\nwant %+v", entries, outcome.Changes)
		}
	})
}

func TestTheVeryNextCheckSeesEditsAndExpiry(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f, mod := open(t, url), Member{ID: bob, Roles: []ID{mods}}
		wantDecision(t, f.decide(mod, casesView), StepUnconfigured, CodeUnconfigured, nil)
		f.apply(byOwner(put(roleRank(mods, 3), needs("moderation", 0, 2))))
		wantDecision(t, f.decide(mod, casesView), StepRequirement, "", needs("moderation", 0, 2))
		f.apply(byOwner(put(needs("moderation", 0, 4))))
		wantDecision(t, f.decide(mod, casesView), StepRequirement, CodeRank, needs("moderation", 0, 4))

		f.apply(byOwner(put(needs("moderation", 0, 3), ownRank(bob, 3, inAnHour))))
		f.apply(byOwner(remove(roleRank(mods, 3))))
		wantDecision(t, f.decide(mod, casesView), StepRequirement, "", needs("moderation", 0, 3))
		f.clock.Advance(time.Hour)
		wantDecision(t, f.decide(mod, casesView), StepRequirement, CodeRank, needs("moderation", 0, 3))
	})
}

func TestWhatIsNotAppliedLeavesNoTrace(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		before := f.apply(byOwner(put(staffRules()...))).After
		fine := staff.edit(ann, put(roleRank(mods, 4)))

		_, err := f.Apply(t.Context(), staff.edit(ann, put(roleRank(mods, 4), ownRank(ann, 7, never))))
		wantRefusal(t, err, CodeAuthority, "below your own")
		if preview, err := f.Preview(t.Context(), fine); err != nil || len(preview.Changes) != 1 {
			t.Errorf("the preview has %+v, %v", preview.Changes, err)
		}
		if same := f.apply(byOwner(put(roleRank(mods, 3)))); same.Number != 0 {
			t.Errorf("an edit without changes got number %d", same.Number)
		}
		vetoed, veto := fine, errors.New("veto")
		vetoed.Accept = func(Outcome) error { return veto }
		if _, err := f.Apply(t.Context(), vetoed); !errors.Is(err, veto) {
			t.Errorf("got %v, want the veto", err)
		}
		unrecordable := fine
		unrecordable.Action = "" // fails at the audit entry, after the rules are written
		if _, err := f.Apply(t.Context(), unrecordable); err == nil {
			t.Error("an edit was made without its audit entry")
		}

		f.Forget(guild)
		if _, total := f.audit(AuditQuery{}); total != 1 || Diff(before, f.policy()) != nil {
			t.Errorf("%d audit entries, and the policy differs by %+v", total, Diff(before, f.policy()))
		}
	})
}

// meddling runs a function whenever a member's roles are looked up.
type meddling struct {
	server
	meddle func()
}

func (m meddling) Roles(ctx context.Context, id ID) ([]ID, error) {
	m.meddle()
	return m.server.Roles(ctx, id)
}

func TestAuthorityIsJudgedUnderTheLock(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f, other := open(t, url), open(t, url)
		f.apply(byOwner(put(staffRules()...)))
		f.policy()

		// The demotion could not commit if the look-up held the lock.
		e := staff.edit(ann, put(ownRank(bob, 4, never)))
		e.Server = meddling{staff, func() { other.apply(byOwner(put(roleRank(admins, 2)))) }}
		_, err := f.Apply(t.Context(), e)
		wantRefusal(t, err, CodeAuthority, "yours is 2")
	})
}

func TestSimultaneousEditsLoseNothing(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		const editors, each = 4, 10
		stores := []fixture{open(t, url), open(t, url)}
		// race has each editor add to a tally that is read within the edit.
		race := func(edit func(editor int, p plan) Edit) {
			var wg sync.WaitGroup
			for editor := range editors {
				wg.Go(func() {
					for range each {
						_, err := stores[editor%2].Apply(t.Context(), edit(editor, func(d *Draft) error {
							return d.Put(deny(RoleSubject(ID(1000+len(Rules[Override](d.Base())))), ping.Name, 0))
						}))
						if err != nil {
							t.Error(err)
						}
					}
				})
			}
			wg.Wait()
		}
		race(func(_ int, p plan) Edit { return byOwner(p) }) // on a server that has no row yet
		stores[0].apply(byOwner(put(staffRules()...)))
		race(func(editor int, p plan) Edit { return staff.edit([]ID{ann, cat}[editor/2], p) })

		f := open(t, url)
		entries, _ := f.audit(AuditQuery{})
		const want = 2 * editors * each
		if got := len(Rules[Override](f.policy())); got != want || len(entries) != want+1 || entries[0].Number != want+1 {
			t.Errorf("%d rules and %d audit entries, want %d and one more", got, len(entries), want)
		}
	})
}

func TestAnUnreadableRowFailsClosed(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		f.apply(byOwner(put(needs("moderation", 0, 0), deny(everyone, ban.Name, 0))))
		rewrite := func(pattern Pattern) {
			check(t, f.db.Read(t.Context()).Model(&models.Rule{}).Where("kind = 'override'").Update("pattern", pattern).Error)
		}
		rewrite("Moderation Ban")

		got, err := f.Check(t.Context(), guild, Request{Command: ban})
		wantDecision(t, got, StepSuspension, CodeUnavailable, nil)
		if _, blamed := errors.AsType[*Refusal](err); err == nil || blamed {
			t.Errorf("got %#v, want an error that is no refusal", err)
		}
		got, _ = f.Check(t.Context(), guild, Request{Command: ban, Member: owner})
		wantDecision(t, got, StepServerOwner, "", nil)
		if _, err := f.Apply(t.Context(), byOwner(put(roleRank(mods, 1)))); err == nil {
			t.Error("an edit went ahead on half a policy")
		}

		rewrite(ban.Name)
		wantDecision(t, f.decide(Member{}, ban), StepOverride, CodeOverride, deny(everyone, ban.Name, 0))
	})
}

func TestAuditPagesAndFilters(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		elsewhere := byOwner(put(roleRank(mods, 1)))
		elsewhere.Guild = 999
		f.apply(elsewhere)
		f.apply(byOwner(put(staffRules()...)))
		var last Outcome
		for i, editor := range []ID{ann, cat, ann, ann} {
			last = f.apply(staff.edit(editor, put(ownRank(bob, Rank(i), never))))
		}
		f.clock.Advance(time.Hour)
		f.apply(staff.edit(cat, revert(last.Entry)))

		for query, want := range map[AuditQuery]string{
			{}:                             "[6 5 4 3 2 1] of 6",
			{Limit: 2}:                     "[6 5] of 6",
			{Limit: 4, Offset: 4}:          "[2 1] of 6",
			{Offset: 5}:                    "[1] of 6",
			{Limit: 2, Offset: 60}:         "[] of 6",
			{By: ann}:                      "[5 4 2] of 3",
			{By: ann, Limit: 1, Offset: 1}: "[4] of 3",
			{Number: 3}:                    "[3] of 1",
			{Number: 3, By: ann}:           "[] of 0",
		} {
			entries, total := f.audit(query)
			var numbers []int64
			for _, entry := range entries {
				numbers = append(numbers, entry.Number)
			}
			if got := fmt.Sprint(numbers, " of ", total); got != want {
				t.Errorf("%+v gives %s, want %s", query, got, want)
			}
		}
		entries, _ := f.audit(AuditQuery{Limit: 1})
		changes := []Change{{Before: ownRank(bob, 3, never), After: ownRank(bob, 2, never)}}
		if e := entries[0]; e.Stamp != (Stamp{By: cat, At: inAnHour}) || e.Action != "test" || e.Undoes != 5 || !slices.Equal(e.Changes, changes) {
			t.Errorf("the undo is recorded as %+v", e)
		}
	})
}

func TestALargeImportAndItsUndo(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f, rules := open(t, url), DefaultRanks()
		for id := range ID(1200) { // several batches
			rules = append(rules, allow(MemberSubject(1000+id), ban.Name, 0))
		}
		imported := f.apply(byOwner(replace(rules...)))
		if got := len(Rules[Rule](f.policy())); got != len(rules) {
			t.Errorf("%d rules are stored, want %d", got, len(rules))
		}
		f.apply(byOwner(revert(imported.Entry)))
		if diff := Diff(imported.Before, f.policy()); diff != nil {
			t.Errorf("the undo left %d differences", len(diff))
		}
	})
}
