// Package analysis reads a policy for people: what an edit changes for whom, why
// a decision fell as it did, who can run a command, and what makes no sense.
// Every answer comes from asking Policy.Decide, so none can differ from the gate's.
package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// About returns the running rules whose subject is a member, one of their roles
// or @everyone.
func About(p *permissions.Policy, m permissions.Member, now time.Time) []permissions.Rule {
	return slices.DeleteFunc(permissions.Rules[permissions.Rule](p), func(rule permissions.Rule) bool {
		subject := rule.Key().Subject
		theirs := subject == permissions.MemberSubject(m.ID) && m.ID != 0 ||
			subject.Role && (subject.ID == p.Guild() || slices.Contains(m.Roles, subject.ID))
		return !theirs || !permissions.Holds(rule, now)
	})
}
