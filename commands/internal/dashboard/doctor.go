package dashboard

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const findingsPerPage = 3 * ui.MaxButtons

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

func countFindings(problems, notes []analysis.Finding) string {
	return phrase.Count(len(problems), "problem") + ", " + phrase.Count(len(notes), "note")
}

func (s *doctorScreen) draw() (ui.Panel, error) {
	findings, err := s.inspector.Doctor(s, s.Actor)
	if err != nil {
		return ui.Panel{}, err
	}
	problems, notes := analysis.SplitFindings(findings)
	panel := ui.Panel{Title: "Doctor: " + countFindings(problems, notes), Colour: wording.Careful}
	if len(problems) == 0 {
		panel.Colour = wording.Good
		panel.Say("The rules make sense, and the bot has what it needs.", "")
	}
	page, shown, lines := ui.Paginate(append(problems, notes...), s.page, findingsPerPage, s.line)
	var buttons ui.Row
	for i, finding := range shown {
		panel.Say(fmt.Sprintf("**%d ·** %s", i+1, lines[i]))
		label, control := s.cure(finding)
		// Two findings may have one cure, but no two buttons one custom ID.
		buttons = append(buttons, ui.Button(fmt.Sprintf("%d · %s", i+1, label), withArg(control, distinctLetter, formatNumber(int64(i)))))
	}
	panel.Add(slices.Collect(slices.Chunk(buttons, ui.MaxButtons))...)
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

// cure returns the button that leads to a finding's cure. What can only be cured in
// Discord's own settings leads back here.
func (s *doctorScreen) cure(finding analysis.Finding) (label, control string) {
	switch f := finding.(type) {
	case analysis.OpenCommand:
		if f.Rule == nil {
			return "Set a rank", link(&commandsState{pattern: f.Command.Name})
		}
		return "Open its rule", link(screenOf(f.Rule))
	case analysis.UnconfiguredCommands:
		if slices.ContainsFunc(f.Commands, func(c permissions.Command) bool { return c.Suggested > 0 }) {
			return "Set up ranks", quickSetupControl()
		}
		return "Set a rank", link(&commandsState{pattern: f.Commands[0].Name})
	case analysis.UnreachedCommands, analysis.UnheldRanks:
		return "Give ranks", link(&rolesState{})
	case analysis.IdleRule:
		return "Open the rule", link(screenOf(f.Rule))
	case analysis.NoLogChannel, analysis.MissingLogChannel, analysis.PublicLogChannel:
		return "Choose a log channel", link(settingsState{})
	case analysis.OpenSecret:
		return "Open the channel", link(&channelsState{channel: f.Channel})
	case analysis.OutOfStep:
		return "Open the channel", link(&channelsState{channel: f.Channel})
	case analysis.UnsyncedChannels:
		return "Open the channel", link(&channelsState{channel: f.Channels[0]})
	}
	return "Check again", link(&doctorState{})
}

// screenOf returns where a rule is edited.
func screenOf(rule permissions.Rule) state {
	key := rule.Key()
	switch rule.(type) {
	case permissions.RankName:
		return &ranksState{}
	case permissions.Assignment, permissions.Suspension:
		if key.Subject.Role {
			return &rolesState{role: key.Subject.ID}
		}
		return &membersState{member: key.Subject.ID}
	case permissions.Requirement:
		return &commandsState{pattern: key.Pattern, scope: key.Scope}
	case permissions.Override:
		return &overridesState{subject: key.Subject, pattern: key.Pattern, scope: key.Scope}
	case permissions.ChannelRule, permissions.Participant, permissions.Appointment, permissions.ChannelMode:
		return &channelsState{channel: key.Scope}
	}
	return settingsState{}
}
