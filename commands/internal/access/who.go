package access

import (
	"cmp"
	"fmt"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/insight"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// mostNamed keeps room for the shut out, however many are let in.
const mostNamed = 10

func (a access) who(scene *ui.Scene) error {
	request, asked, err := a.question(scene)
	if err != nil {
		return err
	}
	names := scene.Names
	panel := ui.Panel{Title: "Who can run it", Lines: []string{"**" + asked + "**"}}
	if decision := scene.Policy.Decide(request, scene.Now); decision.Step < permissions.StepSuspension {
		panel.Say(steps[decision.Step].answered + ", so this server's rules have no say.")
		return panel.Show(scene.Context)
	}
	if needs, set := scene.Policy.Requirement(request.Command.Name, request.Place); set {
		panel.Say("The requirement: " + names.Rule(needs) + ".")
	} else if !request.Command.Open {
		panel.Say("It is unconfigured here, so no rank opens it.")
	}

	var (
		ranks, roles, members []insight.Audience
		shutOut               []string
		told                  = map[permissions.Rule]bool{}
	)
	for _, v := range (insight.Setting{Now: scene.Now}).Who(scene.Policy, request) {
		switch {
		case v.Allowed && v.Subject.ID == 0:
			ranks = append(ranks, v.Audience)
		case v.Allowed && v.Subject.Role:
			roles = append(roles, v.Audience)
		case v.Allowed:
			members = append(members, v.Audience)
		case v.Step < permissions.StepRequirement && !told[v.Rule]:
			told[v.Rule], shutOut = true, append(shutOut, names.Rule(v.Rule))
		}
	}
	list := func(audiences []insight.Audience) string {
		return cmp.Or(insight.Audiences(names, audiences, mostNamed), "none")
	}
	panel.Say("", "**Let in**",
		"- Ranks: "+list(ranks), "- Roles: "+list(roles), "- Named members: "+list(members),
		fmt.Sprintf("- Always: the server's owner %s, and the bot's owners and sysadmins", phrase.User(scene.Server.Owner)))
	if len(shutOut) > 0 {
		panel.Say("", "**Shut out**")
		panel.Say(phrase.Bullets(shutOut)...)
	}
	panel.Footer = "Each role and member is judged alone. For one person with all their roles, use /access explain."
	return panel.Show(scene.Context)
}
