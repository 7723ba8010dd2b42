package dashboard

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/permissions"
)

type exportState struct{}

func (exportState) command() permissions.Pattern { return analysis.ConfigExport }
func (exportState) fields() []field              { return nil }

var _ screen = (*exportScreen)(nil)

type exportScreen struct {
	*request
	exportState
}

func export() subcommand[*exportScreen] {
	return subcommand[*exportScreen]{
		description: "Download all rules as a file",
		open:        func(r *request) *exportScreen { return &exportScreen{request: r} },
	}
}

func (s *exportScreen) draw() (ui.Panel, error) {
	data, err := s.files.Export(s, s.Actor)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Export", Files: []bot.File{{Name: "rankgate-" + s.Guild().String() + ".yaml", Data: data}}}
	panel.Say("This file holds all of the server's rules. Keep it as a backup, or edit it and load it with `/config import`, here or in another server.")
	if len(data) > policyfile.MaxSize {
		panel.Say("⚠️ It is larger than the 2 MiB that an import accepts. Shorten its reasons or remove rules before you import it.")
	}
	s.finish(&panel, ui.Page{}, home())
	return panel, nil
}
