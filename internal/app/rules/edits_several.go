package rules

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// MaxParts is the most edits that All joins.
const MaxParts = 500

// actionSeveral is the audit log's word for an edit that spans commands.
const actionSeveral permissions.Action = "several changes"

// All returns an edit that makes some others in turn, or none of them. It is gated as each.
func All(edits ...Edit) (Edit, error) {
	if len(edits) == 0 {
		return Edit{}, app.Errorf("No change was asked for.")
	}
	if len(edits) > MaxParts {
		return Edit{}, app.Errorf("That is %d changes, and one edit holds at most %d. For more, use `/config import`.", len(edits), MaxParts)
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

// RuleID identifies a rule by all that it says, so that whoever was shown an allow
// cannot remove the deny that has since taken its place.
func RuleID(rule permissions.Rule) string { return phrase.Digest(fmt.Sprintf("%#v", rule)) }

// RemoveByID takes away the rules of type R that have some IDs.
func RemoveByID[R permissions.Rule](policy *permissions.Policy, ids []string) (edits []Edit, err error) {
	if len(ids) == 0 {
		return nil, nil
	}
	byID := map[string]permissions.Rule{}
	for _, rule := range permissions.Rules[R](policy) {
		if editable(rule) {
			byID[RuleID(rule)] = rule
		}
	}
	for _, id := range ids {
		rule, found := byID[id]
		if !found {
			return nil, app.Missingf("No rule has the ID “%s”. It may have been changed or removed.", phrase.Quote(id, 40))
		}
		edits = append(edits, removeExactly(rule))
	}
	return edits, nil
}

// editable leaves out the rules that have use cases of their own.
func editable(rule permissions.Rule) bool {
	switch rule.(type) {
	case permissions.Suspension, permissions.Subscription:
		return false
	}
	return true
}

func removeExactly(rule permissions.Rule) Edit {
	edit := newEdit(analysis.EditedBy(rule), func(d *draft) error { return d.repeat([]permissions.Change{{Before: rule}}) })
	edit.channel = rule.Key().Scope
	return edit
}
