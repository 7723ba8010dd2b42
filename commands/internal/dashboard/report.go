package dashboard

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const (
	previewLength = 2000
	reportLength  = 1300

	ownRules = "A rule for its module, or for another channel, is a rule of its own."
)

// report shows the screen under an account of an edit that was made.
func (r *request) report(result rules.Result) error {
	if !result.Irreversible {
		r.saved = result.Number
	}
	if result.Status == rules.Unchanged {
		r.notice = &wording.Embed{Title: "Nothing to change", Lines: []string{cmp.Or(r.unchanged, "The rules say that already.")}}
	} else {
		r.notice = &wording.Embed{Title: "Saved", Colour: wording.Good, Footer: fmt.Sprintf("Change #%d", result.Number)}
		if r.inspector.May(r.Actor, analysis.ConfigAudit) {
			r.notice.Footer += " in /config audit"
		}
		if result.Undoes != 0 {
			r.notice.Title = "Undone"
		}
		r.notice.Say(r.describe(result, reportLength)...)
		r.reportSync(result.Discord)
	}
	r.Actor.Policy = result.After
	r.Names = r.Actor.Names()
	return r.show()
}

// describe says what an edit changes and who gains or loses by it, in about
// length characters.
func (r *request) describe(result rules.Result, length int) []string {
	names := r.Names
	names.Policy = result.After
	changes := phrase.Lines(phrase.Bullets(names.Changes(result.Changes)), length/2)
	if !slices.ContainsFunc(result.Changes, func(c permissions.Change) bool { return !opensNothing(c.Rule()) }) {
		return []string{changes}
	}
	effect := phrase.Lines(phrase.Bullets(names.Effect(result.Effect)), length-phrase.Length(changes))
	lines := []string{changes, "", "**Effect**", effect}
	if caveats := names.Caveats(result.Effect); len(caveats) > 0 {
		return slices.Concat(lines, []string{""}, caveats)
	}
	return lines
}

func opensNothing(rule permissions.Rule) bool {
	switch rule.(type) {
	case permissions.RankName, permissions.LogChannel, permissions.Appeal:
		return true
	}
	return false
}

// reportSync adds to the notice how far Discord has followed.
func (r *request) reportSync(report rules.SyncReport) {
	if len(report.Blocked) > 0 {
		r.notice.Colour = wording.Careful
		r.notice.Say(r.Names.Blocked(report.Blocked)...)
	}
	if len(report.InStep) > 0 {
		r.notice.Say("", "Discord's permissions for "+r.Names.Channels(report.InStep)+" are in step with this. Administrators bypass them.")
	}
	if report.Later {
		r.notice.Say("The bot is updating the channel permissions in Discord. `/config doctor` shows any that are left.")
	}
}
