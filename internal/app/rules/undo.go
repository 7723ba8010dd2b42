package rules

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// Undoable reports whether to offer Undo for an entry. What expired or was
// deleted in Discord cannot come back.
func Undoable(entry permissions.Entry) bool {
	return entry.Undoable() && entry.Action != app.ActionExpiry && entry.Action != app.ActionDeleted
}

// Undo returns the edit that takes back an entry of the audit log.
func (e *Editor) Undo(ctx context.Context, actor app.Actor, number int64) (Edit, error) {
	entry, err := auditEntry(ctx, e.policies.Store, e.heavy, actor, number)
	if err != nil {
		return Edit{}, err
	}
	if err := e.checkGate(actor, entry); err != nil {
		return Edit{}, err
	}
	if entry = withoutDangling(actor, entry); len(entry.Changes) == 0 {
		return Edit{}, app.Errorf("There is nothing to bring back: the roles or channels of change #%d no longer exist.", entry.Number)
	}
	return revert(entry), nil
}

// UndoFromLog is Undo for an actor who picks any entry, and so must be allowed to read the log.
func (e *Editor) UndoFromLog(ctx context.Context, actor app.Actor, number int64) (Edit, error) {
	if err := e.gate.Require(actor, analysis.ConfigAudit); err != nil {
		return Edit{}, err
	}
	return e.Undo(ctx, actor, number)
}

// withoutDangling leaves out the changes about a role or channel that is gone, which
// must not block the undo of the rest.
func withoutDangling(actor app.Actor, entry permissions.Entry) permissions.Entry {
	var kept []permissions.Change
	for _, change := range entry.Changes {
		if change.Before != nil && dangling(actor, change.Before) {
			change.Before = nil
		}
		if change.Rule() != nil && !dangling(actor, change.Rule()) {
			kept = append(kept, change)
		}
	}
	entry.Changes = kept
	return entry
}

func revert(entry permissions.Entry) Edit {
	return editOfChanges(entry.Action, entry.Changes, func(d *draft) error { return d.Revert(entry) })
}

func auditEntry(ctx context.Context, store *permissions.Store, heavy *app.HeavyWork, actor app.Actor, number int64) (permissions.Entry, error) {
	ctx, done, err := heavy.Start(ctx, actor, 0)
	if err != nil {
		return permissions.Entry{}, err
	}
	defer done()
	entries, _, err := store.Audit(ctx, permissions.AuditQuery{Guild: actor.Server.ID, Number: number, Limit: 1})
	if err != nil {
		return permissions.Entry{}, err
	}
	if number == 0 || len(entries) == 0 {
		return permissions.Entry{}, app.Missingf("This server has no change #%d.", number)
	}
	return entries[0], nil
}
