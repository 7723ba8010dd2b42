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

// clause is what some people gain or lose.
type clause struct{ subject, predicate string }

func (c clause) String() string { return c.subject + " " + c.predicate + "." }

// sentences gives the clauses about the same people one sentence, while it stays short
// enough to take in.
func sentences(clauses []clause) []string {
	const longest = 450
	var merged []clause
	for _, c := range clauses {
		i := slices.IndexFunc(merged, func(m clause) bool {
			return m.subject == c.subject && phrase.Length(m.predicate+c.predicate) <= longest
		})
		if i < 0 {
			merged = append(merged, c)
		} else {
			merged[i].predicate += "; " + c.predicate
		}
	}
	return phrase.Each(merged, clause.String)
}

// clause has audiences do something, with the verb in the number that they need.
func (n Names) clause(who []analysis.Audience, singular, plural, what string) clause {
	lowest := analysis.Audience{Subject: permissions.RoleSubject(n.Guild.ID), Rank: n.Policy.Rank(permissions.Member{}, time.Time{})}
	if who[0] == lowest {
		// Those who fare like the lowest rank need no naming, and a member whose
		// roles are unknown may well be above it.
		who = slices.DeleteFunc(slices.Clone(who), func(a analysis.Audience) bool { return a.Subject.ID != 0 && a.Rank == lowest.Rank })
		who = append([]analysis.Audience{{Rank: lowest.Rank}}, who...)
	}
	switch subject := n.Audiences(who, 4); {
	case !slices.ContainsFunc(who, func(a analysis.Audience) bool { return a.Subject.ID != 0 }):
		return clause{"A" + strings.TrimPrefix(subject, "a"), singular + " " + what} // "anyone of rank 2"
	case len(who) == 1 && !who[0].Subject.Role:
		return clause{subject, singular + " " + what}
	default:
		return clause{subject, plural + " " + what}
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
