package overwrites

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/phrase"
)

// Error codes that discordgo has no name for.
const (
	codeTooManyOverwrites = 30060
	codeTwoFactor         = 60003
)

const (
	cannotView = "The bot cannot see the channel: allow it **View Channel** there."
	notArrived = "Discord has not told the bot of the channel yet, which should pass by itself."
)

func lacks(missing guilds.Permissions) string {
	return fmt.Sprintf("The bot lacks **%s**: give that to its role, and see that the channel does not deny it.", missing)
}

// Obstacle says, as Report.Problem would, why the bot cannot change a channel's
// overwrites at all. It goes by the cache, and is empty if it sees no reason.
func (k *Keeper) Obstacle(guild *guilds.Guild, channel guilds.Channel) string {
	switch held := guild.PermissionsIn(channel, k.s.Self, guild.BotRoles); {
	case channel.Hidden || !held.Has(reading):
		return cannotView
	case !held.Has(guilds.ManageRoles):
		return lacks(guilds.ManageRoles)
	}
	return ""
}

// outOfReach says why a channel as it was fetched cannot be worked on, if so.
// known is whether its server lists it.
func outOfReach(channel guilds.Channel, known bool, err error) string {
	switch {
	case err != nil:
		return explain(err)
	case channel.Hidden:
		return cannotView
	case !known:
		return notArrived
	}
	return ""
}

// blame notes why a step failed, and reports whether the cause lies in that one
// overwrite, so that others are worth trying.
func (p *pass) blame(v *survey, s step, err error) (isolated bool) {
	foreign := (s.Allow | s.Deny) &^ v.guild.Permissions(v.bot, v.guild.BotRoles)
	switch {
	case !rest.HasCode(err, discordgo.ErrCodeMissingPermissions) || foreign == 0:
		p.Problem = explain(err)
	case foreign.HasAny(Needs):
		p.Problem = lacks(foreign & Needs)
	default:
		p.Problem = fmt.Sprintf("The overwrite for %s also sets **%s**, and Discord lets the bot write only what it has itself: "+
			"give that to its role, or allow it **Manage Permissions** in the channel.",
			phrase.Names{Guild: v.guild}.Subject(subjectOf(s.Overwrite)), foreign)
		return true
	}
	return false
}

func explain(err error) string {
	switch {
	case rest.HasCode(err, discordgo.ErrCodeMissingAccess):
		return cannotView
	case rest.HasCode(err, discordgo.ErrCodeMissingPermissions):
		return fmt.Sprintf("Discord refused the bot: see that it has **%s**, in its role and in the channel.", Needs)
	case rest.HasCode(err, codeTooManyOverwrites):
		return "The channel has reached Discord's limit of 1,000 overwrites: remove some, or give ranks to roles rather than to members."
	case rest.HasCode(err, codeTwoFactor):
		return "This server requires two-factor authentication for moderation: the bot's owner must turn it on for their account."
	case rest.Refused(err):
		return "Discord refused the bot: " + phrase.Quote(err.Error(), 200) + "."
	}
	return "Discord did not answer properly, which should pass by itself."
}
