package wording

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Error codes that discordgo has no name for.
const (
	codeTooManyBans       = 30035
	codeTooManyOverwrites = 30060
	codeTwoFactor         = 60003
	codeThreadLocked      = 160005
)

// Refusals that a command may also find out for itself.
const (
	NotMember = "They are not in this server."
	NotBanned = "They are not banned."
)

// Lacks asks for permissions that the bot is missing in a server.
func Lacks(missing guilds.Permissions) string {
	return "The bot lacks **" + missing.String() + "**: an admin must give that to its role."
}

// LacksInChannel asks for permissions that the bot is missing in a channel.
func LacksInChannel(missing guilds.Permissions) string {
	return Lacks(missing) + " The channel must not deny it."
}

// discordError words one of Discord's answers, and is empty for any other error. Missing
// permissions are better worded by RefusedAction.
func discordError(err error) string {
	answer, ok := errors.AsType[*rest.Error](err)
	if !ok {
		return ""
	}
	switch answer.Code {
	case codeTwoFactor:
		return "This server requires two-factor authentication for moderation. The bot's owner must turn it on for their Discord account."
	case discordgo.ErrCodeUnknownMember:
		return NotMember
	case discordgo.ErrCodeUnknownUser:
		return "Discord has no such user. Check the ID."
	case discordgo.ErrCodeUnknownBan:
		return NotBanned
	case codeTooManyBans:
		return "This server has banned too many non-members for now. Try again in a day."
	case codeTooManyOverwrites:
		return "The channel has reached Discord's limit of 1,000 overwrites: remove some, or give ranks to roles rather than to members."
	case discordgo.ErrCodeUnknownChannel:
		return "That channel is gone."
	case discordgo.ErrCodeCannotExecuteActionOnThisChannelType:
		return "Discord does not allow that in this kind of channel."
	case discordgo.ErrCodePerformedOperationOnArchivedThread, codeThreadLocked:
		return "This thread is archived or locked. Reopen it first."
	}
	switch {
	case answer.Status == http.StatusTooManyRequests:
		return "Discord is making the bot wait. Try again in a minute."
	case answer.Status >= http.StatusInternalServerError:
		return "Discord is having trouble. Check whether it took effect before you try again."
	}
	return "Discord refused: " + phrase.Sentence(phrase.Quote(answer.Error(), 200))
}

// RefusedAction words Discord's answer to a call that takes some permissions, of which the
// bot is known to be missing some or none.
func RefusedAction(err error, needs, missing guilds.Permissions) string {
	switch {
	case !rest.HasCode(err, discordgo.ErrCodeMissingPermissions, discordgo.ErrCodeMissingAccess):
		return discordError(err)
	case missing != 0:
		return Lacks(missing)
	}
	return "Discord did not allow it. Check that the bot's role has **" + cmp.Or(needs, guilds.ViewChannel).String() +
		"**, and is above the roles that this is about."
}
