package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// Explanation is why a member can or cannot run a command.
type Explanation struct {
	Request  permissions.Request
	Decision permissions.Decision
	// RankSource is the assignment that gives the member their rank, if one does.
	RankSource *permissions.Assignment
	// Remedy is the smallest change that turns the decision around.
	Remedy []permissions.Change
	// Outweighed is the overrides and requirements that match, but did not decide.
	Outweighed []permissions.Rule
}

// Explain decides a request, and gathers what went into the decision.
func Explain(p *permissions.Policy, r permissions.Request, now time.Time) Explanation {
	decision, about := p.Decide(r, now), About(p, r.Member, now)
	return Explanation{
		Request: r, Decision: decision, RankSource: rankSource(about, decision.Rank),
		Remedy: Remedy(p, r, now), Outweighed: outweighed(p, about, r, decision),
	}
}

func rankSource(about []permissions.Rule, rank permissions.Rank) *permissions.Assignment {
	for _, rule := range about {
		if assignment, ok := rule.(permissions.Assignment); ok && assignment.Rank == rank {
			return &assignment
		}
	}
	return nil
}

func outweighed(p *permissions.Policy, about []permissions.Rule, r permissions.Request, decision permissions.Decision) []permissions.Rule {
	if decision.Step < permissions.StepSuspension {
		return nil
	}
	rules := slices.Clone(about)
	for _, requirement := range permissions.Rules[permissions.Requirement](p) {
		rules = append(rules, requirement)
	}
	return slices.DeleteFunc(rules, func(rule permissions.Rule) bool {
		key := rule.Key()
		matches := key.Pattern != "" && key.Pattern.Covers(r.Command.Name) && r.Place.In(key.Scope)
		return !matches || rule == decision.Rule
	})
}
