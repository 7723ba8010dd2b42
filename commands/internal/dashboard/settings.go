package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type settingsState struct{}

func (settingsState) command() permissions.Pattern { return analysis.ConfigSettings }
func (settingsState) fields() []field              { return nil }

var _ screen = (*settingsScreen)(nil)

type settingsScreen struct {
	*request
	settingsState
}

func settings() subcommand[*settingsScreen] {
	return subcommand[*settingsScreen]{
		description: "Choose the log channel", needs: analysis.LogNeeds,
		options: []ui.Option{ui.Channel("log_channel", "Where cases, reports and rule changes are posted", rules.LogChannelTypes()...)},
		open:    func(r *request) *settingsScreen { return &settingsScreen{request: r} },
		typed: func(s *settingsScreen) error {
			if id := s.ID("log_channel"); id != 0 {
				return s.setLog(id)
			}
			return s.show()
		},
		controls: map[string]func(*settingsScreen) error{
			"log":   func(s *settingsScreen) error { return s.setLog(s.picked()) },
			"unlog": func(s *settingsScreen) error { return s.setLog(0) },
		},
	}
}

func (s *settingsScreen) setLog(id permissions.ID) error {
	switch {
	case id == 0:
		return s.apply(rules.Remove(permissions.LogChannel{}))
	case s.OutOfThread(id) != id:
		return rules.ErrLogChannelType
	}
	return s.apply(rules.SetLogChannel(id))
}

func (s *settingsScreen) draw() (ui.Panel, error) {
	id := analysis.LogChannel(s.Actor.Policy)
	panel := ui.Panel{Title: "Settings"}
	panel.Add(s.channelPicker("log", "Choose the log channel", id, rules.LogChannelTypes()...))
	if id == 0 {
		panel.Say("There is no log channel. Choose one that only staff can read, and the bot posts cases, reports and rule changes there.")
		s.finish(&panel, ui.Page{}, home())
		return panel, nil
	}
	panel.Say("The bot posts cases, reports and rule changes in " + s.Names.Channel(id) + ".")
	if finding := s.Actor.Analyzer().ExamineLog(s.Actor.Policy); finding != nil {
		words := s.Names.Finding(finding)
		panel.Colour = wording.Careful
		panel.Say("⚠️ " + words.Problem + " " + words.Cure)
	}
	s.finish(&panel, ui.Page{}, home(), ui.Danger("Stop logging", control(s, "unlog")))
	return panel, nil
}
