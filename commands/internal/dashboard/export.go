package dashboard

import (
	"slices"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

func export() screen {
	return screen{name: exportScreen, description: "Download all rules as a file", draw: (*visit).drawExport}
}

func (v *visit) drawExport() (ui.Panel, error) {
	data, err := policyfile.Write(v.Policy, v.visibleServer())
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

// visibleServer returns the server without the names of the channels that the
// caller cannot read, which a file then knows by their IDs alone.
func (v *visit) visibleServer() *guilds.Guild {
	visible := *v.Server
	visible.Channels = slices.Clone(visible.Channels)
	for i, channel := range visible.Channels {
		if channel.Hidden || v.Names.Hidden(channel.ID) {
			visible.Channels[i].Name = ""
		}
	}
	return &visible
}
