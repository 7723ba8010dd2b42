package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

// quickSetup is a control of the commands screen, since that is what it edits.
func (v *visit) quickSetup() error {
	edit := v.edit(func(d *permissions.Draft) error {
		return d.Put(analysis.QuickSetup(d.Base(), v.d.Catalog, v.Server)...)
	})
	edit.Action = "quick setup"
	return v.propose(proposal{
		edit: edit, title: "Quick setup", control: "setup", draw: (*visit).drawSetupDone, cancel: home(),
		intro: []string{"This fills in only what is unset: a rank for each role that Discord lets moderate, and the rank that each command needs.", ""},
	})
}

func (v *visit) drawSetupDone() (ui.Panel, error) {
	panel := ui.Panel{Title: "What next"}
	if len(v.assignments(true)) == 0 {
		panel.Say("No role has a rank yet, as none has Discord's moderation permissions. Open **Roles** and give your moderators' role one.")
	} else {
		panel.Say("Your moderators can start: `/help` shows each of them their commands. " +
			"Adjust who has which rank in **Roles**, and choose a log channel in **Settings**.")
	}
	v.close(&panel, ui.Page{}, home(), ui.Button("Roles", link(rolesScreen, state{})), ui.Button("Settings", link(settingsScreen, state{})))
	return panel, nil
}
