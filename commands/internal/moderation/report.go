package moderation

import (
	"fmt"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

// Reports returns /report. It belongs to the general module, so that rules for
// moderation do not close it.
func Reports(inputs ui.Inputs, cases *moderation.Cases) bot.Module {
	send := func(in *ui.Input, request moderation.Request) error { return report(in, cases, request) }
	typed := func(in *ui.Input) error {
		return send(in, moderation.Request{User: in.ID("user"), Reason: in.String("reason")})
	}
	reportMessage := messageMenu{inputs, cases, "Report message", moderation.ReportCommand, "What is wrong with it?", send}
	return bot.Module{Name: "general", Commands: []bot.Command{{
		Path: "report", Description: "Report a member to the staff, privately",
		Options: []ui.Option{user("Whom to report"), ui.Required(ui.ReasonOption("What happened"))},
		Run:     bot.AllowUnconfigured(inputs.Gated(typed)), Needs: int64(analysis.LogNeeds),
		Menus: []bot.Menu{reportMessage.menu()}, Controls: reportMessage.controls(),
	}}}
}

func report(in *ui.Input, cases *moderation.Cases, request moderation.Request) error {
	c, destination, err := cases.Report(in, in.Actor, request)
	if err != nil {
		return err
	}
	reply := wording.Embed{Title: "Report sent", Colour: wording.Good, Footer: fmt.Sprintf("Case #%d", c.Number)}
	switch destination {
	case stafflog.LogChannel:
		reply.Say("Thank you. The staff were notified, and can see that it came from you.")
	case stafflog.OwnersDM:
		reply.Say("Thank you. They may be able to read the channel where reports are posted, so yours went by DM to the server's owner instead. " +
			"The owner, and other staff who look it up, can see that it came from you.")
	case stafflog.Withheld:
		reply.Title, reply.Colour = "Report saved", wording.Careful
		reply.Say("They own the server and can read every channel, so it was not posted and nobody was notified. " +
			"Other staff can look it up. If it is urgent, tell a moderator yourself.")
	case stafflog.Nowhere:
		reply.Title, reply.Colour = "Report saved", wording.Careful
		reply.Say("The staff can look it up, but the bot could not notify them. If it is urgent, tell a moderator yourself.")
	}
	reply.Say(phrase.User(c.UserID) + " is not told.")
	return in.Show(reply)
}
