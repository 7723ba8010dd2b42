// Package owner holds /owner, with which the bot's owners run the bot itself.
package owner

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/operator"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type owner struct{ operator *operator.Operator }

// Module returns the subcommands of /owner.
func Module(operator *operator.Operator) bot.Module {
	o, gated := owner{operator}, bot.RequiresCommandPermission
	guild := func() ui.Option { return ui.Completed("guild", "A server's name or ID") }
	toggle := func(name, description string) ui.Option {
		return ui.Required(ui.Opt(discordgo.ApplicationCommandOptionBoolean, name, description))
	}
	commands := []bot.Command{{
		Path: "owner status", Description: "Show how the bot is doing", Run: gated(o.status),
	}, {
		Path: "owner guilds", Description: "List the bot's servers", Run: gated(o.guilds),
		Controls: map[string]bot.Handler{"page": o.guilds},
	}, {
		Path: "owner leave", Description: "Take the bot out of a server", Run: gated(o.leave),
		Options:  []ui.Option{ui.Required(guild())},
		Controls: map[string]bot.Handler{"confirm": o.confirmLeave, "cancel": o.cancelLeave},
	}, {
		Path: "owner reload", Description: "Read one server's rules afresh, or all", Run: gated(o.reload),
		Options: []ui.Option{guild()},
	}, {
		Path: "owner sync", Description: "Register the commands with Discord again", Run: gated(o.sync),
	}, {
		Path: "owner maintenance", Description: "Close the bot to all but its owners and sysadmins", Run: gated(o.maintenance),
		Options: []ui.Option{toggle("enabled", "Whether maintenance is on")},
	}, {
		Path: "owner subscription", Description: "Start or end a server's subscription", Run: gated(o.subscription),
		Options: []ui.Option{ui.Required(guild()), toggle("active", "Whether the server is served"), ui.DurationOption("How long from now")},
	}}
	for i := range commands {
		commands[i].OwnerOnly, commands[i].InDMs, commands[i].Complete = true, true, o.completeGuild
	}
	return bot.Module{Name: "owner", Commands: commands}
}

func (o owner) status(c *bot.Context) error {
	s, err := o.operator.Status(c, c.Request().Member)
	if err != nil {
		return err
	}
	panel := ui.Panel{Title: "Status", Colour: wording.Good}
	for _, problem := range s.Problems {
		panel.Colour = wording.Careful
		panel.Say("**" + phrase.Sentence(problem) + "**")
	}
	panel.Say(
		"Running for "+duration.Format(s.Uptime)+".",
		fmt.Sprintf("This process serves %s, and runs %s of %d.",
			phrase.Count(s.Servers, "server"), phrase.Count(len(s.Shards), "shard"), s.ShardCount),
		fmt.Sprintf("It has the rules of %s in memory, after %s, and uses %d MiB of heap.",
			phrase.Count(s.Cache.Cached, "server"), phrase.Count(int(s.Cache.Loads), "load"), s.HeapBytes>>20),
		fmt.Sprintf("Maintenance is %s. Requiring subscriptions is %s.", onOff(s.Maintenance), onOff(s.RequiresSubscription)),
	)
	for _, shard := range s.Shards {
		panel.Say(fmt.Sprintf("- Shard %d: %d ms, %s", shard.ID, shard.Latency.Milliseconds(), phrase.Count(shard.Reconnects, "reconnect")))
	}
	return panel.Show(c)
}

func onOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func (o owner) reload(c *bot.Context) (err error) {
	var id permissions.ID
	whose := "every server"
	if typed := c.String("guild"); typed != "" {
		if id, err = o.operator.FindServer(typed); err != nil {
			return err
		}
		whose = o.nameOf(id)
	}
	if err := o.operator.Reload(c, c.Request().Member, id); err != nil {
		return err
	}
	return ui.Done(c, "Reloaded", "Every process will read the rules of "+whose+" afresh.")
}

func (o owner) sync(c *bot.Context) error {
	count, err := o.operator.RegisterCommands(c, c.Request().Member)
	if err != nil {
		return err
	}
	return ui.Done(c, "Commands registered", "Discord has the bot's "+phrase.Count(count, "command")+".")
}

func (o owner) maintenance(c *bot.Context) error {
	on := c.Bool("enabled")
	if err := o.operator.SetMaintenance(c, c.Request().Member, on); err != nil {
		return err
	}
	if on {
		return ui.Done(c, "Maintenance is on", "Only the bot's owners and sysadmins can run commands, until you turn it off. Timed sanctions still end.")
	}
	return ui.Done(c, "Maintenance is off", "Commands work as usual.")
}
