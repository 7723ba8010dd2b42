// Package access holds /access, which explains the gate's decisions.
package access

import (
	"cmp"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type access struct{ *core.Services }

// Module returns /access explain and /access who.
func Module(s *core.Services) bot.Module {
	a := access{s}
	question := []ui.Option{
		ui.Required(ui.Completed("command", "The command")),
		ui.Channel("channel", "Where it would be typed; here if left out"),
	}
	return bot.Module{Name: "access", Commands: []bot.Command{{
		Path: "access explain", Description: "Show why a member can or cannot run a command",
		Options: append([]ui.Option{ui.Required(ui.User("user", "The member"))}, question...),
		Run:     bot.RequiresCommandPermission(ui.InServer(s, a.explain)), Complete: a.complete, Suggested: 3,
	}, {
		Path: "access who", Description: "Show who can run a command, and who is shut out",
		Options: question,
		Run:     bot.RequiresCommandPermission(ui.InServer(s, a.who)), Complete: a.complete, Suggested: 3,
		Controls: map[string]bot.Handler{"page": ui.InServer(s, a.whoPage)},
	}}}
}

func (a access) complete(_ *bot.Context, _, typed string) []ui.Suggestion {
	return ui.SuggestPatterns(a.Catalog, ui.NamesOf(a.Catalog.Governed(permissions.Everything)), typed)
}

// question reads the command and the place that the options ask about.
func (a access) question(scene *ui.Scene) (permissions.Request, error) {
	pattern, err := a.Catalog.Resolve(scene.String("command"))
	if err != nil {
		return permissions.Request{}, err
	}
	commands := a.Catalog.Commands(pattern)
	if len(commands) != 1 {
		return permissions.Request{}, bot.Errorf("That covers %s. Ask about one of them: %s.",
			phrase.Count(len(commands), "command"), phrase.List(phrase.Each(commands, scene.Names.Command), 12))
	}
	return a.ask(scene, commands[0], scene.ID("channel"))
}

// ask returns the request for a command in a channel or category, or with zero here.
func (a access) ask(scene *ui.Scene, command permissions.Command, scope permissions.ID) (permissions.Request, error) {
	place := scene.Request().Place
	if scope != 0 && scope != place.Channel {
		channel, err := scene.Scope(scope)
		if err != nil {
			return permissions.Request{}, err
		}
		place = core.PlaceOf(channel)
	}
	return a.Request(command, permissions.Member{}, place), nil
}

func scopeOf(r permissions.Request) permissions.ID { return cmp.Or(r.Place.Channel, r.Place.Category) }

// asked words a request's command and place.
func asked(names wording.Names, r permissions.Request) string {
	return names.Command(r.Command) + names.In(scopeOf(r))
}
