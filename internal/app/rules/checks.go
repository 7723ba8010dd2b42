package rules

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// check refuses what the store's own authority rules cannot see: the gate, and who
// really gets into a channel. The actor has the policy that the edit starts from.
func (r *review) check(actor app.Actor, o permissions.Outcome, effect analysis.ChannelEffect) error {
	for _, change := range o.Changes {
		if change.After != nil && dangling(actor, change.After) {
			return app.Errorf("That role or channel no longer exists, so nothing was changed.")
		}
	}
	if err := r.checkGate(actor, o.Entry); err != nil || actor.Bypasses() {
		return err
	}
	byOwner, err := r.checkStaffEdit(actor, o)
	if err == nil && !byOwner {
		err = r.checkAccess(actor, o, effect)
	}
	if err != nil {
		return err
	}
	if channel := r.analyzer.GainedBy(o.Before, o.After, effect.Affected, actor.Member); channel != 0 {
		return app.Refuse(permissions.CodeAuthority, "That would give you more in %s than you have now.", actor.Names().Plain().Channel(channel))
	}
	return r.checkGateInScopes(actor, o.Entry)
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
		if err := e.require(actor, command, change.Rule().Key().Scope); err != nil {
			return err
		}
		passed[command] = true
	}
	return nil
}

// require gates an edit where the actor is. The commands for a channel's staff are gated
// in that channel alone, as if typed there.
func (e *Editor) require(actor app.Actor, command permissions.Pattern, channel permissions.ID) error {
	if _, exists := actor.Server.Channel(channel); exists && isStaffCommand(command) {
		return e.gate.RequireIn(actor, command, channel)
	}
	return e.gate.Require(actor, command)
}

// checkGateInScopes gates each change again in the channel or category that it is
// about, so that where the actor stands makes no difference.
func (e *Editor) checkGateInScopes(actor app.Actor, entry permissions.Entry) error {
	for _, change := range entry.Changes {
		if err := e.gate.RequireIn(actor, commandFor(entry.Action, change), change.Rule().Key().Scope); err != nil {
			return err
		}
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
	case actionAppoint:
		return analysis.ChannelAppoint // which also removes a participant
	}
	return analysis.EditedBy(change.Rule())
}

// CheckImport refuses an actor who may import no file at all.
func (e *Editor) CheckImport(ctx context.Context, actor app.Actor) error {
	if err := e.gate.Require(actor, analysis.ConfigImport); err != nil || actor.Bypasses() {
		return err
	}
	_, err := e.Preview(ctx, actor, Replace(nil))
	return err
}
