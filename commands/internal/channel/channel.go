// Package channel holds the commands that act on the channel they are typed in.
package channel

import (
	"strconv"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/overwrites"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// The ranks that Quick setup suggests.
const (
	junior permissions.Rank = 2
	full   permissions.Rank = 3
)

const bypass = "Administrators bypass channel permissions, so they can still write."

type channel struct {
	*core.Services
	keeper *overwrites.Keeper
	desk   *sanction.Desk
}

// Module returns /purge, /slowmode, /lock, /unlock and /channel.
func Module(s *core.Services, keeper *overwrites.Keeper, desk *sanction.Desk) bot.Module {
	c := channel{s, keeper, desk}
	gated := func(handler func(*ui.Scene) error) bot.Gated {
		return bot.RequiresCommandPermission(ui.InServer(s, handler))
	}
	reason := func(description string) ui.Option { return ui.Text("reason", description, sanction.MaxReason) }
	count := ui.Required(ui.Opt(discordgo.ApplicationCommandOptionInteger, "count", "How many of the latest messages, up to "+strconv.Itoa(maxPurge)))
	count.MinValue, count.MaxValue = new(1.0), maxPurge

	return bot.Module{Name: "channel", Commands: []bot.Command{{
		Path: "purge", Description: "Delete the latest messages here, except pinned ones",
		Options: []ui.Option{count, ui.User("user", "Only this user's messages")},
		Run:     gated(c.purge), Suggested: junior, Needs: int64(purgeNeeds | guilds.Connect),
	}, {
		Path: "slowmode", Description: "Make members wait between their messages here",
		Options: []ui.Option{ui.Required(ui.Text("interval", "Seconds, a duration of up to 6h, or off", 100))},
		Run:     gated(c.slowmode), Suggested: junior,
		Needs: int64(guilds.ViewChannel | guilds.ManageChannels | guilds.ManageThreads | guilds.Connect),
	}, {
		Path: "lock", Description: "Keep members from writing in this channel and its threads",
		Options: []ui.Option{ui.DurationOption("How long"), reason("Why; the log channel gets this")},
		Run:     gated(c.lock), Suggested: full, Needs: int64(overwrites.Needs),
	}, {
		Path: "unlock", Description: "Lift this channel's lock",
		Run: gated(c.unlock), Suggested: full, Needs: int64(overwrites.Needs),
	}, {
		Path: "channel suspend", Description: "Keep a member from writing and running commands in this channel",
		Options: []ui.Option{
			ui.Required(ui.User("user", "Whom to suspend")), ui.Required(reason("Why; the member sees this too")), ui.DurationOption("How long"),
		},
		Run: gated(c.suspend), Suggested: full, Needs: int64(overwrites.Needs),
	}, {
		Path: "channel unsuspend", Description: "Lift a suspension in this channel",
		Options: []ui.Option{ui.Required(ui.User("user", "Whose suspension to lift"))},
		Run:     gated(c.unsuspend), Suggested: full, Needs: int64(overwrites.Needs),
	}}}
}

// here returns the channel that a command was typed in, and for a thread its parent.
func here(scene *ui.Scene) guilds.Channel {
	found, _ := scene.Server.Channel(scene.Request().Place.Channel)
	return found
}

func inThread(scene *ui.Scene) bool { return scene.Channel() != scene.Request().Place.Channel }

// foresee refuses what the bot is not allowed here, and returns all that it
// takes. In a voice channel's chat, Discord also wants Connect.
func foresee(scene *ui.Scene, needs guilds.Permissions) (guilds.Permissions, error) {
	if kind := here(scene).Type; kind == discordgo.ChannelTypeGuildVoice || kind == discordgo.ChannelTypeGuildStageVoice {
		needs |= guilds.Connect
	}
	if missing := needs &^ guilds.Permissions(scene.Interaction().AppPermissions); missing != 0 {
		return 0, bot.Errorf("%s", wording.LacksInChannel(missing))
	}
	return needs, nil
}

// auditReason is what Discord's audit log gets, since it shows only the bot as
// the one who acted.
func auditReason(scene *ui.Scene, reason string) string {
	text := "/" + scene.Request().Command.Path + " by " + scene.Interaction().Member.User.Username
	if reason == "" {
		return text
	}
	return text + ": " + reason
}

// post tells the log channel what the caller did to this channel, as in "locked"
// and " until Friday".
func (c channel) post(scene *ui.Scene, title, did, more, reason string) {
	who, place := phrase.User(scene.Caller.ID), here(scene).ID
	if inThread(scene) {
		did += " a thread of"
	}
	c.desk.Log(scene, func(names wording.Names) ui.Panel {
		entry := ui.Panel{Title: title}
		entry.Say(who + " " + did + " " + names.Channel(place) + more + ".")
		if reason != "" {
			entry.Say("**Reason:** " + phrase.Escape(reason))
		}
		return entry
	})
}

// withReport adds to a panel what is left to do in Discord, if anything is.
func withReport(panel ui.Panel, report overwrites.Report) ui.Panel {
	if report.Problem == "" {
		return panel
	}
	left := ""
	if report.Left > 0 {
		left = ", with " + phrase.Count(report.Left, "change") + " left"
	}
	panel.Colour = ui.Careful
	panel.Say("", "**The channel's permissions are not in step yet"+left+".** "+report.Problem+" The bot keeps trying.")
	return panel
}
