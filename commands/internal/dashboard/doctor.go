package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type doctorState struct{ page int }

func (*doctorState) command() permissions.Pattern { return analysis.ConfigDoctor }
func (s *doctorState) fields() []field            { return []field{pageField(&s.page)} }

var _ screen = (*doctorScreen)(nil)

type doctorScreen struct {
	*request
	doctorState
}

func doctor() subcommand[*doctorScreen] {
	return subcommand[*doctorScreen]{
		description: "Check the rules for mistakes",
		open:        func(r *request) *doctorScreen { return &doctorScreen{request: r} },
	}
}

func (s *doctorScreen) draw() (ui.Panel, error) {
	findings, err := s.inspector.Doctor(s, s.Actor)
	if err != nil {
		return ui.Panel{}, err
	}
	var problems, notes []analysis.Finding
	for _, finding := range findings {
		if finding.Harmless() {
			notes = append(notes, finding)
		} else {
			problems = append(problems, finding)
		}
	}
	panel := ui.Panel{Title: "Doctor: " + phrase.Count(len(problems), "problem") + ", " + phrase.Count(len(notes), "note"), Colour: wording.Careful}
	if len(problems) == 0 {
		panel.Colour = wording.Good
		panel.Say("The rules make sense, and the bot has what it needs.", "")
	}
	page, _, lines := ui.Paginate(append(problems, notes...), s.page, listPageSize, s.line)
	panel.Say(lines...)
	s.finish(&panel, page, home())
	return panel, nil
}

func (s *doctorScreen) line(finding analysis.Finding) string {
	mark := "⚠️ "
	if finding.Harmless() {
		mark = "ℹ️ "
	}
	words := s.Names.Finding(finding)
	return mark + words.Problem + "\n→ " + words.Cure + "\n"
}
