package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// afterAllExpiries is a time by which every temporary rule has ended.
var afterAllExpiries = time.Unix(1<<60, 0)

// later returns the analyzer for the time when everything that expires has.
func (a Analyzer) later() Analyzer { return a.at(afterAllExpiries) }

func (a Analyzer) at(when time.Time) Analyzer {
	a.Now = when
	return a
}

// Interim is what differs for a while, from the end of one temporary rule to that of
// another, as when an edit only moves a rule's end.
type Interim[C any] struct {
	From    time.Time
	Changes []C
}

// maxInterims bounds the work for an edit about many members.
const maxInterims = 8

// interims returns the times between now and the last expiry at which two policies may
// start to differ: the ends of the rules about those whom the edit is about.
func (a Analyzer) interims(before, after *permissions.Policy) (times []time.Time) {
	if !hasTemporary(before) && !hasTemporary(after) {
		return nil
	}
	edited := map[permissions.Subject]bool{}
	for _, change := range permissions.Diff(before, after) {
		edited[change.Rule().Key().Subject] = true
	}
	for _, rule := range slices.Concat(Running[permissions.Rule](before, a.Now), Running[permissions.Rule](after, a.Now)) {
		if end := rule.Expiry(); !end.IsZero() && edited[rule.Key().Subject] {
			times = append(times, end)
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	times = slices.CompactFunc(times, time.Time.Equal)
	return times[:min(max(len(times)-1, 0), maxInterims)] // the last is what later sees
}

// moments returns the analyzer for each time at which to compare two policies.
func (a Analyzer) moments(before, after *permissions.Policy) []Analyzer {
	moments := []Analyzer{a}
	for _, when := range a.interims(before, after) {
		moments = append(moments, a.at(when))
	}
	return append(moments, a.later())
}

func hasTemporary(p *permissions.Policy) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Rule](p), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
}
