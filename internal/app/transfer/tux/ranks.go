package tux

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// ranks gives Tux's names to the ranks that no admin has edited, and removes
// those of them that Tux does without.
func (m *move) ranks() {
	if m.tux.unread[ranksTable] {
		return
	}
	var incoming []permissions.RankName
	for _, r := range m.tux.ranks {
		if r.Rank < 0 || r.Rank > permissions.MaxRank {
			m.skip("rank %d: ranks run from 0 to %d", r.Rank, permissions.MaxRank)
		} else if m.vacant(fmt.Sprintf("rank %d %q", r.Rank, r.Name), r) {
			incoming = append(incoming, r)
		}
	}

	taken := map[string]bool{}
	for _, r := range permissions.Rules[permissions.RankName](m.base) {
		same := func(other permissions.RankName) bool { return other.Rank == r.Rank }
		switch spare := r.Rank != 0 && !slices.ContainsFunc(m.tux.ranks, same); {
		case slices.ContainsFunc(incoming, same):
		case spare && len(m.authors) == 0 && len(m.tux.ranks) > 0:
			m.delete(r) // a default that the server did without in Tux
		case spare && m.authors[r.Key()] == anImport && !m.assignedByAdmin(r.Rank):
			m.remove(r, "rank %d %q, also from its roles: it was deleted in Tux", r.Rank, r.Name)
		default:
			taken[phrase.Fold(r.Name)] = true
		}
	}

	for _, r := range incoming {
		name := usableName(r, taken)
		if name != r.Name {
			m.note("rank %d %q is named %q, since rankgate refuses that name or has it already", r.Rank, r.Name, name)
		}
		taken[phrase.Fold(name)] = true
		m.put(fmt.Sprintf("rank %d", r.Rank), permissions.RankName{Rank: r.Rank, Name: name, Description: tidy(r.Description, limits.Note)})
	}
}

func (m *move) assignedByAdmin(rank permissions.Rank) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Assignment](m.base), func(a permissions.Assignment) bool {
		return a.Rank == rank && m.authors[a.Key()] == anAdmin
	})
}

// usableName returns the rank's name, with its number added if rankgate would refuse it.
func usableName(r permissions.RankName, taken map[string]bool) string {
	name := strings.Join(strings.Fields(tidy(r.Name, limits.Name)), " ")
	for suffix := ""; ; suffix += fmt.Sprintf(" (rank %d)", r.Rank) {
		r := permissions.RankName{Rank: r.Rank, Name: strings.TrimSpace(tidy(name, limits.Name-len(suffix)) + suffix)}
		if _, err := permissions.NewPolicy(0, r); err == nil && !taken[phrase.Fold(r.Name)] {
			return r.Name
		}
	}
}

// tidy removes the characters that cannot be shown, and cuts text to a length.
func tidy(text string, limit int) string {
	shown := slices.DeleteFunc([]rune(text), func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) })
	return string(shown[:max(min(len(shown), limit), 0)])
}
