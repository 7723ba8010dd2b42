package rules

import (
	"errors"
	"slices"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// maxParts is the most edits that All joins.
const maxParts = 500

// actionSeveral is the audit log's word for an edit that spans commands.
const actionSeveral permissions.Action = "several changes"

// All returns an edit that makes some others in turn, or none of them. It is gated as each.
func All(edits ...Edit) (Edit, error) {
	if len(edits) == 0 {
		return Edit{}, app.Errorf("No change was asked for.")
	}
	if len(edits) > maxParts {
		return Edit{}, app.Errorf("That is %d changes, and one edit holds at most %d. For more, use `/config import`.", len(edits), maxParts)
	}
	return edits[0].And(edits[1:]...), nil
}

// And returns an edit that also makes others.
func (e Edit) And(others ...Edit) Edit {
	first := e.plan
	e.plan = func(d *draft) error {
		err := first(d)
		for i := 0; err == nil && i < len(others); i++ {
			err = others[i].plan(d)
		}
		return err
	}
	e.others = slices.Concat(e.others, others)
	if slices.ContainsFunc(others, func(other Edit) bool { return other.action != e.action }) {
		e.action = actionSeveral
	}
	return e
}

// ErrStale is the error for an edit whose IfVersion has passed.
var ErrStale = errors.New("the rules have changed")

// IfVersion returns an edit that is made only to one of some versions of the policy.
func (e Edit) IfVersion(versions ...int64) Edit {
	plan := e.plan
	e.plan = func(d *draft) error {
		if !slices.Contains(versions, d.Base().Version()) {
			return ErrStale
		}
		return plan(d)
	}
	return e
}
