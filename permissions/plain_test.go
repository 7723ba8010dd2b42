package permissions_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// plain takes steps 8 to 12 as the manual words them, by searching a list of rules.
type plain struct {
	Request
	rules []Rule
	now   time.Time
}

// running returns the rules of a type that have not expired and pass a test.
func running[R Rule](p plain, test func(R) bool) (found []R) {
	for _, rule := range p.rules {
		if r, ok := rule.(R); ok && (r.Expiry().IsZero() || r.Expiry().After(p.now)) && test(r) {
			found = append(found, r)
		}
	}
	return found
}

// uppermost drops each permanent rule that has an expiring one for the same thing.
func uppermost[R Rule](rules []R) []R {
	return without(rules, func(over, under R) bool {
		a, b := over.Key(), under.Key()
		return a.Subject == b.Subject && a.Pattern == b.Pattern && a.Scope == b.Scope && under.Expiry().IsZero() && !over.Expiry().IsZero()
	})
}

// standing drops each rule that another sets aside.
func standing[R Rule](rules []R, place Place) []R {
	narrowness := func(r R) (pattern, scope int) {
		return len(strings.TrimPrefix(string(r.Key().Pattern), "*")), slices.Index([]ID{0, place.Category, place.Channel}, r.Key().Scope)
	}
	return without(rules, func(a, b R) bool {
		patternA, scopeA := narrowness(a)
		patternB, scopeB := narrowness(b)
		return patternA >= patternB && scopeA >= scopeB && (patternA > patternB || scopeA > scopeB)
	})
}

func without[R any](rules []R, beats func(a, b R) bool) []R {
	return slices.DeleteFunc(slices.Clone(rules), func(b R) bool {
		return slices.ContainsFunc(rules, func(a R) bool { return beats(a, b) })
	})
}

func (p plain) is(s Subject) bool { return s == MemberSubject(p.Member.ID) || holdsRole(p.Member, s) }

func (p plain) matches(pattern Pattern, scope ID) bool {
	return (pattern == "*" || strings.HasPrefix(string(p.Command.Name+"."), string(pattern+"."))) &&
		(scope == 0 || scope == p.Place.Channel || scope == p.Place.Category)
}

func (p plain) rankLocks(rank Rank) bool {
	p.Command.Name = "channel.lock"
	left := standing(running(p, func(r Requirement) bool { return p.matches(r.Pattern, r.Scope) }), p.Place)
	return len(left) > 0 && !slices.ContainsFunc(left, func(r Requirement) bool { return r.Rank > rank })
}

func (p plain) comesWith(level StaffLevel) bool {
	return level == StaffOwner && p.matches("channel", 0) || level == StaffHelper && p.Command == purge
}

// decide returns every right decision: equally strict rules may each be named.
func (p plain) decide() (right []Decision) {
	var rank Rank
	for _, a := range uppermost(running(p, func(a Assignment) bool { return p.is(a.Subject) })) {
		rank = max(rank, a.Rank)
	}
	answer := func(allowed bool, step Step, code Code, rule Rule) {
		if allowed {
			code = ""
		}
		if right == nil || right[0].Step == step {
			right = append(right, Decision{Allowed: allowed, Code: code, Step: step, Rule: rule, Rank: rank})
		}
	}

	for _, s := range running(p, func(s Suspension) bool { return s.Member == p.Member.ID && p.matches("*", s.Channel) }) {
		answer(false, 8, "suspended", s)
	}
	appointed := uppermost(running(p, func(a Appointment) bool { return a.Channel == p.Place.Channel && a.Member == p.Member.ID }))
	if len(appointed) == 0 && running(p, func(r Participant) bool { return r.Channel == p.Place.Channel && p.is(r.Subject) }) == nil {
		for _, c := range running(p, func(c ChannelRule) bool { return c.Channel == p.Place.Channel && rank < c.Write }) {
			answer(false, 9, "channel", c)
		}
		for _, m := range running(p, func(m ChannelMode) bool { return m.Channel == p.Place.Channel && !p.rankLocks(rank) }) {
			answer(false, 9, "channel", m)
		}
	}
	for tier, inTier := range []func(Subject) bool{
		func(s Subject) bool { return !s.Role },
		func(s Subject) bool { return s.Role && s != everyone },
		func(s Subject) bool { return s == everyone },
	} {
		if right == nil && tier == 1 && len(appointed) > 0 && p.comesWith(appointed[0].As) {
			answer(true, 10, "", appointed[0])
		}
		if right != nil {
			return right
		}
		left := standing(uppermost(running(p, func(o Override) bool {
			return inTier(o.Subject) && p.is(o.Subject) && p.matches(o.Pattern, o.Scope) && (o.Below == 0 || rank < o.Below)
		})), p.Place)
		for _, o := range without(left, func(a, b Override) bool { return a.Effect == Deny && b.Effect == Allow }) {
			answer(o.Effect == Allow, 10, "override", o)
		}
	}
	left := standing(running(p, func(r Requirement) bool { return p.matches(r.Pattern, r.Scope) }), p.Place)
	for _, r := range without(left, func(a, b Requirement) bool { return a.Rank > b.Rank }) {
		answer(rank >= r.Rank, 11, "rank", r)
	}
	answer(p.Command.Open, 12, "unconfigured", nil)
	return right
}

func TestThePolicyAgreesWithAPlainEvaluator(t *testing.T) {
	steps := map[Step]int{}
	rapid.Check(t, func(t *rapid.T) {
		suspension := Suspension{Member: bob, Channel: pick(t, "channel", 0, bots), Expires: inAnHour}
		rules := append(Rules[Rule](drawPolicy(t, 60)), suspension)
		policy, s := policyOf(t, rules...), drawServer(t)
		for _, id := range someMembers {
			now := pick(t, "now", someTimes...)
			for _, r := range requests(s.member(id)) {
				got, right := policy.Decide(r, now), plain{r, rules, now}.decide()
				if !slices.Contains(right, got) {
					t.Fatalf("%+v at %v\ngot %+v\nwant one of %+v", r, now, got, right)
				}
				steps[got.Step]++
			}
		}
	})
	if len(steps) != 5 {
		t.Errorf("decisions by step: %v, want some of each from 8 to 12", steps)
	}
}

func TestTheOrderOfRulesNeverMatters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		policy, s := drawPolicy(t, 40), drawServer(t)
		shuffled, err := NewPolicy(guild, rapid.Permutation(Rules[Rule](policy)).Draw(t, "order")...)
		check(t, err)
		if !slices.Equal(Rules[Rule](policy), Rules[Rule](shuffled)) {
			t.Fatalf("the rules are listed in another order")
		}
		for _, id := range someMembers {
			for _, r := range requests(s.member(id)) {
				if got, want := shuffled.Decide(r, start), policy.Decide(r, start); got != want {
					t.Fatalf("%+v\ngot  %+v\nwant %+v", r, got, want)
				}
			}
		}
	})
}
