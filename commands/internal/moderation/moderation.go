// Package moderation holds the commands that act on members, and those that
// keep the cases.
package moderation

import (
	"cmp"
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/models"
)

type module struct {
	inputs    ui.Inputs
	sanctions *moderation.Sanctions
	cases     *moderation.Cases
	channels  *channels.Actions
}

// Module returns the sanctions, /cases and /modprofile.
func Module(inputs ui.Inputs, sanctions *moderation.Sanctions, cases *moderation.Cases, channels *channels.Actions) bot.Module {
	m := module{inputs, sanctions, cases, channels}
	number := ui.Required(ui.Opt(discordgo.ApplicationCommandOptionInteger, "number", "The case's number"))
	number.MinValue = new(1.0)
	return bot.Module{Name: "moderation", Commands: append(m.sanctionCommands(), []bot.Command{{
		Path: "cases view", Description: "Show a case",
		Options: []ui.Option{number},
		Run:     inputs.Gated(m.view), Suggested: ui.JuniorModerator,
		Controls: map[string]bot.Handler{"open": inputs.Handler(m.openRow)},
	}, {
		Path: "cases search", Description: "List cases, newest first",
		Options: []ui.Option{
			ui.User("user", "Only cases about this user"), ui.User("moderator", "Only cases by this moderator"),
			ui.OneOf("type", "Only cases of this type", moderation.Kinds()...),
		},
		Run: inputs.Gated(m.search), Suggested: ui.JuniorModerator, Needs: int64(guilds.ViewAuditLog),
		Menus:    []bot.Menu{{Name: "Member history", Type: discordgo.UserApplicationCommand, Run: inputs.Handler(m.memberHistory)}},
		Controls: map[string]bot.Handler{"page": inputs.Handler(m.searchPage)},
	}, {
		Path: "cases edit", Description: "Change a case's reason",
		Options: []ui.Option{number, ui.Required(ui.ReasonOption("The new reason"))},
		Run:     inputs.Gated(m.edit), Suggested: ui.JuniorModerator,
		Controls: map[string]bot.Handler{
			string(models.Resolved): inputs.Handler(m.decide(models.Resolved)), string(models.Dismissed): inputs.Handler(m.decide(models.Dismissed)),
		},
	}, {
		Path: "cases void", Description: "Mark a case as a mistake, so that it no longer counts",
		Options: []ui.Option{number, ui.Required(ui.ReasonOption("Why; a member who was told of the case sees this too"))},
		Run:     inputs.Gated(m.void), Suggested: ui.JuniorModerator,
	}, {
		Path: "cases note", Description: "Leave a note on a user for the staff, which they never see",
		Options: []ui.Option{user("Whom it is about"), ui.Required(ui.Text("text", "The note", app.MaxReason))},
		Run:     inputs.Gated(m.note), Suggested: ui.JuniorModerator,
	}, {
		Path: "cases active", Description: "List open reports, and the bans, timeouts, suspensions and locks that are running",
		Run: inputs.Gated(m.active), Suggested: ui.JuniorModerator,
		Controls: map[string]bot.Handler{"page": inputs.Handler(m.active)},
	}, {
		Path: "modprofile", Description: "Show or set the name that signs your DMs to members",
		Options: []ui.Option{ui.Text("name", "The name that members see", moderation.MaxSignature)},
		Run:     inputs.Gated(m.profile), Suggested: ui.Moderator,
		Controls: map[string]bot.Handler{"clear": inputs.Handler(m.clearProfile)},
	}}...)}
}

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

func user(description string) ui.Option { return ui.Required(ui.User("user", description)) }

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
