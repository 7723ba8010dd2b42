// Package moderation holds the commands that act on members, and those that
// keep the cases.
package moderation

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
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
			string(caseinfo.Resolved): inputs.Handler(m.decide(caseinfo.Resolved)), string(caseinfo.Dismissed): inputs.Handler(m.decide(caseinfo.Dismissed)),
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

func user(description string) ui.Option { return ui.Required(ui.User("user", description)) }
