package rules

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

// Via is how an actor asked for an edit, which says how sure they can be of what it does.
type Via int

// The ways to ask.
const (
	Typed    Via = iota // whole, as one command
	Clicked             // with a control of a panel
	AuditLog            // as the undo of an entry that may be long past
)

// needsConfirm reports whether an edit shows its effect first, and waits. What members
// have read, and what they have done with a command, no undo takes back.
func needsConfirm(edit Edit, via Via, preview Result) bool {
	if edit.alwaysConfirm || preview.Irreversible {
		return true
	}
	guild := preview.After.Guild()
	for _, change := range preview.Effect.Channels.All() {
		letsIn, toEveryone := change.Gain && change.Side == analysis.Reading, change.OpensToEveryone(guild)
		if letsIn && (toEveryone || via == AuditLog) || toEveryone && via != Typed {
			return true
		}
	}
	if via == Typed {
		return false
	}
	return slices.ContainsFunc(preview.Effect.Commands.All(), func(change analysis.CommandChange) bool {
		// An undo that only gives back what is open by default, as after a lockout, is quick.
		harmless := preview.Undoes != 0 && !slices.ContainsFunc(change.Commands, func(c permissions.Command) bool { return !c.Open })
		return change.OpensToEveryone(guild) && !harmless
	})
}
