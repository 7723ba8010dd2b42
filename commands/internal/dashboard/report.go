package dashboard

import (
	"cmp"
	"fmt"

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
		r.notice = &wording.Embed{Title: "Saved", Colour: wording.Good, Footer: fmt.Sprintf("Change #%d in /config audit", result.Number)}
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
	if len(result.Changes) == 1 && opensNothing(result.Changes[0].Rule()) {
		return []string{changes}
	}
	effect := phrase.Lines(phrase.Bullets(names.Effect(result.Effect)), length-phrase.Length(changes))
	return append([]string{changes, "", "**Effect**", effect}, names.Caveats(result.Effect)...)
}

func opensNothing(rule permissions.Rule) bool {
	switch rule.(type) {
	case permissions.RankName, permissions.LogChannel:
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
		r.notice.Say("Discord's permissions for " + r.Names.Channels(report.InStep) + " are in step. Administrators bypass them.")
	}
	if report.Later {
		r.notice.Say("The bot is updating the channel permissions in Discord. `/config doctor` shows any that are left.")
	}
}
