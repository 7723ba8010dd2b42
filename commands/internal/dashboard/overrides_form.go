package dashboard

import (
	"cmp"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// drawForm gathers who, what and where in the state.
func (s *overridesScreen) drawForm() ui.Panel {
	who, what, where := "choose a member or role below", "choose a command below", "everywhere, unless you choose a channel"
	if s.subject.ID != 0 {
		who = s.Names.Subject(s.subject)
	}
	if s.pattern != "" {
		what = s.Names.Pattern(s.pattern)
	}
	if s.scope != 0 {
		where = s.Names.Channel(s.scope)
	}
	panel := ui.Panel{Title: "New override", Lines: []string{
		"**Who:** " + who, "**What:** " + what, "**Where:** " + where, "",
		"Then press **Allow** or **Deny**. You can add an end and a reason there.",
	}}
	panel.Add(
		s.subjectPicker(discordgo.MentionableSelectMenu, "Who", s.subject),
		s.menu("What", s.commandChoices()),
		s.channelPicker("where", "Where", s.scope),
	)

	allow, deny := ui.Primary("Allow", control(s, "ask-allow")), ui.Danger("Deny", control(s, "ask-deny"))
	allow.Disabled = s.subject.ID == 0 || s.pattern == ""
	deny.Disabled = allow.Disabled
	everyone := s.overridesState
	everyone.subject = permissions.RoleSubject(s.Guild()) // Discord's picker does not offer it
	s.finish(&panel, ui.Page{}, link(&overridesState{}), allow, deny, ui.Button("For @everyone", link(&everyone)))
	return panel
}

// commandChoices offers a page of all patterns, and an option that turns to the next.
func (s *overridesScreen) commandChoices() []ui.Choice {
	all := wording.MostSoughtFirst(s.Actor.Catalog, analysis.GovernedPatterns(s.Actor.Catalog))
	page, patterns := ui.PageOfItems(all, s.page, ui.MaxChoices-1)
	somebody := permissions.MemberSubject(rules.Somebody)
	patterns = possible(s.request, patterns, func(pattern permissions.Pattern) rules.Edit {
		// Where is asked after What, and a command may be theirs to give in one channel only.
		scope := cmp.Or(s.scope, s.Actor.Place.Channel)
		return rules.SetOverride(permissions.Override{Subject: somebody, Pattern: pattern, Scope: scope, Effect: permissions.Allow})
	})
	at := s.overridesState
	choices := s.patternChoices(patterns, at)
	if page.Count > 1 {
		at.page = (page.Index + 1) % page.Count
		choices = append(choices, destination("More commands…", page.Footer(), &at))
	}
	return choices
}

func (s *overridesScreen) openForm(effect permissions.Effect) error {
	return s.openModal(control(s, string(effect)), "New override: "+string(effect),
		ui.Field("duration", "Duration", "Such as 2h or 3 days; leave it empty for no end", 100),
		ui.Field("reason", "Reason", "A note for other admins", reasonLength),
	)
}

func (s *overridesScreen) submitForm(effect permissions.Effect) error {
	return s.submitModal(control(s, "ask-"+string(effect)), func() error { return s.save(effect) }, "duration", "reason")
}
