package rules

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// check has the last word on an edit, under the server's lock.
func (e *Editor) check(actor app.Actor, o permissions.Outcome) error {
	for _, change := range o.Changes {
		if change.After != nil && dangling(actor, change.After) {
			return app.Errorf("That role or channel no longer exists, so nothing was changed.")
		}
	}
	actor.Policy = o.Before
	return e.checkGate(actor, o.Entry)
}

// dangling reports whether a rule names what the server lacks, as one from an
// old panel may, or a role as if it were a member.
func dangling(actor app.Actor, rule permissions.Rule) bool {
	subject := rule.Key().Subject
	return analysis.Dangling(actor.Server, rule) || actor.Subject(subject.ID) != subject
}

// checkGate gates changes as the commands that make them, whatever led to them.
func (e *Editor) checkGate(actor app.Actor, entry permissions.Entry) error {
	passed := map[permissions.Pattern]bool{}
	for _, change := range entry.Changes {
		command := commandFor(entry.Action, change)
		if passed[command] {
			continue
		}
		if err := e.gate.Require(actor, command); err != nil {
			return err
		}
		passed[command] = true
	}
	return nil
}

// commandFor returns the command that one change of an edit is gated as.
func commandFor(action permissions.Action, change permissions.Change) permissions.Pattern {
	switch action {
	case permissions.ActionImport:
		return analysis.ConfigImport
	case actionOf(analysis.ConfigRanks):
		return analysis.ConfigRanks // a rank takes its assignments along
	}
	return analysis.EditedBy(change.Rule())
}

// CheckImport refuses an actor who may import no file at all.
func (e *Editor) CheckImport(ctx context.Context, actor app.Actor) error {
	if err := e.gate.Require(actor, analysis.ConfigImport); err != nil || actor.Bypasses() {
		return err
	}
	_, err := e.policies.Preview(ctx, e.storeEdit(actor, Replace(nil)))
	return err
}
