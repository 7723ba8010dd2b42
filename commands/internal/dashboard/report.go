package dashboard

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/insight"
	"github.com/rankgate/rankgate/internal/phrase"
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
		v.notice = &ui.Panel{Title: "Nothing to change", Lines: []string{"The rules already say that."}}
	case o.Undoes != 0:
		v.notice.Title = "Undone"
		fallthrough
	default:
		v.notice.Say(v.describe(o, reportLength)...)
		v.syncChannels(o.Changes)
	}
	v.Policy, v.Names = o.After, v.d.Names(v.Server, o.After, v.Caller)
	return v.show()
}

func (v *visit) setting() insight.Setting {
	return insight.Setting{Catalog: v.d.Catalog, Places: core.Places(v.Server), Now: v.Now}
}

// describe says what an edit changes and who gains or loses by it, in about
// length characters.
func (v *visit) describe(o permissions.Outcome, length int) []string {
	names := v.Names
	names.Policy = o.After
	changes := phrase.Lines(phrase.Bullets(names.Changes(o.Changes)), length/2)

	setting := v.setting()
	setting.Roles = v.rolesOfMembersIn(o.Changes)
	shifts := setting.Effect(o.Before, o.After)
	if screen := insight.Screen(o.Changes[0].Rule()); len(o.Changes) == 1 && (screen == ranksScreen || screen == settingsScreen) && len(shifts) == 0 {
		return []string{changes} // nobody expects a name or the log channel to open commands
	}
	effect := insight.Words(names, shifts)
	lines := []string{changes, "", "**Effect**", phrase.Lines(phrase.Bullets(effect), length-phrase.Length(changes))}
	if slices.ContainsFunc(o.Changes, func(c permissions.Change) bool { return v.liesBeneath(o.After, c.Rule()) }) {
		lines = append(lines, "A temporary rule lies over this one, so it takes effect when that ends.")
	}
	if kept := v.overruled(o); len(kept) > 0 {
		lines = append(lines, "Other requirements still decide "+insight.Commands(names, kept, 6)+".")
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
	channel, _ := v.Server.Channel(rule.Scope)
	return slices.DeleteFunc(v.d.Catalog.Governed(rule.Pattern), func(command permissions.Command) bool {
		decides, _ := o.After.Requirement(command.Name, core.PlaceOf(channel))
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

// liesBeneath reports whether a running, expiring rule hides a permanent one.
func (v *visit) liesBeneath(p *permissions.Policy, rule permissions.Rule) bool {
	var over permissions.Key
	switch r := rule.(type) {
	case permissions.Assignment:
		r.Expires = v.Now
		over = r.Key()
	case permissions.Override:
		r.Expires = v.Now
		over = r.Key()
	}
	return over != rule.Key() && permissions.Holds(p.Rule(over), v.Now)
}

const syncingLater = "The bot is updating the channel permissions in Discord. `/config doctor` shows any that are left."

// syncChannels brings Discord in step with the channel rules that changed. The
// edit's job does the same, should this fail or they be many.
func (v *visit) syncChannels(changes []permissions.Change) {
	var ids []permissions.ID
	for _, change := range changes {
		if id := change.Rule().Key().Scope; insight.Screen(change.Rule()) == channelsScreen && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if len(ids) > fewCalls {
		v.notice.Say(syncingLater)
		return
	}
	for _, id := range ids {
		v.syncChannel(id)
	}
}

// syncChannel adds to the notice how it went.
func (v *visit) syncChannel(id permissions.ID) {
	switch report, err := v.d.keeper.Sync(v, v.Guild(), id); {
	case err != nil:
		v.d.Log.Warn("cannot update a channel's permissions", "guild", v.Guild(), "channel", id, "error", err)
		v.notice.Say(syncingLater)
	case report.Problem != "":
		v.notice.Colour = ui.Careful
		v.notice.Say("⚠️ Discord is not in step yet. " + report.Problem)
	default:
		v.notice.Say("Discord's permissions for " + v.Names.Channel(id) + " are in step. Administrators bypass them.")
	}
}
