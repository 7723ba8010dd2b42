package analysis

import "github.com/rankgate/rankgate/permissions"

// Verdict is the decision for one audience.
type Verdict struct {
	Audience
	permissions.Decision
}

// Who decides a request for @everyone, each role and member that the policy
// names, and each rank.
func (s Setting) Who(p *permissions.Policy, request permissions.Request) []Verdict {
	var verdicts []Verdict
	for _, audience := range s.audiences(p) {
		request.Member = s.Member(audience)
		verdicts = append(verdicts, Verdict{audience, p.Decide(request, s.Now)})
	}
	return verdicts
}
