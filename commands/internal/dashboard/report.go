package dashboard

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	previewLength = 2600
	reportLength  = 1500
	// fewCalls is how many members or channels a reply waits on Discord for.
	fewCalls = 3
)

// report shows the screen under an account of an edit that was made.
func (v *visit) report(o permissions.Outcome) error {
	v.saved = o.Number
	v.notice = &ui.Panel{Title: "Saved", Colour: ui.Good, Footer: fmt.Sprintf("Change #%d in /config audit", o.Number)}
	switch {
	case len(o.Changes) == 0:
		v.notice = &ui.Panel{Title: "Nothing to change", Lines: []string{"That is set already, or there is no such rule to remove. A rule for a broader or narrower command, or in another scope, is a rule of its own."}}
	case o.Undoes != 0:
		v.notice.Title = "Undone"
		fallthrough
	default:
		v.notice.Say(v.describe(o, reportLength)...)
		v.syncChannels(o.Changes)
		v.warnOfStuckChannels(o)
	}
	v.Policy, v.Names = o.After, v.d.Names(v.Server, o.After, v.Caller)
	return v.show()
}

func (v *visit) setting() analysis.Setting {
	return analysis.Setting{Catalog: v.d.Catalog, Places: core.Places(v.Server), Now: v.Now}
}

// describe says what an edit changes and who gains or loses by it, in about
// length characters.
func (v *visit) describe(o permissions.Outcome, length int) []string {
	names := v.Names
	names.Policy = o.After
	changes := phrase.Lines(phrase.Bullets(names.Changes(o.Changes)), length/2)

	if screen := analysis.Screen(o.Changes[0].Rule()); len(o.Changes) == 1 && (screen == ranksScreen || screen == settingsScreen) {
		return []string{changes} // a rank's name and the log channel open nothing
	}
	setting := v.setting()
	setting.Roles = v.rolesOfMembersIn(o.Changes)
	effect := setting.Compare(names, o.Before, o.After)
	lines := []string{changes, "", "**Effect**", phrase.Lines(phrase.Bullets(effect), length-phrase.Length(changes))}
	if kept := v.overruled(o); len(kept) > 0 {
		lines = append(lines, "Other requirements still decide "+analysis.Commands(names, kept, 6)+".")
	}
	return lines
}

// overruled returns the commands that the one requirement of an edit covers but
// does not decide, lest an admin think that they have tightened them.
func (v *visit) overruled(o permissions.Outcome) []permissions.Command {
	rule, ok := o.Changes[0].After.(permissions.Requirement)
	if !ok || len(o.Changes) > 1 {
		return nil
	}
	place := v.placeOf(rule.Scope)
	return slices.DeleteFunc(v.d.Catalog.Governed(rule.Pattern), func(command permissions.Command) bool {
		decides, _ := o.After.Requirement(command.Name, place)
		return decides.Rank == rule.Rank
	})
}

// rolesOfMembersIn looks up the members of a small edit, so that its effect is
// exact for them.
func (v *visit) rolesOfMembersIn(changes []permissions.Change) map[permissions.ID][]permissions.ID {
	roles := map[permissions.ID][]permissions.ID{}
	for _, change := range changes {
		if subject := change.Rule().Key().Subject; subject.ID != 0 && !subject.Role {
			roles[subject.ID] = nil
		}
	}
	if len(roles) > fewCalls {
		return nil
	}
	for id := range roles {
		roles[id], _ = v.d.Server(v.Server).Roles(v, id) // failing that, they are judged alone like the rest
	}
	return roles
}
