package access

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// perLine is how many roles or members share a line.
const perLine = 10

func (a access) who(scene *ui.Scene) error {
	request, err := a.question(scene)
	if err != nil {
		return err
	}
	return a.showWho(scene, request, 0)
}

// whoPage takes a page, a command's digest and a channel or category.
func (a access) whoPage(scene *ui.Scene) error {
	if args := scene.Args(); len(args) == 3 {
		for _, command := range a.Catalog.Commands(permissions.Everything) {
			if ui.Digest(string(command.Name)) != args[1] {
				continue
			}
			request, err := a.ask(scene, command, snowflake.From(args[2]))
			if err != nil {
				return err
			}
			return a.showWho(scene, request, ui.IntArg(scene.Context, 0))
		}
	}
	return bot.Errorf("That control is out of date. Run `/access who` again.")
}

func (a access) showWho(scene *ui.Scene, request permissions.Request, index int) error {
	names := scene.Names
	panel := ui.Panel{Title: "Who can run it", Lines: []string{"**" + asked(names, request) + "**"}}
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
		ranks, roles, members []analysis.Audience
		shutOut               []string
		told                  = map[permissions.Rule]bool{}
	)
	for _, v := range (analysis.Setting{Now: scene.Now}).Who(scene.Policy, request) {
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
	list := func(label string, audiences []analysis.Audience) (lines []string) {
		for some := range slices.Chunk(audiences, perLine) {
			lines = append(lines, "- "+label+": "+analysis.Audiences(names, some, perLine))
		}
		if len(lines) == 0 {
			return []string{"- " + label + ": none"}
		}
		return lines
	}
	lines := slices.Concat([]string{"", "**Let in**"}, list("Ranks", ranks), list("Roles", roles), list("Named members", members),
		[]string{fmt.Sprintf("- Always: the server's owner %s, and the bot's owners and sysadmins", phrase.User(scene.Server.Owner))})
	if len(shutOut) > 0 {
		lines = slices.Concat(lines, []string{"", "**Shut out**"}, phrase.Bullets(shutOut))
	}
	page, shown := ui.PaginateLines(lines, index)
	panel.Say(shown...)
	panel.Footer = "Each role and member is judged alone. For one person with all their roles, use /access explain. " + page.Footer()
	panel.Add(page.Buttons(func(index int) string {
		return bot.CustomID(scene.Request().Command.Name, "page", strconv.Itoa(index), ui.Digest(string(request.Command.Name)), scopeOf(request).String())
	}))
	return panel.Show(scene.Context)
}
