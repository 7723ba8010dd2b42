package moderation

import (
	"cmp"
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
)

func (m module) sanctionCommands() []bot.Command {
	const why = "Why; the member sees this too"
	silent := ui.Opt(discordgo.ApplicationCommandOptionBoolean, "silent", "Do not tell them by DM")
	warnAuthor := messageMenu{m.inputs, m.cases, "Warn author", moderation.WarnCommand, "Why; they see this too", m.warnAuthor}
	return []bot.Command{{
		Path: "ban", Description: "Ban a user, for a time or for good",
		Options: []ui.Option{
			user("Whom to ban; an ID works for someone who is not here"), ui.ReasonOption(why), ui.DurationOption("How long"),
			ui.Text("delete_messages", "How far back to delete their messages, such as 1h; at most 7 days", 100), silent,
		},
		Run: m.inputs.Gated(m.ban), Suggested: ui.Moderator, Needs: int64(guilds.BanMembers),
	}, {
		Path: "unban", Description: "Lift a ban",
		Options: []ui.Option{user("Whom to unban; paste their ID"), ui.ReasonOption("Why")},
		Run:     m.sanction(m.sanctions.Unban), Suggested: ui.Moderator, Needs: int64(guilds.BanMembers),
	}, {
		Path: "kick", Description: "Remove a member, who can join again",
		Options: []ui.Option{user("Whom to kick"), ui.ReasonOption(why), silent},
		Run:     m.sanction(m.sanctions.Kick), Suggested: ui.Moderator, Needs: int64(guilds.KickMembers),
	}, {
		Path: "timeout", Description: "Keep a member from talking, for up to 28 days",
		Options: []ui.Option{user("Whom to time out"), ui.Required(ui.DurationOption("How long")), ui.ReasonOption(why), silent},
		Run:     m.inputs.Gated(m.timeout), Suggested: ui.JuniorModerator, Needs: int64(guilds.ModerateMembers),
	}, {
		Path: "untimeout", Description: "Lift a timeout",
		Options: []ui.Option{user("Whose timeout to lift"), ui.ReasonOption(why)},
		Run:     m.sanction(m.sanctions.Untimeout), Suggested: ui.JuniorModerator, Needs: int64(guilds.ModerateMembers),
	}, {
		Path: "warn", Description: "Warn a member, on the record",
		Options: []ui.Option{user("Whom to warn"), ui.Required(ui.ReasonOption(why)), silent},
		Run:     m.sanction(m.sanctions.Warn), Suggested: ui.JuniorModerator,
		Menus: []bot.Menu{warnAuthor.menu()}, Controls: warnAuthor.controls(),
	}, {
		Path: "suspend", Description: "Keep a member from this bot's commands",
		Options: []ui.Option{user("Whom to suspend"), ui.Required(ui.ReasonOption(why)), ui.DurationOption("How long")},
		Run:     m.sanction(m.sanctions.Suspend), Suggested: ui.Moderator,
	}, {
		Path: "unsuspend", Description: "Lift a server-wide suspension",
		Options: []ui.Option{user("Whose suspension to lift"), ui.ReasonOption(why)},
		Run:     m.sanction(m.sanctions.Unsuspend), Suggested: ui.Moderator,
	}}
}

type useCase func(context.Context, app.Actor, moderation.Request) (moderation.Result, error)

// sanction makes a command of a use case that takes only the common options.
func (m module) sanction(act useCase) bot.Gated {
	return m.inputs.Gated(func(in *ui.Input) error { return carryOut(in, act) })
}

func carryOut(in *ui.Input, act useCase) error {
	request, err := in.SanctionRequest()
	if err != nil {
		return err
	}
	return showSanction(in, act, request)
}

func showSanction(in *ui.Input, act useCase, request moderation.Request) error {
	result, err := act(in, in.Actor, request)
	if err != nil {
		return err
	}
	return in.Show(in.SanctionReply(result))
}

func (m module) warnAuthor(in *ui.Input, request moderation.Request) error {
	return showSanction(in, m.sanctions.Warn, request)
}

// timeout refuses a wrong duration itself, as the usual refusal offers no end.
func (m module) timeout(in *ui.Input) error {
	if _, err := duration.Parse(in.String("duration")); err != nil && ui.Timed(in.Context) {
		return bot.Errorf("%w", err)
	}
	return carryOut(in, m.sanctions.Timeout)
}

func (m module) ban(in *ui.Input) error {
	request, err := in.SanctionRequest()
	if err != nil {
		return err
	}
	typed := cmp.Or(in.String("delete_messages"), "0")
	deletion, err := duration.ParseOrNone(typed)
	if err != nil && duration.Endless(typed) {
		return bot.Errorf("`delete_messages` needs a length, since Discord deletes at most the last 7 days. " +
			"Write `7d` for all of those, or leave it out to delete nothing.")
	}
	if err != nil {
		return bot.Errorf("%w", err)
	}
	result, err := m.sanctions.Ban(in, in.Actor, request, deletion)
	if err != nil {
		return err
	}
	return in.Show(in.SanctionReply(result))
}
