package analysis

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/permissions"
)

// Grid is the decision for every command and rank in one place.
type Grid struct {
	Place permissions.Place
	Ranks []RankSummary // lowest first: each that is defined, held or needed
	Rows  []GridRow     // by name
}

// GridRow is one command of a Grid.
type GridRow struct {
	Command     permissions.Command
	Requirement *permissions.Requirement // the one that governs it there, if any
	Decisions   []permissions.Decision   // for someone who has nothing but each of the ranks
	// Exceptions counts the overrides and the requirements of other places that bear on it.
	Exceptions int
}

// ModuleOf returns the module of a command.
func ModuleOf(name permissions.Pattern) permissions.Pattern {
	module, _, _ := strings.Cut(string(name), ".")
	return permissions.Pattern(module)
}

// Grid decides a request for each command that rules govern, and each rank.
func (a Analyzer) Grid(p *permissions.Policy, request permissions.Request) Grid {
	grid := Grid{Place: request.Place, Ranks: a.gridRanks(p, request.Place)}
	exceptions := a.exceptionsByPattern(p, request.Place)
	for _, request.Command = range a.Catalog.Governed(permissions.Everything) {
		row := GridRow{Command: request.Command}
		if requirement, set := p.Requirement(request.Command.Name, request.Place); set {
			row.Requirement = &requirement
		}
		for _, rank := range grid.Ranks {
			request.Member = permissions.Member{MinRank: rank.Rank}
			row.Decisions = append(row.Decisions, p.Decide(request, a.Now))
		}
		for pattern, count := range exceptions {
			if pattern.Covers(request.Command.Name) {
				row.Exceptions += count
			}
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

func (a Analyzer) gridRanks(p *permissions.Policy, place permissions.Place) (ranks []RankSummary) {
	inUse, requirements := a.Ladder(p).Ranks, permissions.Rules[permissions.Requirement](p)
	for rank := range permissions.MaxRank + 1 {
		_, defined := p.RankName(rank)
		needed := slices.ContainsFunc(requirements, func(r permissions.Requirement) bool { return r.Rank == rank && place.In(r.Scope) })
		if at := slices.IndexFunc(inUse, func(s RankSummary) bool { return s.Rank == rank }); at >= 0 {
			ranks = append(ranks, inUse[at])
		} else if defined || needed {
			ranks = append(ranks, RankSummary{Rank: rank})
		}
	}
	return ranks
}

func (a Analyzer) exceptionsByPattern(p *permissions.Policy, place permissions.Place) map[permissions.Pattern]int {
	counts, serverWide := map[permissions.Pattern]int{}, place == permissions.Place{}
	for _, rule := range a.Exceptions(p) {
		_, isOverride := rule.(permissions.Override)
		if key := rule.Key(); key.Pattern != "" && (serverWide || isOverride && place.In(key.Scope)) {
			counts[key.Pattern]++
		}
	}
	return counts
}
