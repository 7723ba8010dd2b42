package dashboard

import (
	"cmp"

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
			// Any type can be picked, since Discord's spec has no filter that takes media channels.
			ui.Channel("channel", "The channel"),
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
		intro: []string{"The channel's permissions in Discord go back to what they were before the rule, but for what was made stricter there meanwhile.", ""},
	}
	if _, ruled := analysis.ChannelRule(result.After, s.channel); ruled {
		p.title = "Set this channel's rule?"
		p.intro = []string{"The bot will change the channel's permissions in Discord to match. The rule does not bind participants, staff or Administrators.", ""}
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
