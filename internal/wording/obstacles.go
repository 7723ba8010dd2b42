package wording

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/rest"
)

const cannotView = "The bot cannot see the channel: allow it **View Channel** there."

// Obstacle says what keeps a channel out of step and how to cure it, without naming
// the channel. It is empty for nil.
func (n Names) Obstacle(o *overwrites.Obstacle) string {
	if o == nil {
		return ""
	}
	switch o.Cause {
	case overwrites.CannotView:
		return cannotView
	case overwrites.NotArrived:
		return "Discord has not told the bot of the channel yet, which should pass by itself."
	case overwrites.LacksInChannel:
		return LacksInChannel(o.Permissions)
	case overwrites.LacksInRole:
		return Lacks(o.Permissions)
	case overwrites.ForeignPermissions:
		return fmt.Sprintf("The overwrite for %s also sets **%s**, and Discord lets the bot write only what it has itself: "+
			"give that to its role, or allow it **Manage Permissions** in the channel.", n.Subject(o.Subject), o.Permissions)
	case overwrites.DatabaseFailed:
		return "The bot could not reach its database."
	}
	return failedSync(o.Err)
}

func failedSync(err error) string {
	switch {
	case rest.HasCode(err, discordgo.ErrCodeMissingAccess):
		return cannotView
	case rest.HasCode(err, discordgo.ErrCodeMissingPermissions):
		return fmt.Sprintf("Discord refused the bot: see that it has **%s**, in its role and in the channel.", overwrites.Needs)
	case rest.Final(err):
		return DiscordError(err)
	}
	return "Discord did not answer properly, which should pass by itself."
}
