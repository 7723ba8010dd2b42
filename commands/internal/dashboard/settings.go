package dashboard

import (
	"cmp"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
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
		description: "Choose the log channel, and say how to appeal a sanction", needs: analysis.LogNeeds,
		options: []ui.Option{
			ui.Channel("log_channel", "Where cases, reports and rule changes are posted", rules.LogChannelTypes()...),
			ui.Text("appeal", "Text for the DM of every sanction, or none", limits.Note),
		},
		open:  func(r *request) *settingsScreen { return &settingsScreen{request: r} },
		typed: (*settingsScreen).typed,
		controls: map[string]func(*settingsScreen) error{
			"log":    func(s *settingsScreen) error { return s.setLog(s.picked()) },
			"unlog":  func(s *settingsScreen) error { return s.setLog(0) },
			"form":   (*settingsScreen).openAppealForm,
			"appeal": func(s *settingsScreen) error { return s.submitModal(control(s, "form"), s.setAppeal, "appeal") },
		},
	}
}

func (s *settingsScreen) typed() error {
	switch log := s.ID("log_channel"); {
	case log != 0 && s.Has("appeal") && s.OutOfThread(log) == log:
		return s.apply(rules.SetLogChannel(log).And(rules.SetAppeal(s.String("appeal"))))
	case log != 0:
		return s.setLog(log)
	case s.Has("appeal"):
		return s.setAppeal()
	}
	return s.show()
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

func (s *settingsScreen) setAppeal() error { return s.apply(rules.SetAppeal(s.String("appeal"))) }

func (s *settingsScreen) openAppealForm() error {
	text := ui.Field("appeal", "How to appeal", "Such as a link to your form; leave empty for none", limits.Note)
	text.Style, text.Value = discordgo.TextInputParagraph, analysis.Appeal(s.Actor.Policy)
	return s.openModal(control(s, "appeal"), "Appeal text", text)
}

func (s *settingsScreen) draw() (ui.Panel, error) {
	id, appeal := analysis.LogChannel(s.Actor.Policy), analysis.Appeal(s.Actor.Policy)
	panel := ui.Panel{Title: "Settings"}
	if id == 0 {
		panel.Say("There is no log channel. Choose one that only staff can read, and the bot posts cases, reports and rule changes there.")
	} else {
		panel.Say("The bot posts cases, reports and rule changes in " + s.Names.Channel(id) + ".")
	}
	if finding := s.Actor.Analyzer().ExamineLog(s.Actor.Policy); finding != nil && id != 0 {
		words := s.Names.Finding(finding)
		panel.Colour = wording.Careful
		panel.Say("⚠️ " + words.Problem + " " + words.Cure)
	}
	panel.Say("", "**Appeal text**, for the DM of every sanction: "+cmp.Or(phrase.Reason(appeal), "none"))

	var buttons ui.Row
	// The same people may change both settings.
	if s.could(rules.SetAppeal("any other text")) {
		panel.Add(s.channelPicker("log", "Choose the log channel", id, rules.LogChannelTypes()...))
		buttons = ui.Row{ui.Button("Appeal text", control(s, "form"))}
		if id != 0 {
			buttons = append(buttons, ui.Danger("Stop logging", control(s, "unlog")))
		}
	} else {
		s.withheld = "Only the server's owner can change these."
	}
	s.finish(&panel, ui.Page{}, home(), buttons...)
	return panel, nil
}
