package analysis_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

// The gate's ninth step asks who may write, so it can judge that side.
func TestChannelChangesAreTheRealDifferenceInWriting(t *testing.T) {
	s, r := newServer(t, small), rand.New(rand.NewPCG(3, 4))
	checked := 0
	for range 1000 {
		rules := s.random(r, 3+r.IntN(25))
		before, after := s.policy(rules[r.IntN(3):]...), s.policy(rules[:len(rules)-r.IntN(3)]...)
		changes := s.ChannelChanges(before, after)
		for _, verdict := range s.Who(after, permissions.Request{}) {
			if who := verdict.Subject; !who.Role {
				continue // a suspension would answer for a member first
			}
			for _, place := range s.Places {
				request := permissions.Request{Member: s.Member(verdict.Audience), Place: place}
				writes := func(p *permissions.Policy) bool { return p.Decide(request, now).Step != permissions.StepChannel }
				i := slices.IndexFunc(changes, func(p analysis.ChannelChange) bool {
					return p.Side == analysis.Writing && slices.Contains(p.Channels, place.Channel) &&
						slices.ContainsFunc(p.Who, func(a analysis.Audience) bool { return a.Subject == verdict.Subject })
				})
				if changed := writes(before) != writes(after); changed != (i >= 0) || changed && changes[i].Gain != writes(after) {
					t.Fatalf("%+v: changes %+v\nchanges %+v", request, changes, permissions.Diff(before, after))
				} else if changed {
					checked++
				}
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d changes were checked", checked)
	}
}
