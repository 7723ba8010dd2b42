// Package moderation holds the commands that act on members, and those that
// keep the cases. The sanctions themselves are package sanction's.
package moderation

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// The ranks that Quick setup suggests.
const (
	junior permissions.Rank = 2
	full   permissions.Rank = 3
)

type moderation struct {
	*core.Services
	desk *sanction.Desk
}

// Module returns the sanctions, /cases and /modprofile.
func Module(s *core.Services, desk *sanction.Desk) bot.Module {
	m := moderation{s, desk}
	number := ui.Required(ui.Opt(discordgo.ApplicationCommandOptionInteger, "number", "The case's number"))
	number.MinValue = new(1.0)
	return bot.Module{Name: "moderation", Commands: append(m.sanctions(), []bot.Command{{
		Path: "cases view", Description: "Show a case",
		Options: []ui.Option{number},
		Run:     m.gated(m.view), Suggested: junior,
	}, {
		Path: "cases search", Description: "List cases, newest first",
		Options: []ui.Option{ui.User("user", "Only cases about this user"), ui.User("moderator", "Only cases by this moderator"), kindOption()},
		Run:     m.gated(m.search), Suggested: junior,
		Controls: map[string]bot.Handler{"page": ui.InServer(s, m.searchPage)},
	}, {
		Path: "cases edit", Description: "Change a case's reason",
		Options: []ui.Option{number, ui.Required(reason("The new reason"))},
		Run:     m.gated(m.edit), Suggested: junior,
	}, {
		Path: "modprofile", Description: "Show or set the name that signs your DMs to members",
		Options: []ui.Option{ui.Text("name", "The name that members see", maxName)},
		Run:     m.gated(m.profile), Suggested: full,
		Controls: map[string]bot.Handler{"clear": ui.InServer(s, m.clearProfile)},
	}}...)}
}

func (m moderation) sanctions() []bot.Command {
	const why = "Why; the member sees this too"
	silent := ui.Opt(discordgo.ApplicationCommandOptionBoolean, "silent", "Do not tell them by DM")
	serverWide := func(act func(*ui.Scene, permissions.ID) (ui.Panel, error)) bot.Gated {
		return m.shown(func(scene *ui.Scene) (ui.Panel, error) { return act(scene, 0) })
	}
	return []bot.Command{{
		Path: "ban", Description: "Ban a user, for a time or for good",
		Options: []ui.Option{
			user("Whom to ban; an ID works for someone who is not here"), reason(why), ui.DurationOption("How long"),
			ui.Text("delete_messages", "How far back to delete their messages, such as 1h; at most 7 days", 100), silent,
		},
		Run: m.shown(m.desk.Ban), Suggested: full, Needs: int64(guilds.BanMembers),
	}, {
		Path: "unban", Description: "Lift a ban",
		Options: []ui.Option{user("Whom to unban; paste their ID"), reason("Why")},
		Run:     m.shown(m.desk.Unban), Suggested: full, Needs: int64(guilds.BanMembers),
	}, {
		Path: "kick", Description: "Remove a member, who can join again",
		Options: []ui.Option{user("Whom to kick"), reason(why), silent},
		Run:     m.shown(m.desk.Kick), Suggested: full, Needs: int64(guilds.KickMembers),
	}, {
		Path: "timeout", Description: "Keep a member from talking, for up to 28 days",
		Options: []ui.Option{user("Whom to time out"), ui.Required(ui.DurationOption("How long")), reason(why), silent},
		Run:     m.shown(m.desk.Timeout), Suggested: junior, Needs: int64(guilds.ModerateMembers),
	}, {
		Path: "untimeout", Description: "Lift a timeout",
		Options: []ui.Option{user("Whose timeout to lift"), reason(why)},
		Run:     m.shown(m.desk.Untimeout), Suggested: junior, Needs: int64(guilds.ModerateMembers),
	}, {
		Path: "warn", Description: "Warn a member, on the record",
		Options: []ui.Option{user("Whom to warn"), ui.Required(reason(why)), silent},
		Run:     m.shown(m.desk.Warn), Suggested: junior,
	}, {
		Path: "suspend", Description: "Keep a member from this bot's commands",
		Options: []ui.Option{user("Whom to suspend"), ui.Required(reason(why)), ui.DurationOption("How long")},
		Run:     serverWide(m.desk.Suspend), Suggested: full,
	}, {
		Path: "unsuspend", Description: "Lift a server-wide suspension",
		Options: []ui.Option{user("Whose suspension to lift"), reason(why)},
		Run:     serverWide(m.desk.Unsuspend), Suggested: full,
	}}
}

func user(description string) ui.Option { return ui.Required(ui.User("user", description)) }

func reason(description string) ui.Option { return ui.Text("reason", description, sanction.MaxReason) }

func (m moderation) gated(handler func(*ui.Scene) error) bot.Gated {
	return bot.RequiresCommandPermission(ui.InServer(m.Services, handler))
}

// shown is gated for a handler that returns its reply.
func (m moderation) shown(handler func(*ui.Scene) (ui.Panel, error)) bot.Gated {
	return m.gated(func(scene *ui.Scene) error {
		panel, err := handler(scene)
		if err != nil {
			return err
		}
		return panel.Show(scene.Context)
	})
}
