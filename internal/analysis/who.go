package analysis

import "github.com/rankgate/rankgate/permissions"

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

// CommandAccess decides a request for @everyone, each role and member that the policy
// names, and each rank.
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
	for _, who := range a.audiences(p) {
		request.Member = a.member(who)
		switch d := p.Decide(request, a.Now); {
		case d.Allowed && who.Subject.ID == 0:
			access.Ranks = append(access.Ranks, who)
		case d.Allowed && who.Subject.Role:
			access.Roles = append(access.Roles, who)
		case d.Allowed:
			access.Members = append(access.Members, who)
		case d.Step < permissions.StepRequirement && !listed[d.Rule]:
			listed[d.Rule] = true
			access.ShutOut = append(access.ShutOut, d.Rule)
		}
	}
	return access
}
