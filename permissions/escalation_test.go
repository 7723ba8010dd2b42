package permissions_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// refused reports whether an edit was turned down, and fails on any other error.
func refused(t fataler, err error) bool {
	t.Helper()
	if _, ok := errors.AsType[*Refusal](err); ok {
		return true
	}
	check(t, err)
	return false
}

func TestDelegatedEditsNeverEscalate(t *testing.T) {
	tried, made, kinds := 0, 0, map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		// There is something to gain only where the editor lacks it, and others
		// are kept from it by a rule that they could rise above.
		lacks := pick(t, "lacks", ping, ban, purge).Name
		policy, s := drawPolicy(t, 16,
			deny(MemberSubject(ann), lacks, pick(t, "scope", 0, bots)),
			below(pick[Rank](t, "below", 2, 4), deny(pick(t, "held back", RoleSubject(helpers), MemberSubject(bob), everyone), lacks, 0)),
		), drawServer(t)
		s[ann] = append(s[ann], admins)
		s[dan] = nil // a channel's owner without a rank, unless a rule gives them one
		policy = policyOf(t, staffRules(append(Rules[Rule](policy), Appointment{Channel: bots, Member: dan, As: StaffOwner})...)...)
		var history []Entry
		for i := range 30 {
			now := someTimes[i/24]
			e := s.edit(pick(t, "editor", ann, ann, ann, ann, ann, cat, dan), drawPlan(t, policy))
			switch what := pick(t, "what", "edit", "edit", "edit", "undo", "edit", "owner"); {
			case what == "undo" && history != nil:
				e.Plan = revert(history[len(history)-1-rapid.IntRange(0, len(history)-1).Draw(t, "age")])
			case what == "owner":
				e.Editor = owner
			}
			outcome, err := try(policy, now, e)
			if e.Editor.Standing == Ordinary {
				tried++
			}
			if refused(t, err) || len(outcome.Changes) == 0 {
				continue
			}
			policy, history = outcome.After, append(history, outcome.Entry)
			if e.Editor.Standing != Ordinary {
				continue
			}
			if err := whatMustFollow(outcome, e.Editor, s); err != nil {
				t.Fatalf("%v\neditor  %+v\nchanges %+v\nbefore  %+v", err, e.Editor, outcome.Changes, Rules[Rule](outcome.Before))
			}
			made++
			kinds[fmt.Sprintf("%T", outcome.Changes[0].Rule())]++
			if outcome.Undoes != 0 {
				kinds["undo"]++
			}
		}
	})
	t.Logf("delegated admins made %d of %d edits: %v", made, tried, kinds)
	if made < tried/5 {
		t.Errorf("only %d of %d edits were accepted, which proves little", made, tried)
	}
	if kinds["permissions.Appointment"] == 0 || kinds["permissions.ChannelMode"] == 0 {
		t.Errorf("no appointment or no mode was accepted: %v", kinds)
	}
	for _, kind := range []string{"undo", "permissions.RankName", "permissions.Assignment", "permissions.Requirement", "permissions.Override", "permissions.ChannelRule"} {
		if kinds[kind] < made/50 {
			t.Errorf("only %d of %d accepted edits are of kind %s", kinds[kind], made, kind)
		}
	}
}

// whatMustFollow checks an edit's effect on everyone, at once and after each expiry.
func whatMustFollow(o Outcome, editor Member, s server) error {
	// A rank that expires gives no authority, and all have expired in a day.
	rank := min(o.Before.Rank(editor, o.At), o.Before.Rank(editor, inADay))
	people := []Member{{ID: 900}}
	for _, id := range someMembers {
		people = append(people, s.member(id))
	}
	for _, role := range someRoles {
		people = append(people, Member{ID: 900, Roles: []ID{role}})
	}
	for _, now := range someTimes[slices.Index(someTimes, o.At):] {
		for _, m := range people {
			if channel, byOwner := editOfOwnChannel(o, editor); byOwner {
				if err := whatMustFollowAnOwner(m, o, editor, channel, now); err != nil {
					return fmt.Errorf("for %+v at %v: %w", m, now, err)
				}
			} else if err := whatMustFollowFor(m, o, editor, rank, now); err != nil {
				return fmt.Errorf("for %+v at %v: %w", m, now, err)
			}
		}
	}
	return nil
}

func whatMustFollowFor(m Member, o Outcome, editor Member, rank Rank, now time.Time) error {
	was, is := o.Before.Rank(m, now), o.After.Rank(m, now)
	if was != is && max(was, is) >= rank {
		return fmt.Errorf("an editor of rank %d turned rank %d into %d", rank, was, is)
	}
	for _, r := range requests(m) {
		before, after := o.Before.Decide(r, now), o.After.Decide(r, now)
		switch gained := after.Allowed; {
		case before.Allowed == after.Allowed:
		case gained && m.ID == editor.ID:
			return fmt.Errorf("the editor gained %s in %v", r.Command.Name, r.Place)
		case gained && before.Step >= StepChannel && !canRun(o.Before, editor, r, now):
			return fmt.Errorf("gained %s in %v, which the editor cannot run", r.Command.Name, r.Place)
		case !gained && was >= rank && (m.ID == editor.ID && now.Equal(inADay) || !takesAllowFromRole(o, r)):
			return fmt.Errorf("a peer or senior lost %s in %v", r.Command.Name, r.Place)
		}
	}
	return nil
}

// editOfOwnChannel returns the channel whose staff or mode an edit changes, if the editor owns it.
func editOfOwnChannel(o Outcome, editor Member) (channel ID, ok bool) {
	for _, change := range o.Changes {
		switch rule := change.Rule().(type) {
		case Appointment, ChannelMode, Participant:
			if scope := rule.Key().Scope; o.Before.Appointed(editor.ID, scope, o.At) == StaffOwner {
				return scope, true
			}
		}
	}
	return 0, false
}

// whatMustFollowAnOwner checks that a channel's owner who has no rank changes nothing
// outside it, makes and unmakes no owner, and appoints nobody to a command that they lack.
func whatMustFollowAnOwner(m Member, o Outcome, editor Member, channel ID, now time.Time) error {
	if o.Before.Rank(editor, o.At) > 0 {
		return nil // they may have acted by that rank too
	}
	was, is := o.Before.Appointed(m.ID, channel, now), o.After.Appointed(m.ID, channel, now)
	if was != is && (max(was, is) == StaffOwner || o.Before.Appointed(editor.ID, channel, inADay) != StaffOwner) {
		return fmt.Errorf("a channel's owner turned %s into %s", was, is)
	}
	for _, r := range requests(m) {
		before, after := o.Before.Decide(r, now), o.After.Decide(r, now)
		_, byAppointment := after.Rule.(Appointment)
		switch {
		case before.Allowed == after.Allowed:
		case o.Before.Appointed(editor.ID, r.Place.Channel, o.At) != StaffOwner:
			return fmt.Errorf("%s changed in %v, which the editor does not own", r.Command.Name, r.Place)
		case byAppointment && !canRun(o.Before, editor, r, now):
			return fmt.Errorf("gained %s in %v, which the editor cannot run", r.Command.Name, r.Place)
		}
	}
	return nil
}

// canRun takes steps 10 to 12 for m in place of the request's member.
func canRun(policy *Policy, m Member, r Request, now time.Time) bool {
	r.Member = m
	rules := slices.DeleteFunc(Rules[Rule](policy), func(rule Rule) bool {
		_, isRule := rule.(ChannelRule)
		_, isMode := rule.(ChannelMode)
		return isRule || isMode
	})
	return plain{r, rules, now}.decide()[0].Allowed
}

// takesAllowFromRole is the one way in which a senior may lose a command.
func takesAllowFromRole(o Outcome, r Request) bool {
	return slices.ContainsFunc(o.Changes, func(c Change) bool {
		old, _ := c.Before.(Override)
		return old.Effect == Allow && holdsRole(r.Member, old.Subject) && old.Pattern.Covers(r.Command.Name) && r.Place.In(old.Scope)
	})
}

func TestAnEditThenItsUndoChangesNothing(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f, undone := open(t, url), map[string]int{}
		rapid.Check(t, func(t *rapid.T) {
			apply := func(p plan) (Outcome, error) { return f.Apply(t.Context(), byOwner(p)) }
			setup, err := apply(replace(Rules[Rule](drawPolicy(t, 16))...))
			check(t, err)

			what, p := pick(t, "what", "edit", "delete a rank", "import"), drawPlan(t, setup.After)
			switch what {
			case "delete a rank":
				p = remove(RankName{Rank: pick[Rank](t, "rank", 3, 1, 5, 2)})
			case "import":
				p = replace(Rules[Rule](drawPolicy(t, 16))...)
			}
			edit, err := apply(p)
			if refused(t, err) || edit.Number == 0 {
				return
			}
			stored, _ := f.audit(AuditQuery{Number: edit.Number})
			_, err = apply(revert(stored[0]))
			check(t, err)
			if diff := Diff(setup.After, f.policy()); diff != nil {
				t.Fatalf("undoing %+v left %+v", edit.Changes, diff)
			}
			undone[what]++
		})
		if len(undone) != 3 {
			t.Errorf("undone: %v, want some of each kind", undone)
		}
	})
}
