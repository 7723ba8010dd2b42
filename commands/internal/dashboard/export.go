package dashboard

import (
	"slices"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/policyfile"
)

func export() screen {
	return screen{name: exportScreen, description: "Download all rules as a file", draw: (*visit).drawExport}
}

func (v *visit) drawExport() (ui.Panel, error) {
	// A channel that the caller cannot read goes by its ID alone.
	visible := *v.Server
	visible.Channels = slices.DeleteFunc(slices.Clone(visible.Channels), func(c guilds.Channel) bool { return c.Hidden || v.Names.Hidden(c.ID) })
	data, err := policyfile.Write(v.Policy, &visible)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{
		Title: "Export", Files: []bot.File{{Name: "rankgate-" + v.Guild().String() + ".yaml", Data: data}},
		Lines: []string{"This file holds all of the server's rules. Keep it as a backup, or edit it and load it with `/config import`, here or in another server."},
	}
	if len(data) > policyfile.MaxSize {
		panel.Say("⚠️ It is larger than the 2 MiB that an import accepts. Shorten its reasons or remove rules before you import it.")
	}
	v.close(&panel, ui.Page{}, home())
	return panel, nil
}
