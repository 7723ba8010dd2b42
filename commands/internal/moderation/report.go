package moderation

import (
	"fmt"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

// Reports returns /report. It belongs to the general module, so that rules for
// moderation do not close it.
func Reports(inputs ui.Inputs, cases *moderation.Cases) bot.Module {
	return bot.Module{Name: "general", Commands: []bot.Command{{
		Path: "report", Description: "Report a member to the staff, privately",
		Options: []ui.Option{user("Whom to report"), ui.Required(ui.ReasonOption("What happened"))},
		Run:     bot.AllowUnconfigured(inputs.Gated(func(in *ui.Input) error { return report(in, cases) })),
		Needs:   int64(analysis.LogNeeds),
	}}}
}

func report(in *ui.Input, cases *moderation.Cases) error {
	c, notified, err := cases.Report(in, in.Actor, in.ID("user"), in.String("reason"))
	if err != nil {
		return err
	}
	reply := wording.Embed{Title: "Report sent", Colour: wording.Good, Footer: fmt.Sprintf("Case #%d", c.Number)}
	if notified {
		reply.Say("Thank you. The staff were notified, and can see that it came from you.")
	} else {
		reply.Title, reply.Colour = "Report saved", wording.Careful
		reply.Say("The staff can look it up, but the bot could not notify them. If it is urgent, tell a moderator yourself.")
	}
	reply.Say(phrase.User(c.UserID) + " is not told.")
	return in.Show(reply)
}
