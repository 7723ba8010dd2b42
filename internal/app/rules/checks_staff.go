package rules

import (
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

func isStaffCommand(command permissions.Pattern) bool {
	return command == analysis.ChannelAppoint || command == analysis.ChannelMode
}

// checkStaffEdit reports whether an edit is one that a channel's owner makes by their
// appointment. Of anyone else, an edit of a channel's staff or mode demands the command
// that sets its rule, so that holding the channel module alone gives no such power.
func (e *Editor) checkStaffEdit(actor app.Actor, o permissions.Outcome) (byOwner bool, err error) {
	byOwner = true
	for _, change := range o.Changes {
		ofStaff := isStaffCommand(commandFor(o.Action, change))
		if ofStaff && ownerMay(actor, change) {
			continue
		}
		byOwner = false
		if ofStaff && e.gate.RequireIn(actor, analysis.ConfigChannels, change.Rule().Key().Scope) != nil {
			return false, app.Refuse(permissions.CodeAuthority, "That is for whoever may set this channel's rule in /config channels. "+
				"A channel's owner can set its mode and, unless their appointment expires, appoint helpers and participants.")
		}
	}
	return byOwner, nil
}

func ownerMay(actor app.Actor, change permissions.Change) bool {
	key, policy := change.Rule().Key(), actor.Policy
	if policy.Appointed(actor.ID, key.Scope, actor.Now) != permissions.StaffOwner {
		return false
	}
	if _, isMode := change.Rule().(permissions.ChannelMode); isMode {
		return true
	}
	given, _ := change.After.(permissions.Appointment)
	atStake := max(given.As, policy.Appointed(key.Subject.ID, key.Scope, actor.Now), analysis.PermanentLevel(policy, key.Subject.ID, key.Scope))
	return atStake < permissions.StaffOwner && analysis.PermanentLevel(policy, actor.ID, key.Scope) == permissions.StaffOwner
}
