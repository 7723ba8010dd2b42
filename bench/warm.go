package main

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"
)

const (
	timedRank = 4 // that member is allowed 42 of the 50 commands
	rounds    = 15
	roundTime = 100 * time.Millisecond
)

// A decider answers for a member and a command of the sample, by their indexes.
type decider func(member, command int) (bool, error)

// warm times a cached check beside Casbin's two enforcers.
func warm(ctx context.Context, dir string, r *report) error {
	s, err := newSample(ctx, dir)
	if err != nil {
		return err
	}
	defer s.db.Close()
	enforcer, err := casbinFor(s)
	if err != nil {
		return err
	}
	// Casbin's arguments are made beforehand, so that it is not charged for them.
	arguments := make([][][]any, len(s.members))
	for m, member := range s.members {
		for _, command := range s.commands {
			arguments[m] = append(arguments[m], []any{member.ID.String(), string(command.Name)})
		}
	}
	gate := func(m, c int) (bool, error) { return s.check(ctx, m, c) }
	plain := func(m, c int) (bool, error) { return enforcer.Enforcer.Enforce(arguments[m][c]...) }
	cached := func(m, c int) (bool, error) { return enforcer.Enforce(arguments[m][c]...) }
	if err := errors.Join(s.agree(gate, plain), s.agree(gate, cached)); err != nil {
		return err
	}

	loadsBefore := s.store.Stats().Loads
	var gateTimes, plainTimes, cachedTimes []time.Duration
	for range rounds {
		gateTimes = append(gateTimes, s.time(gate))
		plainTimes = append(plainTimes, s.time(plain))
		cachedTimes = append(cachedTimes, s.time(cached))
	}
	allocations := testing.AllocsPerRun(1000, func() { s.sweep(gate) })
	loads := s.store.Stats().Loads - loadsBefore

	ours, theirs, theirsCached := median(gateTimes), median(plainTimes), median(cachedTimes)
	r.add("Warm check", text("%s, %.0f allocations, %d queries", brief(ours), allocations, loads),
		"No allocation, no query", metIf(allocations == 0 && loads == 0))
	r.add("Casbin's `Enforcer`", text("%s, %.0f times as long", brief(theirs), ratio(theirs, ours)),
		"At least 100 times", metIf(theirs >= 100*ours))
	r.add("Casbin's `CachedEnforcer`", text("%s, %.2f times as long", brief(theirsCached), ratio(theirsCached, ours)),
		"At least as long", metIf(theirsCached >= ours))
	return nil
}

// agree returns an error unless both give one answer for every member and command.
func (s *sample) agree(ours, theirs decider) error {
	answers := map[bool]bool{}
	for m := range s.members {
		for c, command := range s.commands {
			want, ourErr := ours(m, c)
			got, theirErr := theirs(m, c)
			if err := errors.Join(ourErr, theirErr); err != nil {
				return err
			}
			if got != want {
				return fmt.Errorf("for %s at rank %d, rankgate says %t and Casbin %t", command.Name, m, want, got)
			}
			answers[got] = true
		}
	}
	if len(answers) < 2 {
		return errors.New("every answer is the same, so agreeing proves nothing")
	}
	return nil
}

// sweep asks about each command once. agree has checked the answers.
func (s *sample) sweep(decide decider) {
	for command := range s.commands {
		_, _ = decide(timedRank, command)
	}
}

// time returns the mean time of one answer over a round.
func (s *sample) time(decide decider) time.Duration {
	start, answers := time.Now(), 0
	for ; time.Since(start) < roundTime; answers += len(s.commands) {
		s.sweep(decide)
	}
	return time.Since(start) / time.Duration(answers)
}
