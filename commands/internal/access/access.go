// Package access holds /access, which explains the gate's decisions.
package access

import (
	"cmp"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/phrase"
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
	}}}
}

func (a access) complete(_ *bot.Context, _, typed string) []ui.Suggestion {
	return ui.SuggestPatterns(a.Catalog, ui.NamesOf(a.Catalog.Governed(permissions.Everything)), typed)
}

// question reads the command and the place that are asked about, and words them.
func (a access) question(scene *ui.Scene) (request permissions.Request, words string, err error) {
	pattern, err := a.Catalog.Resolve(scene.String("command"))
	if err != nil {
		return request, "", err
	}
	commands := a.Catalog.Commands(pattern)
	if len(commands) != 1 {
		return request, "", bot.Errorf("That covers %s. Ask about one of them: %s.",
			phrase.Count(len(commands), "command"), phrase.List(phrase.Each(commands, scene.Names.Command), 12))
	}
	place := scene.Request().Place
	if id := scene.ID("channel"); id != 0 {
		channel, err := scene.Scope(id)
		if err != nil {
			return request, "", err
		}
		place = core.PlaceOf(channel)
	}
	words = scene.Names.Command(commands[0]) + scene.Names.In(cmp.Or(place.Channel, place.Category))
	return a.Request(commands[0], permissions.Member{}, place), words, nil
}
