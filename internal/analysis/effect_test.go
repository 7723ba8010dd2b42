package analysis_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

func reaches(w analysis.Where, place permissions.Place) bool {
	for _, scope := range []id{place.Channel, place.Category} {
		if in := slices.Contains(w.In, scope); in || slices.Contains(w.Except, scope) {
			return in
		}
	}
	return w.Everywhere
}

func TestALossHasNoExceptionWhereTheCommandWasNeverHad(t *testing.T) {
	s := newServer(t, small)
	mod := permissions.RoleSubject(role)
	rules := []rule{
		permissions.Assignment{Subject: mod, Rank: 3}, permissions.Requirement{Pattern: "m1", Rank: 3},
		permissions.ChannelRule{Channel: channel, Write: 5}, permissions.Requirement{Pattern: "m1", Scope: category + 1, Rank: 5},
		permissions.Override{Subject: mod, Pattern: "m1.x2", Scope: channel + 1, Effect: permissions.Allow},
	}
	before, after := s.policy(rules...), s.policy(append(rules, permissions.Override{Subject: mod, Pattern: "m1.x2", Effect: permissions.Deny})...)
	for want, effect := range map[string]analysis.Effect{
		"r0 (rank 3) lose /x2, except in #c1.":                     s.Effect(before, after),
		"r0 (rank 3) gain /x2, except in the category k1 and #c0.": s.Effect(after, before),
	} {
		if got := s.names(after).Effect(effect); !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// claims returns what an effect says of a request: "gain", "loss" or nothing.
func claims(effect []analysis.CommandChange, who analysis.Audience, r permissions.Request) (said string) {
	for _, change := range effect {
		named := slices.ContainsFunc(change.Who, func(a analysis.Audience) bool {
			return a.Subject == who.Subject && (a.Subject.ID != 0 || a.Rank == who.Rank)
		})
		if named && slices.Contains(change.Commands, r.Command) && reaches(change.Where, r.Place) {
			said += map[bool]string{true: "gain", false: "loss"}[change.Gain]
		}
	}
	return said
}

func TestAnEffectIsTheRealDifferenceInDecisions(t *testing.T) {
	s, r := newServer(t, small), rand.New(rand.NewPCG(1, 2))
	s.Roles = map[id][]id{member: {role, role + 1}, member + 1: {role + 2}}
	changes := 0
	for range 500 {
		rules := s.random(r, 3+r.IntN(25))
		before, after := s.policy(rules[r.IntN(3):]...), s.policy(rules[:len(rules)-r.IntN(3)]...)
		effect := s.CommandChanges(before, after)
		changes += len(effect)

		audiences := map[analysis.Audience]permissions.Member{{Subject: everyone}: {}}
		for _, rule := range slices.Concat(permissions.Rules[rule](before), permissions.Rules[rule](after)) {
			if subject := rule.Key().Subject; subject.Role && subject != everyone {
				audiences[analysis.Audience{Subject: subject}] = permissions.Member{Roles: []id{subject.ID}}
			} else if subject.ID >= member {
				audiences[analysis.Audience{Subject: subject}] = permissions.Member{ID: subject.ID, Roles: s.Roles[subject.ID]}
			}
		}
		for rank := after.Rank(permissions.Member{}, now) + 1; rank <= 7; rank++ {
			audiences[analysis.Audience{Rank: rank}] = permissions.Member{MinRank: rank}
		}
		for who, m := range audiences {
			for _, request := range s.requests(m) {
				change := [2]bool{before.Decide(request, now).Allowed, after.Decide(request, now).Allowed}
				want := map[[2]bool]string{{false, true}: "gain", {true, false}: "loss"}[change]
				// A place is no exception to a loss if they never had the command there, nor to
				// a gain if they always had.
				moot := map[[2]bool]string{{true, true}: "gain", {false, false}: "loss"}[change]
				if got := claims(effect, who, request); got != want && (moot == "" || got != moot) {
					t.Fatalf("%+v: the effect says %q, want %q\nrules %+v\nchanges %+v", request, got, want, permissions.Rules[rule](before), permissions.Diff(before, after))
				}
			}
		}
	}
	if changes < 500 {
		t.Errorf("only %d changes were checked", changes)
	}
}

func TestAnEffectInWords(t *testing.T) {
	s := newServer(t, small)
	helpers := permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: 2}
	for want, rules := range map[string][]rule{
		"Nobody gains or loses a command.":                    nil,
		"r0 (rank 2) and anyone of rank 2–7 gain /x1 in #c0.": {permissions.Requirement{Pattern: "m0.x1", Scope: channel, Rank: 2}},
		"<@4000> loses /x0.":                                  {permissions.Suspension{Member: member}},
		"⚠️ EVERYONE gains /x2 and /x3 in the category k0.":   {permissions.Requirement{Pattern: "m1", Scope: category}},
		"⚠️ EVERYONE gains /x1, except in #c1.":               {permissions.Requirement{Pattern: "m0.x1"}, permissions.Requirement{Pattern: "m0.x1", Scope: channel + 1, Rank: 10}},
	} {
		after := s.policy(append(rules, helpers)...)
		if got := s.names(after).Effect(s.Effect(s.policy(helpers), after)); !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestARemedyTurnsTheAnswerAroundForThatMemberAlone(t *testing.T) {
	s, r := newServer(t, small), rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		p := s.policy(s.random(r, r.IntN(120))...)
		request := pick(r, s.requests(permissions.Member{ID: member, Roles: []id{role}})...)
		remedy := analysis.Remedy(p, request, now)
		flips := func(changes []permissions.Change) bool {
			rules := permissions.Rules[rule](p)
			for _, change := range changes {
				if rules = slices.DeleteFunc(rules, func(r rule) bool { return r == change.Before }); change.After != nil {
					rules = append(rules, change.After)
				}
			}
			return s.policy(rules...).Decide(request, now).Allowed != p.Decide(request, now).Allowed
		}
		if !flips(remedy) {
			t.Fatalf("%+v does not turn %+v\nfor %+v", remedy, p.Decide(request, now), request)
		}
		for i, change := range remedy {
			tooWide := change.After != nil && change.After.Key().Scope == 0
			if change.Rule().Key().Subject != permissions.MemberSubject(member) || tooWide || flips(slices.Delete(slices.Clone(remedy), i, i+1)) {
				t.Fatalf("%+v goes too far with %+v\nfor %+v", remedy, change, request)
			}
		}
		request.Member.Standing = permissions.ServerOwner
		if remedy := analysis.Remedy(p, request, now); remedy != nil {
			t.Fatalf("offered %+v against the server's owner", remedy)
		}
	}
}

// large is a server at Discord's limits, with 5,000 rules.
func large(b *testing.B) (*server, []rule) {
	s := newServer(b, size{roles: 250, categories: 50, channels: 450, members: 1000, modules: 20, commands: 200})
	rules := slices.DeleteFunc(s.random(rand.New(rand.NewPCG(5, 6)), 7000), func(r rule) bool {
		return r.Key().Subject == everyone && r.Key().Scope == 0 // each would hide most others
	})
	rules = permissions.Rules[rule](s.policy(rules...))
	rand.New(rand.NewPCG(7, 8)).Shuffle(len(rules), func(i, j int) { rules[i], rules[j] = rules[j], rules[i] })
	return s, rules[:5000]
}

func BenchmarkExamine(b *testing.B) {
	s, rules := large(b)
	// A command that nobody can run is the worst case: every audience is asked.
	if err := s.Catalog.Add(permissions.Command{Name: "m0.closed", Path: "closed"}); err != nil {
		b.Fatal(err)
	}
	for _, r := range rules {
		if o, ok := r.(permissions.Override); ok && o.Pattern.Covers("m0.closed") && o.Effect == permissions.Allow {
			rules = append(rules, permissions.Override{Subject: o.Subject, Pattern: "m0.closed", Scope: o.Scope, Effect: permissions.Deny})
		} else if q, ok := r.(permissions.Requirement); ok && q.Pattern == "m0" {
			rules = append(rules, permissions.Requirement{Pattern: "m0.closed", Scope: q.Scope, Rank: 10})
		}
	}
	p := s.policy(rules...)
	for b.Loop() {
		s.words(p, s.Examine(p))
	}
}

func BenchmarkEffect(b *testing.B) {
	s, rules := large(b)
	p := s.policy(rules...)
	for name, before := range map[string]*permissions.Policy{
		"requirement": s.policy(append(rules[:5000:5000], permissions.Requirement{Pattern: "m0.x1", Rank: 9})...),
		"assignment":  s.policy(append(rules[:5000:5000], permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: 9})...),
		"import":      s.policy(),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.CommandChanges(before, p)
			}
		})
	}
}
