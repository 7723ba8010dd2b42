package analysis

import (
	"bytes"
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// sensitiveFrom is the suggested rank from which a command is not meant for everyone.
const sensitiveFrom = 2

// Examine checks a policy for sense.
func (a Analyzer) Examine(p *permissions.Policy) []Finding {
	m := newMatrix(p, a.Catalog.Governed(permissions.Everything), a.distinctPlaces(p), a.Now)
	return slices.Concat(openCommands(m), a.closedCommands(m), a.idleRules(p, m.places), a.unheldRanks(p))
}

func openCommands(m *matrix) (findings []Finding) {
	everyone := m.of(permissions.Member{}, nil)
	for c, command := range m.commands {
		row := m.row(everyone, c)
		place := bytes.IndexByte(row, 1)
		if place < 0 || command.Suggested < sensitiveFrom {
			continue
		}
		decision := m.policy.Decide(permissions.Request{Command: command, Place: m.places[place]}, m.now)
		found := OpenCommand{Command: command, Where: m.where(row), Rule: decision.Rule}
		if needs, ok := decision.Rule.(permissions.Requirement); ok && needs.Rank > 0 {
			found.Rule = m.policy.Rule(permissions.Assignment{Subject: permissions.RoleSubject(m.policy.Guild())}.Key())
		}
		findings = append(findings, found)
	}
	return findings
}

func (a Analyzer) closedCommands(m *matrix) (findings []Finding) {
	var t table
	runnable := make([]bool, len(m.commands))
	for _, audience := range a.audiences(m.policy) {
		if audience.Subject.ID == 0 || !slices.Contains(runnable, false) {
			continue // a rank counts only through its holders
		}
		t = m.of(a.member(audience), t)
		for c := range runnable {
			runnable[c] = runnable[c] || bytes.IndexByte(m.row(t, c), 1) >= 0
		}
	}
	var unconfigured, unreached []permissions.Command
	for c, command := range m.commands {
		_, set := m.policy.Requirement(command.Name, permissions.Place{})
		switch {
		case runnable[c]:
		case set || command.Open:
			unreached = append(unreached, command)
		default:
			unconfigured = append(unconfigured, command)
		}
	}
	if len(unconfigured) > 0 {
		findings = append(findings, UnconfiguredCommands{Commands: unconfigured})
	}
	if len(unreached) > 0 {
		findings = append(findings, UnreachedCommands{Commands: unreached})
	}
	return findings
}

// idleRules finds the rules that name what is gone, or that never decide.
func (a Analyzer) idleRules(p *permissions.Policy, places []permissions.Place) (findings []Finding) {
	governed := map[permissions.Pattern][]permissions.Command{}
	for _, pattern := range a.Catalog.Patterns() {
		governed[pattern] = a.Catalog.Governed(pattern)
	}
	everyone := p.Rank(permissions.Member{}, a.Now)
	for _, rule := range Running[permissions.Rule](p, a.Now) {
		key := rule.Key()
		assignment, isAssignment := rule.(permissions.Assignment)
		idle := IdleRule{Rule: rule}
		switch {
		case Dangling(a.Server, rule):
			idle.Why = NamesWhatIsGone
		case isAssignment && assignment.Expires.IsZero() && assignment.Rank <= everyone && key.Subject.ID != a.Server.ID:
			idle.Why = EveryoneHasRank
		case key.Pattern != "" && len(governed[key.Pattern]) == 0:
			idle.Why = NoSuchCommand
		case key.Pattern != "" && !a.decides(p, rule, governed[key.Pattern], places):
			idle.Why = AlwaysSetAside
		default:
			continue
		}
		findings = append(findings, idle)
	}
	return findings
}

// decides reports whether a rule is ever the deciding one for its own subject:
// now or once all that expires has, and at their rank or the highest it binds.
func (a Analyzer) decides(p *permissions.Policy, rule permissions.Rule, commands []permissions.Command, places []permissions.Place) bool {
	key := rule.Key()
	r := permissions.Request{Member: a.member(Audience{Subject: key.Subject})}
	highest := permissions.MaxRank
	if deny, ok := rule.(permissions.Override); ok && deny.Below != 0 {
		highest = deny.Below - 1
	}
	for _, when := range []time.Time{a.Now, a.later().Now} {
		for _, r.Member.MinRank = range []permissions.Rank{0, highest} {
			for _, r.Place = range places {
				if !r.Place.In(key.Scope) {
					continue
				}
				for _, r.Command = range commands {
					if p.Decide(r, when).Rule == rule {
						return true
					}
				}
			}
		}
	}
	return false
}

func (a Analyzer) unheldRanks(p *permissions.Policy) []Finding {
	held := map[permissions.Rank]bool{0: true}
	for _, assignment := range Running[permissions.Assignment](p, a.Now) {
		if !Dangling(a.Server, assignment) {
			held[assignment.Rank] = true
		}
	}
	var unheld []permissions.Rank
	for _, name := range permissions.Rules[permissions.RankName](p) {
		if !held[name.Rank] {
			unheld = append(unheld, name.Rank)
		}
	}
	if len(unheld) == 0 {
		return nil
	}
	return []Finding{UnheldRanks{Ranks: unheld}}
}
