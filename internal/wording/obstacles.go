package wording

import (
	"fmt"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

const cannotView = "The bot cannot see the channel: allow it **View Channel** there."

// Obstacles says what keeps a channel out of step and how to cure it, without naming
// the channel. It is empty for none.
func (n Names) Obstacles(obstacles []overwrites.Obstacle) string {
	const most = 3
	text := strings.Join(phrase.Each(obstacles[:min(len(obstacles), most)], n.Obstacle), " ")
	if len(obstacles) > most {
		others := phrase.Each(obstacles[most:], func(o overwrites.Obstacle) string { return n.Subject(o.Subject) })
		text += " Discord also refuses the overwrites for " + phrase.List(others, 5) + "."
	}
	return text
}

// Obstacle is Obstacles for one.
func (n Names) Obstacle(o overwrites.Obstacle) string {
	switch o.Cause {
	case overwrites.CannotView:
		return cannotView
	case overwrites.NotArrived:
		return "Discord has not told the bot of the channel yet, which should pass by itself."
	case overwrites.LacksInChannel:
		if o.Permissions == guilds.Connect { // which a voice channel usually denies itself
			return "The bot lacks **Connect** in this voice channel: allow it that in the channel's permissions."
		}
		return LacksInChannel(o.Permissions)
	case overwrites.LacksInRole:
		return Lacks(o.Permissions)
	case overwrites.ForeignPermissions:
		return n.foreignPermissions(o)
	case overwrites.Onboarding:
		return "Discord does not let an onboarding channel be hidden from @everyone: " +
			"take it out of the default channels in **Server Settings → Onboarding**."
	case overwrites.DiscordRefused:
		return "Discord refused the overwrite for " + n.Subject(o.Subject) + ". " + failedSync(o.Err)
	case overwrites.DatabaseFailed:
		return "The bot could not reach its database."
	}
	return failedSync(o.Err)
}

func (n Names) foreignPermissions(o overwrites.Obstacle) string {
	if o.Permissions.Has(guilds.ManageRoles) { // which a channel's settings call Manage Permissions
		return "The overwrite for " + n.Subject(o.Subject) + " also sets **Manage Permissions**, which the bot's role is not enough to write: " +
			"allow the bot **Manage Permissions** in the channel itself, or clear that permission in the overwrite."
	}
	return fmt.Sprintf("The overwrite for %s also sets **%s**, and Discord lets the bot write only what it has itself: "+
		"give that to its role, or allow it **Manage Permissions** in the channel.", n.Subject(o.Subject), o.Permissions)
}

func failedSync(err error) string {
	switch {
	case rest.HasCode(err, discordgo.ErrCodeMissingAccess):
		return cannotView
	case rest.HasCode(err, discordgo.ErrCodeMissingPermissions):
		return fmt.Sprintf("See that the bot has **%s**, in its role and in the channel.", overwrites.Needs)
	case rest.Final(err):
		return discordError(err)
	}
	return "Discord did not answer properly, which should pass by itself."
}
