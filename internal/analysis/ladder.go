package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// RankSummary is one rank in use: who has it, and the commands that it adds to those of
// the ranks below.
type RankSummary struct {
	Rank           permissions.Rank
	Roles, Members []permissions.Subject
	Commands       []permissions.Command
}

// Ladder is who can run what, before exceptions.
type Ladder struct {
	Ranks []RankSummary // highest first
	// Unconfigured is the commands that no rank runs.
	Unconfigured []permissions.Command
}

// GroupByRank sorts commands by the rank that each needs in a place.
func GroupByRank(p *permissions.Policy, commands []permissions.Command, place permissions.Place) Ladder {
	var (
		ladder Ladder
		byRank [permissions.MaxRank + 1][]permissions.Command
	)
	for _, command := range commands {
		if needs, set := p.Requirement(command.Name, place); set || command.Open {
			byRank[needs.Rank] = append(byRank[needs.Rank], command)
		} else {
			ladder.Unconfigured = append(ladder.Unconfigured, command)
		}
	}
	for rank, commands := range slices.Backward(byRank[:]) {
		if len(commands) > 0 {
			ladder.Ranks = append(ladder.Ranks, RankSummary{Rank: permissions.Rank(rank), Commands: commands})
		}
	}
	return ladder
}

// Ladder returns each rank that somebody holds or some command needs, server-wide.
func (a Analyzer) Ladder(p *permissions.Policy) Ladder {
	ladder := GroupByRank(p, a.Catalog.Governed(permissions.Everything), permissions.Place{})
	summary := func(rank permissions.Rank) *RankSummary {
		i, found := slices.BinarySearchFunc(ladder.Ranks, rank, func(s RankSummary, rank permissions.Rank) int { return int(rank - s.Rank) })
		if !found {
			ladder.Ranks = slices.Insert(ladder.Ranks, i, RankSummary{Rank: rank})
		}
		return &ladder.Ranks[i]
	}
	for _, role := range a.Server.Roles {
		subject := permissions.RoleSubject(role.ID)
		if assignment, ranked := p.Rule(permissions.Assignment{Subject: subject}.Key()).(permissions.Assignment); ranked {
			s := summary(assignment.Rank)
			s.Roles = append(s.Roles, subject)
		}
	}
	for _, assignment := range Running[permissions.Assignment](p, a.Now) {
		subject := assignment.Subject
		coveredByTemporary := assignment.Expires.IsZero() && permissions.Holds(p.Rule(permissions.Assignment{Subject: subject, Expires: a.Now}.Key()), a.Now)
		if !subject.Role && !coveredByTemporary && assignment.Rank > 0 {
			s := summary(assignment.Rank)
			s.Members = append(s.Members, subject)
		}
	}
	return ladder
}

// Exceptions returns the running rules that the ladder does not show, those that reach
// the most people first.
func (a Analyzer) Exceptions(p *permissions.Policy) []permissions.Rule {
	var forAll, forRoles, forMembers []permissions.Rule
	for _, rule := range Running[permissions.Rule](p, a.Now) {
		key := rule.Key()
		_, isOverride := rule.(permissions.Override)
		_, isSuspension := rule.(permissions.Suspension)
		switch {
		case isSuspension, key.Scope == 0 && !isOverride:
		case key.Subject.ID == 0, key.Subject.ID == p.Guild():
			forAll = append(forAll, rule)
		case key.Subject.Role:
			forRoles = append(forRoles, rule)
		default:
			forMembers = append(forMembers, rule)
		}
	}
	return slices.Concat(forAll, forRoles, forMembers)
}
