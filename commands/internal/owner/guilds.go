package owner

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/operator"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const guildsPageSize = 10

func (o owner) nameOf(id permissions.ID) string {
	if guild := o.operator.Server(id); guild != nil {
		return fmt.Sprintf("**%s** (%s)", phrase.Quote(guild.Name, 60), id)
	}
	return "server " + id.String()
}

func (o owner) completeGuild(c *bot.Context, _, typed string) []ui.Suggestion {
	all, _, _ := o.operator.Servers(c.Request().Member)
	var choices []ui.Suggestion
	for i, label := range wording.ServerLabels(all) {
		choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: label, Value: all[i].ID.String()})
	}
	return ui.Suggest(typed, choices)
}

func (o owner) guilds(c *bot.Context) error {
	all, partial, err := o.operator.Servers(c.Request().Member)
	if err != nil {
		return err
	}
	page, shown := ui.PageOfItems(all, ui.IntArg(c, 0), guildsPageSize)
	panel := ui.Panel{Title: phrase.Count(len(all), "server"), Footer: page.Footer()}
	if len(all) == 0 {
		panel.Say("Add the bot to one: " + o.operator.InviteLink())
	}
	if partial {
		panel.Say("These are the servers of this process. Other processes run the other shards.")
	}
	for _, guild := range shown {
		line := fmt.Sprintf("- %s · %s · owned by %s", o.nameOf(guild.ID), phrase.Count(guild.MemberCount, "member"), phrase.User(guild.Owner))
		if o.operator.RequiresSubscription() {
			subscription, err := o.operator.Subscription(c, c.Request().Member, guild.ID)
			if err != nil {
				return err
			}
			line += " · " + subscribed(subscription, 0)
		}
		panel.Say(line)
	}
	panel.Add(page.Buttons(func(index int) string { return bot.CustomID(c.Request().Command.Name, "page", strconv.Itoa(index)) }))
	return panel.Show(c)
}

// subscribed words a subscription, with its length unless that is zero.
func subscribed(s operator.Subscription, length time.Duration) string {
	if !s.Active {
		return "not subscribed"
	}
	return "subscribed" + phrase.Lasting(length, s.Expires)
}

func (o owner) leave(c *bot.Context) error {
	id, err := o.operator.FindServer(c.String("guild"))
	if err != nil {
		return err
	}
	panel := ui.Panel{Title: "Leave this server?", Colour: wording.Careful}
	panel.Say("The bot will leave " + o.nameOf(id) + ". Only an admin there can invite it back. " +
		"The server's rules and cases are kept for 30 days, and its timed sanctions do not end while the bot is away.")
	name := c.Request().Command.Name
	panel.Add(ui.Row{ui.Danger("Confirm", bot.CustomID(name, "confirm", id.String())), ui.Button("Cancel", bot.CustomID(name, "cancel"))})
	return panel.Show(c)
}

func (o owner) confirmLeave(c *bot.Context) error {
	id, err := snowflake.Parse(strings.Join(c.Args(), ""))
	if err != nil {
		return bot.Errorf("That button names no server. Run `/owner leave` again.")
	}
	name := o.nameOf(id)
	err = o.operator.Leave(c, c.Request().Member, id)
	if errors.Is(err, operator.ErrNotInServer) {
		return bot.Errorf("The bot is not in %s.", name)
	}
	if err != nil {
		return err
	}
	return ui.Done(c, "Left", "The bot has left "+name+".")
}

func (owner) cancelLeave(c *bot.Context) error {
	return ui.Panel{Title: "Cancelled", Lines: []string{"The bot stays."}}.Show(c)
}

func (o owner) subscription(c *bot.Context) error {
	id, err := o.operator.FindServer(c.String("guild"))
	if err != nil {
		return err
	}
	length, err := ui.Duration(c, "duration")
	if err != nil {
		return err
	}
	subscription, err := o.operator.SetSubscription(c, c.Request().Member, id, c.Bool("active"), length)
	if err != nil {
		return err
	}
	lines := []string{phrase.Sentence(o.nameOf(id) + " is " + subscribed(subscription, length))}
	if o.operator.Server(id) == nil {
		lines = append(lines, "As far as this process knows, the bot is not in that server. Check the ID.")
	}
	if !o.operator.RequiresSubscription() {
		lines = append(lines, "This makes no difference until `bot.require_subscription` is set.")
	}
	return ui.Done(c, "Subscription saved", lines...)
}
