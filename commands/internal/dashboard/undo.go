package dashboard

import (
	"slices"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/permissions"
)

// entry returns an entry of the audit log.
func (v *visit) entry(number int64) (permissions.Entry, error) {
	entries, _, err := v.d.Policies.Audit(v, permissions.AuditQuery{Guild: v.Guild(), Number: number, Limit: 1})
	if err != nil {
		return permissions.Entry{}, err
	}
	if number == 0 || len(entries) == 0 {
		return permissions.Entry{}, bot.Errorf("This server has no change #%d.", number)
	}
	return entries[0], nil
}

// undoable reports whether to offer Undo for an entry. What expired or was
// deleted in Discord cannot come back.
func undoable(entry permissions.Entry) bool {
	return entry.Undoable() && entry.Action != core.ActionExpiry && entry.Action != core.ActionDeleted
}

// undo takes back an edit, as a new one.
func (v *visit) undo() error {
	entry, err := v.entry(v.at.undo)
	if err != nil {
		return err
	}
	if err := v.mayMake(v.Policy, entry); err != nil {
		return err
	}
	// A role or channel that has been deleted since must not block the rest.
	for i, change := range entry.Changes {
		if change.Before != nil && v.dangling(change.Before) {
			entry.Changes[i].Before = nil
		}
	}
	entry.Changes = slices.DeleteFunc(entry.Changes, func(c permissions.Change) bool { return c.Rule() == nil || v.dangling(c.Rule()) })
	if len(entry.Changes) == 0 {
		return bot.Errorf("There is nothing to bring back: the roles or channels of change #%d no longer exist.", entry.Number)
	}
	edit := v.edit(func(d *permissions.Draft) error { return d.Revert(entry) })
	edit.Action = entry.Action

	then := v.at
	then.undo, then.seal = 0, ""
	if v.at.seal != "" || v.screen.name == auditScreen && v.exposes(edit) {
		// The entry may be long past, and what members have read cannot be undone.
		return v.propose(proposal{edit: edit, title: "Undo this change?", control: "undo", then: then, cancel: v.up(then)})
	}
	v.at = then
	return v.commit(edit)
}

// exposes reports whether an edit would let anyone read a secret channel. One
// that cannot be made does not, and says why when it is tried.
func (v *visit) exposes(edit permissions.Edit) bool {
	outcome, err := v.d.Policies.Preview(v, edit)
	return err == nil && slices.ContainsFunc(v.setting().Passages(outcome.Before, outcome.After), func(p analysis.Passage) bool {
		return p.Gain && p.Side == analysis.Reading
	})
}
