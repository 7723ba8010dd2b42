// Package general holds the commands that are open to everyone until a server
// says otherwise.
package general

import (
	"fmt"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/discord/connection"
)

type general struct {
	inputs     ui.Inputs
	registry   *app.Registry
	inspector  *rules.Inspector
	cases      *moderation.Cases
	connection *connection.Connection
}

// Module returns /ping, /help and /whoami.
func Module(
	inputs ui.Inputs, registry *app.Registry, inspector *rules.Inspector, cases *moderation.Cases, connection *connection.Connection,
) bot.Module {
	g := general{inputs, registry, inspector, cases, connection}
	open := func(handler bot.Handler) bot.Gated {
		return bot.AllowUnconfigured(bot.RequiresCommandPermission(handler))
	}
	return bot.Module{Name: "general", Commands: []bot.Command{{
		Path: "ping", Description: "Check that the bot is answering",
		Run: open(g.ping), InDMs: true,
	}, {
		Path: "help", Description: "List the commands that you can run here",
		Options: []ui.Option{ui.Completed("command", "A command to explain")},
		Run:     open(g.help), InDMs: true,
		Controls: map[string]bot.Handler{"page": g.helpPage},
		Complete: g.completeHelp,
	}, {
		Path: "whoami", Description: "Show your rank, and anything that blocks you",
		Run: open(g.whoami), InDMs: true, Exempt: true,
	}}}
}

func (g general) ping(c *bot.Context) error {
	text := "Pong!"
	id := c.Guild().Shard(g.connection.ShardCount())
	for _, shard := range g.connection.Shards() {
		if shard.ID == id && shard.Latency > 0 {
			text += fmt.Sprintf(" Discord answers the bot in %d ms.", shard.Latency.Milliseconds())
		}
	}
	return c.Reply(bot.Message{Content: text})
}
