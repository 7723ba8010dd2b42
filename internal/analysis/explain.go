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
	// Exemption is the rule that takes the member past the channel's rule and mode, if
	// their rank does not.
	Exemption permissions.Rule
	// Blocked is what Discord does before the bot is asked.
	Blocked IntegrationBlock
	// Remedy is the smallest change that turns the decision around.
	Remedy []permissions.Change
	// Outweighed is the overrides and requirements that match, but did not decide.
	Outweighed []permissions.Rule
}

// Explain decides a request, and gathers what went into the decision.
func Explain(p *permissions.Policy, r permissions.Request, now time.Time) Explanation {
	decision, about := p.Decide(r, now), About(p, r.Member, now)
	return Explanation{
		Request: r, Decision: decision, RankSource: RankSource(p, r.Member, now), Exemption: exemption(p, about, r, decision),
		Remedy: Remedy(p, r, now), Outweighed: outweighed(p, about, r, decision),
	}
}

// RankSource returns the assignment that gives a member their rank, if one does.
func RankSource(p *permissions.Policy, member permissions.Member, now time.Time) (source *permissions.Assignment) {
	rank := p.Rank(member, now)
	for _, rule := range About(p, member, now) {
		assignment, ok := rule.(permissions.Assignment)
		if ok && assignment.Rank == rank && (source == nil || source.Subject == assignment.Subject) {
			source = &assignment // a temporary one comes after the permanent one that it replaces
		}
	}
	return source
}

func exemption(p *permissions.Policy, about []permissions.Rule, r permissions.Request, decision permissions.Decision) (found permissions.Rule) {
	if _, write := p.ChannelRanks(r.Place); decision.Step <= permissions.StepChannel || decision.Rank >= write {
		return nil
	}
	for _, rule := range about {
		switch rule.(type) {
		case permissions.Participant, permissions.Appointment:
			if rule.Key().Scope == r.Place.Channel {
				found = rule
			}
		}
	}
	return found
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
