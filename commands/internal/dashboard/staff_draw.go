package dashboard

import (
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

var modeWords = map[rules.Mode]string{
	rules.Open:       "Its staff have not closed it.",
	rules.Restricted: "Writing is closed to all but the members listed here, and those whose rank lets them `/lock` here.",
	rules.Secret:     "It is hidden from all but the members listed here, and those whose rank lets them `/lock` here.",
}

func (s *staffScreen) draw() (ui.Panel, error) {
	channel := s.here()
	all, err := s.inspector.Staff(s.Actor, s.gatedAs, channel)
	if err != nil && s.notice != nil {
		return ui.Panel{Title: "Staff", Lines: []string{"You can no longer see this channel's staff."}}, nil
	}
	if err != nil {
		return ui.Panel{}, err
	}
	current := rules.ModeOf(s.Actor.Policy, channel)
	page, shown, lines := ui.Paginate(all, s.page, ui.MaxChoices, s.Names.Rule)
	panel := ui.Panel{Title: "Staff of " + phrase.Escape(s.Names.Plain().Channel(channel))}
	panel.Say("**Mode: " + string(current) + ".** " + modeWords[current])
	if rule, ruled := analysis.ChannelRule(s.Actor.Policy, channel); ruled {
		panel.Say("Whatever the mode, by the server's rule " + s.Names.Rule(rule) + ".")
	}
	if current != rules.Open && rules.ModeSparesEveryone(s.Actor, channel) {
		panel.Say("⚠️ Here that is everyone, so the mode stops nobody.")
	}
	panel.Say("")
	panel.Say(phrase.Bullets(lines)...)
	if slices.ContainsFunc(shown, func(rule permissions.Rule) bool { return !rule.Expiry().IsZero() }) {
		panel.Say("While a temporary appointment lasts, it stands in for that member's permanent one.")
	}
	if len(all) == 0 {
		panel.Say("Nobody is appointed here yet.")
	}
	panel.Say("", "An **owner** runs the channel: its mode, locks, helpers and participants. "+
		"A **helper** can `/purge`, `/slowmode` and `/channel suspend` here. A **participant** only reads and writes, as all staff can.")

	panel.Add(s.appointmentControls(shown)...)
	var others []rules.Mode
	for _, mode := range []rules.Mode{rules.Open, rules.Restricted, rules.Secret} {
		if mode != current {
			others = append(others, mode)
		}
	}
	var buttons ui.Row
	for _, mode := range possible(s.request, others, func(mode rules.Mode) rules.Edit { return rules.SetMode(channel, mode) }) {
		set := control(&staffState{gatedAs: analysis.ChannelMode, channel: s.channel, mode: mode}, "set")
		buttons = append(buttons, ui.Button("Make it "+string(mode), set))
	}
	back := ""
	if s.channel != 0 {
		back = link(&channelsState{channel: channel})
	} else {
		s.withheld = "" // whoever only asked who the staff are needs no word on what they cannot do
	}
	s.finish(&panel, page, back, buttons...)
	return panel, nil
}

// appointmentControls returns a picker for each level that the actor can give, and a
// menu of those on the page whom they can remove.
func (s *staffScreen) appointmentControls(shown []permissions.Rule) (rows []ui.Row) {
	appointing := &staffState{gatedAs: analysis.ChannelAppoint, channel: s.channel}
	edit := func(member permissions.ID, level permissions.StaffLevel) rules.Edit {
		return rules.Appoint(s.here(), []permissions.ID{member}, level, time.Time{})
	}
	levels := []permissions.StaffLevel{permissions.StaffOwner, permissions.StaffHelper, permissions.StaffParticipant}
	for _, level := range possible(s.request, levels, func(level permissions.StaffLevel) rules.Edit { return edit(rules.Somebody, level) }) {
		picker := ui.Picker{
			Kind: discordgo.UserSelectMenu, Many: true,
			Placeholder: "Appoint " + level.String() + "s", CustomID: control(appointing, level.String()),
		}
		rows = append(rows, picker.Row())
	}

	var members []permissions.Rule // one rule for each
	seen := map[permissions.Subject]bool{}
	for _, rule := range shown {
		if subject := rule.Key().Subject; !subject.Role && !seen[subject] {
			seen[subject], members = true, append(members, rule)
		}
	}
	members = possible(s.request, members, func(rule permissions.Rule) rules.Edit { return edit(rule.Key().Subject.ID, permissions.NotStaff) })
	return append(rows, ui.MultiMenu("Remove staff", control(appointing, permissions.NotStaff.String()), ruleChoices(s.request, members, subjectID)))
}
