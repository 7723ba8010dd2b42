package dashboard

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func overview() screen {
	return screen{name: overviewScreen, description: "Open the dashboard: who may run which command", draw: (*visit).drawOverview}
}

func (v *visit) drawOverview() (ui.Panel, error) {
	panel := ui.Panel{Title: "Who may do what in " + phrase.Quote(v.Server.Name, 60)}
	governed := v.d.Catalog.Governed(permissions.Everything)
	closed := v.unconfigured(governed)
	roles, members := v.assignments(true), v.assignments(false)
	switch {
	case len(permissions.Rules[permissions.Requirement](v.Policy)) == 0:
		panel.Say("**Start here:** press **Quick setup**. It suggests ranks for your moderator roles and for each command, "+
			"and shows you the result before it saves. Until then, only the server's owner can moderate.", "")
	case len(roles)+len(members) == 0:
		panel.Say("**Next:** nobody has a rank yet. Open **Roles** and give your moderators' role one.", "")
	}
	log := "no log channel"
	if id := core.LogChannel(v.Policy); id != 0 {
		log = "logging to " + v.Names.Channel(id)
	}
	panel.Say(
		"Roles give members a rank, and each command needs a rank.", "",
		fmt.Sprintf("**Ranks** · %d defined", len(permissions.Rules[permissions.RankName](v.Policy))),
		"**Roles** · "+phrase.Count(len(roles), "role")+" with a rank",
		fmt.Sprintf("**Commands** · %d of %d unconfigured", closed, len(governed)),
		"**Members** · "+phrase.Count(len(members), "personal rank"),
		"**Overrides** · "+phrase.Count(len(running[permissions.Override](v)), "exception")+" to the ranks",
		"**Channels** · "+phrase.Count(len(running[permissions.ChannelRule](v)), "channel")+" with a rule",
		"**Settings** · "+log,
	)

	open := func(label string, screen permissions.Pattern) ui.Row {
		return ui.Row{ui.Button(label, link(screen, state{}))}
	}
	setup := ui.Button("Quick setup", bot.CustomID(commandsScreen, "setup"))
	if len(analysis.QuickSetup(v.Policy, v.d.Catalog, v.Server)) > 0 {
		setup = ui.Primary(setup.Label, setup.CustomID)
	}
	panel.Add(
		slices.Concat(ui.Row{setup}, open("Ranks", ranksScreen), open("Roles", rolesScreen), open("Commands", commandsScreen)),
		slices.Concat(open("Members", membersScreen), open("Overrides", overridesScreen), open("Channels", channelsScreen), open("Settings", settingsScreen)),
		slices.Concat(open("Audit", auditScreen), open("Doctor", doctorScreen), open("Export", exportScreen)),
	)
	return panel, nil
}

// running returns the rules of a type that have not expired.
func running[R permissions.Rule](v *visit) []R {
	return slices.DeleteFunc(permissions.Rules[R](v.Policy), func(rule R) bool { return !permissions.Holds(rule, v.Now) })
}

// assignments returns the running assignments of roles, or of members, highest first.
func (v *visit) assignments(ofRoles bool) []permissions.Assignment {
	all := slices.DeleteFunc(running[permissions.Assignment](v), func(a permissions.Assignment) bool { return a.Subject.Role != ofRoles })
	slices.SortStableFunc(all, func(a, b permissions.Assignment) int { return int(b.Rank - a.Rank) })
	return all
}
