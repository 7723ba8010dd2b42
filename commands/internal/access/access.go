// Package access holds /access, which explains the gate's decisions.
package access

import (
	"strconv"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

type access struct {
	catalog   *permissions.Catalog
	inspector *rules.Inspector
}

// Module returns /access explain and /access who.
func Module(inputs ui.Inputs, catalog *permissions.Catalog, inspector *rules.Inspector) bot.Module {
	a := access{catalog, inspector}
	question := []ui.Option{
		ui.Required(ui.Completed("command", "The command")),
		ui.Channel("channel", "Where it would be typed; here if left out"),
	}
	return bot.Module{Name: "access", Commands: []bot.Command{{
		Path: "access explain", Description: "Show why a member can or cannot run a command",
		Options: append([]ui.Option{ui.Required(ui.User("user", "The member"))}, question...),
		Run:     inputs.Gated(a.explain), Complete: a.complete, Suggested: ui.Moderator,
	}, {
		Path: "access who", Description: "Show who can run a command, and who is shut out",
		Options: question,
		Run:     inputs.Gated(a.who), Complete: a.complete, Suggested: ui.Moderator,
		Controls: map[string]bot.Handler{"page": inputs.Handler(a.whoPage)},
	}}}
}

func (a access) complete(_ *bot.Context, _, typed string) []ui.Suggestion {
	return ui.SuggestPatterns(a.catalog, ui.NamesOf(a.catalog.Governed(permissions.Everything)), typed)
}

// question reads the command and the place that the options ask about.
func (a access) question(in *ui.Input) (rules.Question, error) {
	pattern, err := a.catalog.Resolve(in.String("command"))
	if err != nil {
		return rules.Question{}, err
	}
	commands := a.catalog.Commands(pattern)
	if len(commands) != 1 {
		return rules.Question{}, bot.Errorf("That covers %s. Ask about one of them: %s.",
			phrase.Count(len(commands), "command"), phrase.List(phrase.Each(commands, in.Names.Command), 12))
	}
	return rules.Question{Command: commands[0], Scope: in.OutOfThread(in.ID("channel"))}, nil
}

func (a access) explain(in *ui.Input) error {
	question, err := a.question(in)
	if err != nil {
		return err
	}
	user := in.ID("user")
	if in.IsBot(user) {
		return bot.Errorf("%s is a bot, and bots cannot run slash commands.", phrase.User(user))
	}
	var roles []permissions.ID
	member := in.Resolved().Members[user.String()]
	if member != nil {
		roles = snowflake.FromAll(member.Roles)
	}
	explanation, err := a.inspector.Explain(in, in.Actor, question, user, roles)
	if err != nil {
		return err
	}
	return in.Show(in.Names.Explanation(explanation, member != nil))
}

func (a access) who(in *ui.Input) error {
	question, err := a.question(in)
	if err != nil {
		return err
	}
	return a.showWho(in, question, 0)
}

// whoPage takes a page, a command's digest and a channel or category.
func (a access) whoPage(in *ui.Input) error {
	if args := in.Args(); len(args) == 3 {
		for _, command := range a.catalog.Commands(permissions.Everything) {
			if phrase.Digest(string(command.Name)) == args[1] {
				return a.showWho(in, rules.Question{Command: command, Scope: snowflake.From(args[2])}, ui.IntArg(in.Context, 0))
			}
		}
	}
	return bot.Errorf("That control is out of date. Run `/access who` again.")
}

func (a access) showWho(in *ui.Input, question rules.Question, index int) error {
	answer, err := a.inspector.Who(in.Actor, question)
	if err != nil {
		return err
	}
	opening, list := in.Names.CommandAccess(answer)
	panel := ui.Panel{Title: "Who can run it", Lines: opening}
	if list == nil {
		return panel.Show(in.Context)
	}
	page, shown := ui.PaginateLines(list, index)
	panel.Say(shown...)
	panel.Footer = "Each role and member is judged alone. For one person with all their roles, use /access explain. " + page.Footer()

	command, scope := phrase.Digest(string(question.Command.Name)), analysis.ScopeOf(answer.Request.Place)
	panel.Add(page.Buttons(func(index int) string {
		return bot.CustomID(in.Request().Command.Name, "page", strconv.Itoa(index), command, scope.String())
	}))
	return panel.Show(in.Context)
}
