package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

type webState struct{}

func (webState) command() permissions.Pattern { return analysis.ConfigWeb }
func (webState) fields() []field              { return nil }

var _ screen = (*webScreen)(nil)

type webScreen struct {
	*request
	webState
}

func web() subcommand[*webScreen] {
	return subcommand[*webScreen]{
		description: "Get a link to the web panel, which shows all rules at once",
		open:        func(r *request) *webScreen { return &webScreen{request: r} },
	}
}

func (s *webScreen) draw() (ui.Panel, error) {
	link, err := s.remote.Link(s, s.Actor)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Web panel"}
	panel.Say(link, "", "This link works once, for five minutes. Whoever opens it is signed in as you for an hour, so do not share it.")
	s.finish(&panel, ui.Page{}, home())
	return panel, nil
}
