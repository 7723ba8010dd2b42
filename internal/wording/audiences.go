package wording

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Audiences names at most most roles and members, and then the ranks.
func (n Names) Audiences(audiences []analysis.Audience, most int) string {
	var (
		named []string
		ranks []permissions.Rank
	)
	for _, a := range audiences {
		switch {
		case a.Subject.ID == 0:
			ranks = append(ranks, a.Rank)
		case len(named) > most:
			named = append(named, "") // only counted
		case a.Subject.Role:
			named = append(named, fmt.Sprintf("%s (rank %d)", n.Subject(a.Subject), a.Rank))
		default:
			named = append(named, n.Subject(a.Subject))
		}
	}
	if len(named) > most {
		named = append(named[:most], fmt.Sprintf("%d more", len(named)-most))
	}
	if len(ranks) > 0 {
		named = append(named, "anyone of rank "+spans(ranks))
	}
	return phrase.List(named, len(named))
}

// sentence has audiences do something, with the verb in the number that they need.
func (n Names) sentence(who []analysis.Audience, singular, plural, what string) string {
	lowest := analysis.Audience{Subject: permissions.RoleSubject(n.Guild.ID), Rank: n.Policy.Rank(permissions.Member{}, time.Time{})}
	if who[0] == lowest {
		// Those who fare like the lowest rank need no naming, and a member whose
		// roles are unknown may well be above it.
		who = slices.DeleteFunc(slices.Clone(who), func(a analysis.Audience) bool { return a.Subject.ID != 0 && a.Rank == lowest.Rank })
		who = append([]analysis.Audience{{Rank: lowest.Rank}}, who...)
	}
	switch subject := n.Audiences(who, 4); {
	case !slices.ContainsFunc(who, func(a analysis.Audience) bool { return a.Subject.ID != 0 }):
		return phrase.Sentence(subject + " " + singular + " " + what)
	case len(who) == 1 && !who[0].Subject.Role:
		return subject + " " + singular + " " + what + "."
	default:
		return subject + " " + plural + " " + what + "."
	}
}

// spans writes ascending ranks as "1, 3–5".
func spans(ranks []permissions.Rank) string {
	var parts []string
	for from := 0; from < len(ranks); {
		to := from
		for to+1 < len(ranks) && ranks[to+1] == ranks[to]+1 {
			to++
		}
		part := fmt.Sprint(ranks[from])
		if to > from {
			part += fmt.Sprintf("–%d", ranks[to])
		}
		parts = append(parts, part)
		from = to + 1
	}
	return strings.Join(parts, ", ")
}

// Commands names at most most of some commands, which are in order of name. When
// they are too many, it names whole groups and modules where it can.
func (n Names) Commands(commands []permissions.Command, most int) string {
	if len(commands) <= most {
		return phrase.List(phrase.Each(commands, n.Command), most)
	}
	has := map[permissions.Pattern]bool{}
	for _, command := range commands {
		has[command.Name] = true
	}
	var (
		words []string
		said  permissions.Pattern
	)
	for _, pattern := range n.Catalog.Patterns() { // each before those that it covers
		covered := n.Catalog.Governed(pattern)
		whole := len(covered) > 0 && (said == "" || !said.Covers(pattern))
		for _, command := range covered {
			whole = whole && has[command.Name]
		}
		if whole {
			said = pattern
			words = append(words, n.Pattern(pattern))
		}
	}
	return phrase.List(words, most)
}
