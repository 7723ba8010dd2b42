package general

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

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
	scene, err := ui.Enter(g.Services, c)
	if err != nil {
		return err
	}
	panel.Say("You have **" + scene.Names.Rank(c.Decision().Rank) + "**.")

	// What blocks a member is what would refuse them a command open to all.
	probe := c.Request()
	probe.Command = permissions.Command{}
	switch decision := scene.Policy.Decide(probe, scene.Now); decision.Code {
	case permissions.CodeSubscription:
		panel.Say("This server has no running subscription, so other commands are refused.")
	case permissions.CodeChannel:
		panel.Say("You cannot run commands in this channel: " + scene.Names.Rule(decision.Rule) + ".")
	}
	var others []string
	for _, rule := range analysis.About(scene.Policy, scene.Caller, scene.Now) {
		switch r := rule.(type) {
		case permissions.Suspension:
			panel.Say(g.suspension(scene, r))
			panel.Colour = ui.Careful
		case permissions.Override:
			r.Reason = "" // a note among admins
			others = append(others, scene.Names.Rule(r))
		default:
			others = append(others, scene.Names.Rule(r))
		}
	}
	if len(others) > 0 {
		panel.Say("", "**Rules about you**")
		panel.Say(phrase.Bullets(others)...)
	}
	return panel.Show(c)
}
