package serving

import (
	"slices"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
)

// Report is what an edit did or would do, in lines of the bot's Markdown.
type Report struct {
	Names                     wording.Names // to read them with
	Changes, Effect, Warnings []string
}

// ReportOf words the result of an actor's edit.
func ReportOf(actor app.Actor, result rules.Result) Report {
	names := actor.Names()
	names.Policy = result.After
	report := Report{Names: names}
	if result.Status == rules.Unchanged {
		return report
	}
	report.Changes, report.Effect = names.Changes(result.Changes), names.Effect(result.Effect)
	report.Warnings = names.Caveats(result.Effect)
	if result.Irreversible {
		report.Warnings = append(report.Warnings, "You cannot undo this yourself: that takes someone with more authority.")
	}
	if len(result.Discord.Blocked) > 0 {
		report.Warnings = append(report.Warnings, names.Blocked(result.Discord.Blocked)...)
	}
	if result.Discord.Later {
		report.Warnings = append(report.Warnings, "The bot is updating the channel permissions in Discord. The doctor shows any that are left.")
	}
	report.Warnings = slices.DeleteFunc(report.Warnings, func(line string) bool { return line == "" })
	return report
}
