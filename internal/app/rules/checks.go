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
	if err := r.checkAccess(actor, o, effect); err != nil {
		return err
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
		if err := e.gate.Require(actor, command); err != nil {
			return err
		}
		passed[command] = true
	}
	return nil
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
	}
	return analysis.EditedBy(change.Rule())
}

// checkAccess refuses an edit that lets anyone into a channel which the actor cannot
// read, or that shuts anyone of their rank or above out of a channel.
func (r *review) checkAccess(actor app.Actor, o permissions.Outcome, effect analysis.ChannelEffect) error {
	names := actor.Names().Plain()
	readable := map[permissions.ID]bool{}
	for _, change := range effect.All() {
		for _, channel := range change.Channels {
			if !change.Gain || readable[channel] {
				continue
			}
			if !r.analyzer.Reads(actor.Policy, actor.Member, channel) {
				return app.Refuse(permissions.CodeAuthority, "That would let others into %s, which you cannot read yourself "+
					"(what expires does not count).", names.Channel(channel))
			}
			readable[channel] = true
		}
	}
	rank := min(actor.Rank(), analysis.PermanentRank(actor.Policy, actor.Member))
	if who, channel := r.analyzer.ShutOut(o.Before, o.After, rank); channel != 0 {
		return app.Refuse(permissions.CodeAuthority, "That would shut %s out of %s, and you can shut out only those below your own rank.",
			names.Audiences([]analysis.Audience{who}, 1), names.Channel(channel))
	}
	return nil
}

// CheckImport refuses an actor who may import no file at all.
func (e *Editor) CheckImport(ctx context.Context, actor app.Actor) error {
	if err := e.gate.Require(actor, analysis.ConfigImport); err != nil || actor.Bypasses() {
		return err
	}
	_, err := e.Preview(ctx, actor, Replace(nil))
	return err
}
