package rules

import (
	"fmt"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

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
