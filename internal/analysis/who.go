package analysis

import "github.com/rankgate/rankgate/permissions"

// Verdict is the decision for one audience.
type Verdict struct {
	Audience
	permissions.Decision
}

// Who decides a request for @everyone, each role and member that the policy
// names, and each rank.
func (a Analyzer) Who(p *permissions.Policy, request permissions.Request) []Verdict {
	var verdicts []Verdict
	for _, audience := range a.audiences(p) {
		request.Member = a.Member(audience)
		verdicts = append(verdicts, Verdict{audience, p.Decide(request, a.Now)})
	}
	return verdicts
}

// CommandAccess is who can run a command in a place.
type CommandAccess struct {
	Request permissions.Request
	// DecidedAt is the step that answers for everyone before the server's rules
	// are asked, or zero. If there is one, the fields below are empty.
	DecidedAt permissions.Step

	Requirement           *permissions.Requirement // nil if the command is unconfigured there
	Ranks, Roles, Members []Audience               // who is let in
	ShutOut               []permissions.Rule       // the rules that stop someone whatever the requirement
}

// CommandAccess sums up Who.
func (a Analyzer) CommandAccess(p *permissions.Policy, request permissions.Request) CommandAccess {
	access := CommandAccess{Request: request}
	if step := p.Decide(request, a.Now).Step; step < permissions.StepSuspension {
		access.DecidedAt = step
		return access
	}
	if requirement, set := p.Requirement(request.Command.Name, request.Place); set {
		access.Requirement = &requirement
	}
	listed := map[permissions.Rule]bool{}
	for _, v := range a.Who(p, request) {
		switch {
		case v.Allowed && v.Subject.ID == 0:
			access.Ranks = append(access.Ranks, v.Audience)
		case v.Allowed && v.Subject.Role:
			access.Roles = append(access.Roles, v.Audience)
		case v.Allowed:
			access.Members = append(access.Members, v.Audience)
		case v.Step < permissions.StepRequirement && !listed[v.Rule]:
			listed[v.Rule] = true
			access.ShutOut = append(access.ShutOut, v.Rule)
		}
	}
	return access
}
