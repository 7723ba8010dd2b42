package owner

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const guildsPageSize = 10

// findGuild takes any ID, since another process may serve that server, or the
// name of exactly one of this process's servers.
func (o owner) findGuild(typed string) (permissions.ID, error) {
	named := slices.DeleteFunc(o.Guilds.All(), func(g *guilds.Guild) bool { return !strings.EqualFold(g.Name, typed) })
	id, err := snowflake.Parse(typed)
	switch {
	case err == nil && (len(named) == 0 || o.Guilds.Guild(id) != nil):
		return id, nil
	case len(named) == 1:
		return named[0].ID, nil
	case len(named) == 0:
		return 0, bot.Errorf("The bot is in no server of that name. `/owner guilds` lists their names and IDs.")
	}
	return 0, bot.Errorf("%d servers have that name. Give the ID of one, which `/owner guilds` lists.", len(named))
}

func (o owner) nameOf(id permissions.ID) string {
	if guild := o.Guilds.Guild(id); guild != nil {
		return fmt.Sprintf("**%s** (%s)", phrase.Quote(guild.Name, 60), id)
	}
	return "server " + id.String()
}

func (o owner) completeGuild(_ *bot.Context, _, typed string) []ui.Suggestion {
	var choices []ui.Suggestion
	for _, guild := range o.Guilds.All() {
		choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: guild.Name, Value: guild.ID.String()})
	}
	return ui.Suggest(typed, choices)
}

func (o owner) guilds(c *bot.Context) error {
	all := o.Guilds.All()
	page := ui.PageOf(ui.IntArg(c, 0), len(all), guildsPageSize)
	panel := ui.Panel{Title: phrase.Count(len(all), "server"), Footer: page.Footer()}
	if len(all) == 0 {
		panel.Say("Add the bot to one: " + o.InviteLink())
	}
	if len(o.Gateway.Shards()) < o.Gateway.Count() {
		panel.Say("These are the servers of this process. Other processes run the other shards.")
	}
	for _, guild := range all[page.Index*guildsPageSize : min(len(all), (page.Index+1)*guildsPageSize)] {
		line := fmt.Sprintf("- %s · %s · owned by %s", o.nameOf(guild.ID), phrase.Count(guild.MemberCount, "member"), phrase.User(guild.Owner))
		if o.Config.Bot.RequireSubscription {
			policy, err := o.Policies.Policy(c, guild.ID)
			if err != nil {
				return err
			}
			line += " · " + o.subscribed(policy)
		}
		panel.Say(line)
	}
	panel.Add(page.Buttons(func(index int) string { return bot.CustomID(c.Request().Command.Name, "page", strconv.Itoa(index)) }))
	return panel.Show(c)
}

func (o owner) subscribed(policy *permissions.Policy) string {
	rule := policy.Rule(permissions.Subscription{}.Key())
	if !permissions.Holds(rule, o.Clock.Now()) {
		return "not subscribed"
	}
	return "subscribed" + phrase.Until(rule.Expiry())
}

func (o owner) leave(c *bot.Context) error {
	id, err := o.findGuild(c.String("guild"))
	if err != nil {
		return err
	}
	name := c.Request().Command.Name
	return ui.Panel{
		Title: "Leave this server?", Colour: ui.Careful,
		Lines: []string{"The bot will leave " + o.nameOf(id) + ". Only an admin there can invite it back. " +
			"The server's rules and cases are kept for 30 days, and its timed sanctions do not end while the bot is away."},
		Rows: []ui.Row{{ui.Danger("Confirm", bot.CustomID(name, "confirm", id.String())), ui.Button("Cancel", bot.CustomID(name, "cancel"))}},
	}.Show(c)
}

func (o owner) confirmLeave(c *bot.Context) error {
	id, err := snowflake.Parse(strings.Join(c.Args(), ""))
	if err != nil {
		return bot.Errorf("That button names no server. Run `/owner leave` again.")
	}
	name := o.nameOf(id)
	err = o.REST.LeaveGuild(c, id)
	if rest.HasCode(err, discordgo.ErrCodeUnknownGuild, discordgo.ErrCodeMissingAccess) {
		return bot.Errorf("The bot is not in %s.", name)
	}
	if err != nil {
		return err
	}
	o.Log.Info("left a server", "guild", id, "user", c.Request().Member.ID)
	return ui.Done(c, "Left", "The bot has left "+name+".")
}

func (owner) cancelLeave(c *bot.Context) error {
	return ui.Panel{Title: "Cancelled", Lines: []string{"The bot stays."}}.Show(c)
}

func (o owner) subscription(c *bot.Context) error {
	id, err := o.findGuild(c.String("guild"))
	if err != nil {
		return err
	}
	expires, err := ui.Expiry(c, o.Clock.Now())
	if err != nil {
		return err
	}
	active := c.Bool("active")
	if !active && !expires.IsZero() {
		return bot.Errorf("A duration says how long a subscription runs, so it needs `active` to be true.")
	}
	outcome, err := o.Apply(c, permissions.Edit{
		Guild: id, Editor: c.Request().Member, Action: "subscription",
		Plan: func(d *permissions.Draft) error {
			if active {
				return d.Put(permissions.Subscription{Expires: expires})
			}
			d.Delete(permissions.Subscription{}.Key())
			return nil
		},
	})
	if err != nil {
		return err
	}
	lines := []string{phrase.Sentence(o.nameOf(id) + " is " + o.subscribed(outcome.After))}
	if o.Guilds.Guild(id) == nil {
		lines = append(lines, "As far as this process knows, the bot is not in that server. Check the ID.")
	}
	if !o.Config.Bot.RequireSubscription {
		lines = append(lines, "This makes no difference until `bot.require_subscription` is set.")
	}
	return ui.Done(c, "Subscription saved", lines...)
}
