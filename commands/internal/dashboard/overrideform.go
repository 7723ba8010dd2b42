package dashboard

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/permissions"
)

// drawOverrideForm gathers who, what and where in the state.
func (v *visit) drawOverrideForm() ui.Panel {
	who, what, where := "choose a member or role below", "choose a command below", "everywhere, unless you choose a channel"
	if v.at.subject.ID != 0 {
		who = v.Names.Subject(v.at.subject)
	}
	if v.at.pattern != "" {
		what = v.Names.Pattern(v.at.pattern)
	}
	if v.at.scope != 0 {
		where = v.Names.Channel(v.at.scope)
	}
	panel := ui.Panel{Title: "New override", Lines: []string{
		"**Who:** " + who, "**What:** " + what, "**Where:** " + where, "",
		"Then press **Allow** or **Deny**. You can add an end and a reason there.",
	}}
	panel.Add(
		v.subjectPicker(discordgo.MentionableSelectMenu, "Who"),
		v.menu("What", v.commandChoices()),
		v.scopePicker("Where"),
	)

	allow, deny := ui.Primary("Allow", v.control("ask-allow", v.at)), ui.Danger("Deny", v.control("ask-deny", v.at))
	allow.Disabled = v.at.subject.ID == 0 || v.at.pattern == ""
	deny.Disabled = allow.Disabled
	everyone := v.at
	everyone.subject = permissions.RoleSubject(v.Guild()) // Discord's picker does not offer it
	v.close(&panel, ui.Page{}, v.up(state{}), allow, deny, ui.Button("For @everyone", v.up(everyone)))
	return panel
}

// commandChoices offers a page of all patterns, and an option that turns to the next.
func (v *visit) commandChoices() []ui.Choice {
	const size = ui.MaxChoices - 1
	patterns := v.governedPatterns()
	page, at := ui.PageOf(v.at.page, len(patterns), size), v.at
	patterns = patterns[page.Index*size:]
	choices := v.patternChoices(patterns[:min(size, len(patterns))], at)
	if page.Count > 1 {
		at.page = (page.Index + 1) % page.Count
		choices = append(choices, destination("More commands…", page.Footer(), at))
	}
	return choices
}

func (v *visit) openOverrideForm(effect permissions.Effect) error {
	return v.Modal(v.control(string(effect), v.at), "New override: "+string(effect),
		ui.Field("duration", "Duration", "Such as 2h or 3 days; leave empty for good", 100),
		ui.Field("reason", "Reason", "A note for other admins", reasonLength),
	)
}
