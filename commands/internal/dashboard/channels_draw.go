package dashboard

import (
	"cmp"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func (s *channelsScreen) draw() (ui.Panel, error) {
	if s.channel != 0 {
		return s.drawChannel()
	}
	listed := slices.DeleteFunc(running[permissions.Rule](s.request), func(rule permissions.Rule) bool {
		_, isRule := rule.(permissions.ChannelRule)
		_, isMode := rule.(permissions.ChannelMode)
		appointment, _ := rule.(permissions.Appointment)
		return !isRule && !isMode && appointment.As != permissions.StaffOwner
	})
	slices.SortStableFunc(listed, func(a, b permissions.Rule) int { return cmp.Compare(a.Key().Scope, b.Key().Scope) })
	page, shown, lines := ui.Paginate(listed, s.page, listPageSize, func(rule permissions.Rule) string { return "- " + s.Names.Rule(rule) })
	panel := ui.Panel{Title: "Channels"}
	panel.Say("In a **restricted** channel all can read and few can write. A **secret** one is hidden below a rank.", "")
	panel.Say(lines...)
	if len(shown) == 0 {
		panel.Say("No channel has a rule yet. Choose one below.")
	}
	panel.Add(s.channelPicker("where", "Choose a channel", 0))
	s.finish(&panel, page, home())
	return panel, nil
}

func (s *channelsScreen) drawChannel() (ui.Panel, error) {
	access, err := s.inspector.Channel(s, s.Actor, s.channel)
	if err != nil {
		return ui.Panel{}, err
	}
	var buttons ui.Row
	if access.OutOfStep {
		buttons = ui.Row{ui.Primary("Repair", control(s, "repair"))}
	}
	panel := ui.Panel{Title: "Channel: " + phrase.Escape(s.Names.Plain().Channel(s.channel))}
	read := func(rank rules.OptionalRank) rules.Edit {
		return rules.SetChannelRule(s.channel, rules.ChannelRanks{Read: rank, KeepWrite: true})
	}
	write := func(rank rules.OptionalRank) rules.Edit {
		return rules.SetChannelRule(s.channel, rules.ChannelRanks{Write: rank, KeepRead: true})
	}
	panel.Add(s.rankMenu("read", "Rank needed to read", 0, false, read), s.rankMenu("write", "Rank needed to write", 0, false, write))

	var page ui.Page
	if rule, ruled := analysis.ChannelRule(s.Actor.Policy, s.channel); ruled {
		panel.Say(s.Names.Rule(rule) + ".")
		panel.Say(s.Names.ChannelAccess(access)...)
		panel.Say("")
		page = s.drawParticipants(&panel)
		buttons = append(buttons, ui.Danger("Remove rule", control(&channelsState{channel: s.channel}, "rule")))
	} else {
		panel.Say(s.Names.Channel(s.channel) + " has no rule. To give it one, choose the rank needed to read or to write.")
		panel.Say(s.Names.ChannelAccess(access)...)
	}
	if len(s.Actor.Catalog.Commands(analysis.ChannelStaff)) > 0 {
		s.sayStaff(&panel)
		staff := link(&staffState{gatedAs: analysis.ChannelStaff, channel: s.channel})
		buttons = append(ui.Row{ui.Button("Staff and mode", staff)}, buttons...)
	}
	s.finish(&panel, page, link(&channelsState{}), buttons...)
	return panel, nil
}

func (s *channelsScreen) drawParticipants(panel *ui.Panel) ui.Page {
	participants := slices.DeleteFunc(running[permissions.Participant](s.request), func(p permissions.Participant) bool { return p.Channel != s.channel })
	page, shown, lines := ui.Paginate(participants, s.page, ui.MaxChoices, func(p permissions.Participant) string { return s.Names.Subject(p.Subject) })
	panel.Say("**Participants** need no rank here.")
	if len(shown) == 0 {
		panel.Say("There are none yet.")
	}
	panel.Say(phrase.Bullets(lines)...)
	panel.Add(
		ui.Picker{Kind: discordgo.MentionableSelectMenu, Placeholder: "Add participants", CustomID: control(s, "add"), Many: true}.Row(),
		ui.MultiMenu("Remove participants", control(s, "remove"), ruleChoices(s.request, removable(s.request, shown), subjectID)),
	)
	return page
}

func (s *channelsScreen) sayStaff(panel *ui.Panel) {
	if s.Names.Hidden(s.channel) {
		return
	}
	var staff []string
	for _, rule := range analysis.Staff(s.Actor.Policy, s.channel, s.Actor.Now) {
		if appointment, ok := rule.(permissions.Appointment); ok {
			staff = append(staff, phrase.User(appointment.Member)+" ("+appointment.As.String()+")")
		}
	}
	mode := "none, so it is closed no further"
	if set := rules.ModeOf(s.Actor.Policy, s.channel); set != rules.Open {
		mode = string(set) + ", which closes it beyond any rule"
	}
	panel.Say("", "**Mode:** "+mode, "**Staff:** "+cmp.Or(phrase.List(staff, 6), "none"))
}
