package tux

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// tighten follows Tux wherever it has grown stricter than an earlier import left
// things. That needs none of the checks that a new or looser rule has to pass.
func (m *move) tighten() {
	for _, rule := range permissions.Rules[permissions.Rule](m.base) {
		if m.authors[rule.Key()] != anImport {
			continue
		}
		switch r := rule.(type) {
		case permissions.Assignment:
			if !m.tux.unread[assignmentsTable] {
				m.demote(r)
			}
		case permissions.Requirement:
			if !m.tux.unread[commandsTable] {
				m.raise(r)
			}
		}
	}
}

func (m *move) demote(a permissions.Assignment) {
	what := "role " + a.Subject.ID.String()
	i := slices.IndexFunc(m.tux.assignments, func(t assignment) bool { return t.role == a.Subject.ID && t.rankGuild == m.tux.id })
	if i < 0 {
		m.remove(a, "the rank of %s: it has none in Tux any more", what)
		return
	}
	rank := m.tux.assignments[i].rank
	switch _, defined := m.base.RankName(rank); {
	case rank >= a.Rank:
	case defined:
		m.put(what, permissions.Assignment{Subject: a.Subject, Rank: rank})
	default:
		m.remove(a, "the rank of %s: it has a lower one in Tux now", what)
	}
}

func (m *move) raise(r permissions.Requirement) {
	path := "/" + m.catalog.Path(r.Pattern)
	if rank, ok := m.tux.needs(r.Pattern); ok && rank <= permissions.MaxRank {
		if rank > r.Rank {
			m.put(path, permissions.Requirement{Pattern: r.Pattern, Rank: rank})
		}
		return
	}
	for _, wider := range permissions.Rules[permissions.Requirement](m.base) {
		if wider.Pattern != r.Pattern && wider.Pattern.Covers(r.Pattern) && wider.Rank < r.Rank {
			m.note("%s keeps rank %d although no rank can run it in Tux any more, since the rule for all of %s would open it to rank %d",
				path, r.Rank, wider.Pattern, wider.Rank)
			return
		}
	}
	m.remove(r, "the rank for %s: no rank can run it in Tux any more", path)
}
