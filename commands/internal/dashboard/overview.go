package dashboard

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// The overview's share of an embed for each of its parts.
const (
	ladderLength     = 2700
	exceptionsLength = 550
	exceptionsShown  = 5
)

type overviewState struct{}

func (overviewState) command() permissions.Pattern { return analysis.ConfigOverview }
func (overviewState) fields() []field              { return nil }

var _ screen = (*overviewScreen)(nil)

type overviewScreen struct {
	*request
	overviewState
}

func overview() subcommand[*overviewScreen] {
	return subcommand[*overviewScreen]{
		description: "Open the dashboard: who may run which command",
		open:        func(r *request) *overviewScreen { return &overviewScreen{request: r} },
	}
}

func (s *overviewScreen) draw() (ui.Panel, error) {
	policy := s.Actor.Policy
	panel := ui.Panel{Title: "Who may do what in " + phrase.Quote(s.Actor.Server.Name, 60)}
	switch {
	case len(permissions.Rules[permissions.Requirement](policy)) == 0:
		panel.Say("**Start here:** press **Quick setup**. It suggests ranks for your moderator roles and for each command, "+
			"and shows you the result before it saves. Until then, only the server's owner can moderate.", "")
	case len(s.assignments()) == 0:
		panel.Say("**Next:** nobody has a rank yet. Open **Roles** and give your moderators' role one.", "")
	}
	panel.Say("Each rank runs its own commands, and those of the ranks below it.", "")
	panel.Say(s.Names.Ladder(s.Actor.Analyzer().Ladder(policy), ladderLength)...)
	panel.Say("")
	panel.Say(s.exceptions()...)
	if err := s.sayHealth(&panel); err != nil {
		return ui.Panel{}, err
	}

	setup := ui.Button("Quick setup", quickSetupControl())
	if len(analysis.QuickSetup(policy, s.Actor.Catalog, s.Actor.Server)) > 0 {
		setup = ui.Primary(setup.Label, setup.CustomID)
	}
	open := func(label string, at state) discordgo.Button { return ui.Button(label, link(at)) }
	panel.Add(
		ui.Row{setup, open("Ranks", &ranksState{}), open("Roles", &rolesState{}), open("Commands", &commandsState{})},
		ui.Row{open("Members", &membersState{}), open("Overrides", &overridesState{}), open("Channels", &channelsState{}), open("Settings", settingsState{})},
		ui.Row{open("Audit", &auditState{}), open("Doctor", &doctorState{}), open("Export", exportState{})},
	)
	if s.inspector.May(s.Actor, analysis.ConfigCommands) {
		panel.Add(s.commandMenus("Change who can run a command", 0)...)
	}
	return panel, nil
}

// exceptions lists the first few in full only for those who may see their own screens.
func (s *overviewScreen) exceptions() []string {
	all := s.Actor.Analyzer().Exceptions(s.Actor.Policy)
	if len(all) == 0 {
		return []string{"**Exceptions:** none"}
	}
	var lines []string
	length := 0
	for _, rule := range all {
		rule = analysis.WithoutNote(rule)
		if len(lines) == exceptionsShown || !s.inspector.May(s.Actor, screenOf(rule).command()) {
			continue
		}
		line := "- " + s.Names.Rule(rule)
		if length += phrase.Length(line); length > exceptionsLength {
			break
		}
		lines = append(lines, line)
	}
	if more := len(all) - len(lines); more > 0 && len(lines) > 0 {
		lines = append(lines, fmt.Sprintf("- …and %d more, in **Commands**, **Overrides** and **Channels**", more))
	}
	return slices.Insert(lines, 0, fmt.Sprintf("**Exceptions:** %d", len(all)))
}

// sayHealth adds the log channel and, for those who may run the doctor, its count.
func (s *overviewScreen) sayHealth(panel *ui.Panel) error {
	log := "none"
	if id := analysis.LogChannel(s.Actor.Policy); id != 0 {
		log = s.Names.Channel(id)
	}
	panel.Say("", "**Log channel:** "+log)
	findings, err := s.inspector.Doctor(s, s.Actor)
	if app.IsRefusal(err) {
		return nil
	}
	problems, notes := analysis.SplitFindings(findings)
	mark := "✅ "
	if len(problems) > 0 {
		mark = "⚠️ "
	}
	panel.Say("**Doctor:** " + mark + countFindings(problems, notes))
	return err
}
