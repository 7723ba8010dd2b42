package dashboard

import (
	"cmp"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type channelsState struct {
	channel permissions.ID // is shown in place of the list
	// proposed is the ranks that a preview asks about.
	proposed rules.ChannelRanks
	page     int
}

func (*channelsState) command() permissions.Pattern { return analysis.ConfigChannels }

func (s *channelsState) fields() []field {
	return []field{
		numberField('c', &s.channel), rankField('k', &s.proposed.Read), rankField('w', &s.proposed.Write),
		flagField('x', &s.proposed.KeepRead), flagField('y', &s.proposed.KeepWrite), pageField(&s.page),
	}
}

var _ screen = (*channelsScreen)(nil)

type channelsScreen struct {
	*request
	channelsState
}

func channels() subcommand[*channelsScreen] {
	return subcommand[*channelsScreen]{
		description: "Set the ranks needed to read and write in a channel", needs: overwrites.Needs,
		options: []ui.Option{
			ui.Channel("channel", "The channel", rules.ChannelTypes()...),
			ui.Completed("read", "The rank needed to read it, or none"), ui.Completed("write", "The rank needed to write in it, or none"),
		},
		open:  func(r *request) *channelsScreen { return &channelsScreen{request: r} },
		typed: (*channelsScreen).typed,
		controls: map[string]func(*channelsScreen) error{
			"where":  (*channelsScreen).pickChannel,
			"read":   func(s *channelsScreen) error { return s.chooseRanks(s.value(), "") },
			"write":  func(s *channelsScreen) error { return s.chooseRanks("", s.value()) },
			"rule":   (*channelsScreen).proposeRule,
			"repair": (*channelsScreen).repair,
			"add":    func(s *channelsScreen) error { return s.apply(rules.AddParticipants(s.channel, s.allPicked())) },
			"remove": func(s *channelsScreen) error { return s.apply(rules.RemoveParticipants(s.channel, s.allPicked())) },
		},
	}
}

func (s *channelsScreen) typed() (err error) {
	if s.channel, err = s.readScope(s.ID("channel")); err != nil {
		return err
	}
	read, write := s.String("read"), s.String("write")
	if read == "" && write == "" {
		return s.show()
	}
	s.channel = cmp.Or(s.channel, s.Actor.Place.Channel)
	return s.chooseRanks(read, write)
}

func (s *channelsScreen) pickChannel() error {
	channel, err := s.readScope(s.picked())
	if err != nil {
		return err
	}
	s.channelsState = channelsState{channel: channel}
	return s.show()
}

// chooseRanks proposes the ranks that were typed or chosen. Either may be left out.
func (s *channelsScreen) chooseRanks(read, write string) (err error) {
	s.proposed = rules.ChannelRanks{KeepRead: read == "", KeepWrite: write == ""}
	if s.proposed.Read, err = s.readRank(cmp.Or(read, rules.NoRank)); err != nil {
		return err
	}
	if s.proposed.Write, err = s.readRank(cmp.Or(write, rules.NoRank)); err != nil {
		return err
	}
	return s.proposeRule()
}

func (s *channelsScreen) proposeRule() error {
	result, err := s.submit(rules.SetChannelRule(s.channel, s.proposed))
	if err != nil {
		return err
	}
	p := prompt{
		title: "Remove this channel's rule?", confirm: control(s, "rule"), cancel: link(&channelsState{channel: s.channel}),
		intro: []string{"The channel's permissions in Discord go back to what they were before the rule.", ""},
	}
	if _, ruled := analysis.ChannelRule(result.After, s.channel); ruled {
		p.title = "Set this channel's rule?"
		p.intro = []string{"The bot will change the channel's permissions in Discord to match. Participants are exempt, and Administrators bypass them.", ""}
	}
	s.channelsState = channelsState{channel: s.channel}
	return s.showResult(result, p)
}

func (s *channelsScreen) repair() error {
	report, err := s.editor.Repair(s, s.Actor, s.channel)
	if err != nil {
		return err
	}
	s.notice = &wording.Embed{Title: "Repair", Colour: wording.Good}
	s.reportSync(report)
	return s.show()
}

func (s *channelsScreen) draw() (ui.Panel, error) {
	if s.channel != 0 {
		return s.drawChannel()
	}
	line := func(rule permissions.ChannelRule) string { return "- " + s.Names.Rule(rule) }
	page, shown, lines := ui.Paginate(running[permissions.ChannelRule](s.request), s.page, listPageSize, line)
	panel := ui.Panel{Title: "Channels"}
	panel.Say("In a **restricted** channel all can read and few can write. A **secret** one is hidden below a rank.", "")
	panel.Say(lines...)
	if len(shown) == 0 {
		panel.Say("No channel has a rule yet. Choose one below.")
	}
	panel.Add(s.channelPicker("where", "Choose a channel", 0, rules.ChannelTypes()...))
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
	panel := ui.Panel{Title: "Channel"}
	panel.Add(s.rankMenu("read", "Rank needed to read", 0, false), s.rankMenu("write", "Rank needed to write", 0, false))

	var page ui.Page
	if rule, ruled := analysis.ChannelRule(s.Actor.Policy, s.channel); ruled {
		panel.Say(s.Names.Rule(rule) + ".")
		panel.Say(s.Names.ChannelAccess(access)...)
		panel.Say("")
		page = s.drawParticipants(&panel)
		buttons = append(buttons, ui.Danger("Remove rule", control(&channelsState{channel: s.channel}, "rule")))
	} else {
		panel.Say(s.Names.Channel(s.channel) + " has no rule. Choose a rank to write, to make it restricted, or a rank to read, to make it secret.")
		panel.Say(s.Names.ChannelAccess(access)...)
	}
	s.finish(&panel, page, link(&channelsState{}), buttons...)
	return panel, nil
}

func (s *channelsScreen) drawParticipants(panel *ui.Panel) ui.Page {
	var participants []permissions.Subject
	for _, p := range running[permissions.Participant](s.request) {
		if p.Channel == s.channel {
			participants = append(participants, p.Subject)
		}
	}
	page, shown, lines := ui.Paginate(participants, s.page, ui.MaxChoices, s.Names.Subject)
	panel.Say("**Participants** read and write whatever their rank.")
	if len(shown) == 0 {
		panel.Say("There are none yet.")
	}
	choices := s.subjectChoices(shown)
	for i := range shown {
		panel.Say(fmt.Sprintf("%d. %s", i+1, lines[i]))
		choices[i].Description = choices[i].Label
		choices[i].Label = fmt.Sprintf("Line %d", i+1)
	}
	panel.Add(
		ui.Picker{Kind: discordgo.MentionableSelectMenu, Placeholder: "Add participants", CustomID: control(s, "add"), Many: true}.Row(),
		ui.MultiMenu("Remove participants", control(s, "remove"), choices),
	)
	return page
}
