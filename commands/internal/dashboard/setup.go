package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/rules"
)

// quickSetup is a control of the commands screen, since that is what it edits.
func (r *request) quickSetup() error {
	r.screen = &setupDoneScreen{request: r}
	r.unchanged = "Quick setup has nothing left to suggest: it fills in only what is unset. Change a rank in **Roles** or **Commands**."
	return r.propose(rules.QuickSetup(), prompt{
		title: "Quick setup", confirm: quickSetupControl(), cancel: home(),
		intro: []string{"This fills in only what is unset: a rank for each role that Discord lets moderate, and the rank that each command needs.", ""},
	})
}

func quickSetupControl() string { return control(&commandsState{}, "setup") }

// setupDoneScreen is shown in place of the commands screen's start.
type setupDoneScreen struct {
	*request
	commandsState
}

func (s *setupDoneScreen) draw() (ui.Panel, error) {
	panel := ui.Panel{Title: "What next"}
	if len(s.roleAssignments()) == 0 {
		panel.Say("No role has a rank yet, as none has Discord's moderation permissions. Open **Roles** and give your moderators' role one.")
	} else {
		panel.Say("Your moderators can start. The overview shows who has which commands. " +
			"Adjust who has which rank in **Roles**, and choose a log channel in **Settings**.")
	}
	s.finish(&panel, ui.Page{}, home(), ui.Button("Roles", link(&rolesState{})), ui.Button("Settings", link(settingsState{})))
	return panel, nil
}
