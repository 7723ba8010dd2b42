package analysis

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Audiences names at most most roles and members, and then the ranks.
func Audiences(n wording.Names, audiences []Audience, most int) string {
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
func sentence(n wording.Names, who []Audience, singular, plural, what string) string {
	if lowest := (Audience{permissions.RoleSubject(n.Guild.ID), n.Policy.Rank(permissions.Member{}, time.Time{})}); who[0] == lowest {
		// Those who fare like the lowest rank need no naming, and a member whose
		// roles are unknown may well be above it.
		who = slices.DeleteFunc(slices.Clone(who), func(a Audience) bool { return a.Subject.ID != 0 && a.Rank == lowest.Rank })
		who = append([]Audience{{Rank: lowest.Rank}}, who...)
	}
	switch subject := Audiences(n, who, 4); {
	case !slices.ContainsFunc(who, func(a Audience) bool { return a.Subject.ID != 0 }):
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
		parts, from = append(parts, part), to+1
	}
	return strings.Join(parts, ", ")
}

// Commands names at most most of some commands, which are in order of name. When
// they are too many, it names whole groups and modules where it can.
func Commands(n wording.Names, commands []permissions.Command, most int) string {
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
			said, words = pattern, append(words, n.Pattern(pattern))
		}
	}
	return phrase.List(words, most)
}
