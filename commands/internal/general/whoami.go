package general

import (
	"cmp"
	"fmt"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const warningsLength = 1200

func (g general) whoami(c *bot.Context) error {
	panel := ui.Panel{Title: "Who you are here"}
	switch c.Request().Member.Standing {
	case permissions.BotOwner:
		panel.Say("You own this bot, so you can run every command.")
	case permissions.Sysadmin:
		panel.Say("You are a sysadmin of this bot, so you can run every command but `/owner`.")
	case permissions.ServerOwner:
		panel.Say("You own this server, so its rules never stop you.")
	}
	if c.Request().DM {
		panel.Say("Ranks belong to servers. Run `/whoami` in one to see your rank there.")
		return panel.Show(c)
	}
	in, err := g.inputs.Read(c)
	if err != nil {
		return err
	}

	position := g.inspector.WhoAmI(in.Actor)
	panel.Say("You have **" + in.Names.Rank(position.Decision.Rank) + "**.")
	switch position.Decision.Code {
	case permissions.CodeSubscription:
		panel.Say("This server has no running subscription, so other commands are refused.")
	case permissions.CodeChannel:
		panel.Say("You cannot run commands in this channel: " + in.Names.Rule(position.Decision.Rule) + ".")
	}

	var others []string
	for _, rule := range position.Rules {
		if suspension, ok := rule.(permissions.Suspension); ok {
			panel.Say(g.suspension(in, suspension))
			panel.Colour = wording.Careful
		} else {
			others = append(others, in.Names.Rule(rule))
		}
	}
	if warnings := g.cases.OwnWarnings(in, in.Actor); len(warnings) > 0 {
		panel.Say("", "**"+phrase.Count(len(warnings), "warning")+"**")
		panel.Say(phrase.Lines(phrase.Bullets(phrase.Each(warnings, wording.OwnWarning)), warningsLength))
	}
	if len(others) > 0 {
		panel.Say("", "**Rules about you**")
		panel.Say(phrase.Bullets(others)...)
	}
	return panel.Show(c)
}

// suspension tells a member of their suspension, with its case's current reason.
func (g general) suspension(in *ui.Input, s permissions.Suspension) string {
	until := cmp.Or(phrase.Lasting(in.Names.Length(s), s.Expires), " until a moderator lifts it")
	text := fmt.Sprintf("**You are suspended**%s%s (case #%d).", in.Names.In(s.Channel), until, s.Case)
	if reason := g.cases.SuspensionReason(in, in.Actor, s); reason != "" {
		text += " Reason: " + phrase.Reason(reason)
	}
	return text
}
