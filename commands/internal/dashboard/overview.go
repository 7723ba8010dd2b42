package dashboard

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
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
	policy, governed := s.Actor.Policy, s.Actor.Catalog.Governed(permissions.Everything)
	roles, members := s.roleAssignments(), s.memberAssignments()

	panel := ui.Panel{Title: "Who may do what in " + phrase.Quote(s.Actor.Server.Name, 60)}
	switch {
	case len(permissions.Rules[permissions.Requirement](policy)) == 0:
		panel.Say("**Start here:** press **Quick setup**. It suggests ranks for your moderator roles and for each command, "+
			"and shows you the result before it saves. Until then, only the server's owner can moderate.", "")
	case len(roles)+len(members) == 0:
		panel.Say("**Next:** nobody has a rank yet. Open **Roles** and give your moderators' role one.", "")
	}
	log := "no log channel"
	if id := analysis.LogChannel(policy); id != 0 {
		log = "logging to " + s.Names.Channel(id)
	}
	panel.Say(
		"Roles give members a rank, and each command needs a rank.", "",
		fmt.Sprintf("**Ranks** · %d defined", len(permissions.Rules[permissions.RankName](policy))),
		"**Roles** · "+phrase.Count(len(roles), "role")+" with a rank",
		fmt.Sprintf("**Commands** · %d of %d unconfigured", analysis.CountUnconfigured(policy, governed, permissions.Place{}), len(governed)),
		"**Members** · "+phrase.Count(len(members), "personal rank"),
		"**Overrides** · "+phrase.Count(len(running[permissions.Override](s.request)), "exception")+" to the ranks",
		"**Channels** · "+phrase.Count(len(running[permissions.ChannelRule](s.request)), "channel")+" with a rule",
		"**Settings** · "+log,
	)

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
	return panel, nil
}
