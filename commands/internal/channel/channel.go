// Package channel holds the commands that act on a channel.
package channel

import (
	"strconv"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

type channel struct {
	actions   *channels.Actions
	sanctions *moderation.Sanctions
}

// Module returns /purge, /slowmode, /lock, /unlock and /channel.
func Module(inputs ui.Inputs, actions *channels.Actions, sanctions *moderation.Sanctions) bot.Module {
	c := channel{actions, sanctions}
	count := ui.Required(ui.Opt(discordgo.ApplicationCommandOptionInteger, "count", "How many of the latest messages, up to "+strconv.Itoa(channels.MaxPurge)))
	count.MinValue, count.MaxValue = new(1.0), channels.MaxPurge

	return bot.Module{Name: "channel", Commands: []bot.Command{{
		Path: "purge", Description: "Delete the latest messages here, except pinned ones",
		Options: []ui.Option{count, ui.User("user", "Only this user's messages")},
		Run:     inputs.Gated(c.purge), Suggested: ui.JuniorModerator, Needs: int64(channels.PurgeNeeds | guilds.Connect),
	}, {
		Path: "slowmode", Description: "Make members wait between their messages here",
		Options: []ui.Option{
			ui.Required(ui.Text("interval", "Seconds, a duration of up to 6h, or off", 100)),
			ui.DurationOption("How long, after which it is as before"),
		},
		Run: inputs.Gated(c.slowmode), Suggested: ui.JuniorModerator,
		Needs: int64(guilds.ViewChannel | guilds.ManageChannels | guilds.ManageThreads | guilds.Connect),
	}, {
		Path: "lock", Description: "Keep members from writing in a channel and its threads, or in one thread",
		Options: []ui.Option{
			ui.DurationOption("How long"), ui.ReasonOption("Why; the channel's members see this too"),
			ui.Channel("channel", "Another channel, forum or thread"),
		},
		Run: inputs.Gated(c.lock), Suggested: ui.Moderator, Needs: int64(overwrites.Needs | guilds.ManageThreads),
	}, {
		Path: "unlock", Description: "Lift the lock on a channel or thread",
		Options: []ui.Option{ui.Channel("channel", "Another channel, forum or thread")},
		Run:     inputs.Gated(c.unlock), Suggested: ui.Moderator, Needs: int64(overwrites.Needs | guilds.ManageThreads),
	}, {
		Path: "channel suspend", Description: "Keep a member from writing and running commands in this channel",
		Options: []ui.Option{
			ui.Required(ui.User("user", "Whom to suspend")), ui.Required(ui.ReasonOption("Why; the member sees this too")), ui.DurationOption("How long"),
		},
		Run: inputs.Gated(c.suspend), Suggested: ui.Moderator, Needs: int64(overwrites.Needs),
	}, {
		Path: "channel unsuspend", Description: "Lift a suspension in this channel",
		Options: []ui.Option{ui.Required(ui.User("user", "Whose suspension to lift"))},
		Run:     inputs.Gated(c.unsuspend), Suggested: ui.Moderator, Needs: int64(overwrites.Needs),
	}}}
}
