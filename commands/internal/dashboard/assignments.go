package dashboard

import (
	"cmp"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

// running returns the rules of a type that have not expired.
func running[R permissions.Rule](r *request) []R {
	return analysis.Running[R](r.Actor.Policy, r.Actor.Now)
}

// roleAssignments returns the ranks of roles, highest first.
func (r *request) roleAssignments() []permissions.Assignment {
	return slices.DeleteFunc(r.assignments(), func(a permissions.Assignment) bool { return !a.Subject.Role })
}

// memberAssignments returns the ranks that members have of their own, highest first.
func (r *request) memberAssignments() []permissions.Assignment {
	return slices.DeleteFunc(r.assignments(), func(a permissions.Assignment) bool { return a.Subject.Role })
}

func (r *request) assignments() []permissions.Assignment {
	all := running[permissions.Assignment](r)
	slices.SortStableFunc(all, func(a, b permissions.Assignment) int { return cmp.Compare(b.Rank, a.Rank) })
	return all
}

// permanentRank returns the rank that is assigned to a subject for good.
func (r *request) permanentRank(subject permissions.Subject) rules.OptionalRank {
	assignment, ok := r.Actor.Policy.Rule(permissions.Assignment{Subject: subject}.Key()).(permissions.Assignment)
	return rules.OptionalRank{Rank: assignment.Rank, Set: ok}
}

// assign gives a subject the permanent rank that was typed or chosen, or takes it away.
func (r *request) assign(subject permissions.Subject, typed string) error {
	rank, err := r.readRank(typed)
	if err != nil {
		return err
	}
	return r.apply(rules.Assign(subject, rank))
}
