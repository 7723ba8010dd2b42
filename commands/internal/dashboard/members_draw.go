package dashboard

import (
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func (s *membersScreen) draw() (ui.Panel, error) {
	switch {
	case s.member != 0 && s.temporaryRank.Set:
		return s.drawDurations(), nil
	case s.member != 0:
		return s.drawMember()
	}
	all := slices.DeleteFunc(s.memberAssignments(), func(a permissions.Assignment) bool { return s.rank.Set && a.Rank != s.rank.Rank })
	page, shown, lines := ui.Paginate(all, s.page, listPageSize, func(a permissions.Assignment) string { return s.Names.Rule(a) })
	panel := ui.Panel{Title: "Members"}
	panel.Say("A member can have a rank of their own, for good or for a while, beside what their roles give.", "")
	if len(all) == 0 {
		panel.Say("There are none to show. Choose a member below to see their rank, or to give them one.")
	}
	panel.Say(phrase.Bullets(lines)...)
	// Discord's picker offers only those who are still in the server.
	choices := ruleChoices(s.request, shown, func(a permissions.Assignment) string {
		value := destination("", "", &membersState{member: a.Subject.ID}).Value
		if !a.Expires.IsZero() {
			value += "/" // leads to the same place, but a menu's values must differ
		}
		return value
	})
	panel.Add(s.subjectPicker(discordgo.UserSelectMenu, "Choose a member", permissions.Subject{}), s.menu("Or open a line above", choices))
	s.finish(&panel, page, home())
	return panel, nil
}

func (s *membersScreen) drawMember() (ui.Panel, error) {
	member, err := s.inspector.Member(s, s.Actor, s.member)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Member: " + phrase.Escape(s.namesWith([]permissions.ID{s.member}).Plain().Subject(s.subject()))}
	panel.Say(s.Names.Subject(s.subject()) + " has **" + s.Names.Rank(member.Rank) + "**" + s.Names.RankSource(member.RankSource) + ".")
	switch {
	case member.Standing != permissions.Ordinary:
		panel.Say("They own the server or run the bot, so no rule binds them.")
	case !member.RolesKnown:
		panel.Say("⚠️ Discord did not say which roles they have. Those may give them more.")
	case !member.Present:
		panel.Say("They are not in the server.")
	}
	s.sayRules(&panel, member.Rules)

	var buttons ui.Row
	assignable := s.ranksFor(0, func(rank rules.OptionalRank) rules.Edit {
		return rules.AssignTemporarily(s.member, rank.Rank, s.Actor.Now.Add(time.Hour))
	})
	var choices []ui.Choice
	for _, name := range assignable {
		next := &membersState{member: s.member, temporaryRank: rules.Some(name.Rank)}
		choices = append(choices, destination(rankLabel(name), s.Names.Plain().Note(name.Description), next))
	}
	if len(assignable) > 0 {
		buttons = append(buttons, ui.Button("Temporary rank", control(s, "form")))
	}
	if permissions.Holds(s.Actor.Policy.Rule(s.temporary().Key()), s.Actor.Now) {
		buttons = append(buttons, ui.Danger("End temporary rank", control(s, "end")))
	}
	assign := func(rank rules.OptionalRank) rules.Edit { return rules.Assign(s.subject(), rank) }
	panel.Add(
		s.rankMenu("rank", "Set their permanent rank", 1, s.permanentRank(s.subject()).Set, assign),
		s.menu("Or give them a rank for a while", choices),
	)
	s.finish(&panel, ui.Page{}, link(&membersState{}), append(buttons, ui.Button("Overrides", link(&overridesState{subject: s.subject()})))...)
	return panel, nil
}

// sayRules lists the rules about a member under their kinds.
func (s *membersScreen) sayRules(panel *ui.Panel, about []permissions.Rule) {
	const length = 800
	var ranks, overrides, channels, suspensions []string
	for _, rule := range about {
		line := "- " + s.Names.Rule(rule)
		switch rule.(type) {
		case permissions.Assignment:
			ranks = append(ranks, line)
		case permissions.Override:
			overrides = append(overrides, line)
		case permissions.Suspension:
			suspensions = append(suspensions, line)
		default:
			channels = append(channels, line)
		}
	}
	if len(ranks) > 1 {
		panel.Say("", "**Ranks** · the highest counts, and a temporary one stands in for their permanent one", phrase.Lines(ranks, length))
	}
	if len(channels) > 0 {
		panel.Say("", "**Channels**", phrase.Lines(channels, length))
	}
	for _, section := range []struct {
		title string
		lines []string
	}{{"Overrides", overrides}, {"Suspensions", suspensions}} {
		if len(section.lines) == 0 {
			panel.Say("", "**"+section.title+":** none")
		} else {
			panel.Say("", "**"+section.title+"**", phrase.Lines(section.lines, length))
		}
	}
}

func (s *membersScreen) drawDurations() ui.Panel {
	panel := ui.Panel{Title: "Temporary rank"}
	panel.Say("For how long does " + s.Names.Subject(s.subject()) + " get " + s.Names.Rank(s.temporaryRank.Rank) +
		"? Afterwards they have what they had before.")
	var presets []ui.Choice
	for _, length := range []string{"1 hour", "12 hours", "1 day", "3 days", "1 week", "2 weeks", "30 days"} {
		presets = append(presets, ui.Choice{Label: length, Value: length})
	}
	panel.Add(ui.Menu("For how long", control(s, "for"), presets))
	s.finish(&panel, ui.Page{}, link(&membersState{member: s.member}), ui.Button("Another length", control(s, "form")))
	return panel
}
