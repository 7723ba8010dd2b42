package sanction

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Discord's error codes that discordgo has no name for.
const (
	codeTooManyBans  = 30035
	codeTwoFactor    = 60003
	codeThreadLocked = 160005
)

const (
	notMember = "They are not in this server."
	notBanned = "They are not banned."
)

// Explain turns the error of a call to Discord into a sentence with a cure.
// needs is what the bot must be allowed for that call, where the command was
// typed. Nil, and errors that are not Discord's, come back unchanged.
func Explain(scene *ui.Scene, err error, needs guilds.Permissions) error {
	if text := cure(err, needs&^guilds.Permissions(scene.Interaction().AppPermissions), needs); text != "" {
		return bot.Errorf("%s", text)
	}
	return err
}

// undone is Explain for a failure that is known to have changed nothing.
func (d *Desk) undone(scene *ui.Scene, err error, needs guilds.Permissions) error {
	_, turnedDown := errors.AsType[*permissions.Refusal](err)
	if _, answered := errors.AsType[*rest.Error](err); turnedDown || answered && rest.Refused(err) {
		return Explain(scene, err, needs)
	}
	d.s.Log.Warn("a sanction was given up", "guild", scene.Guild(), "error", err)
	return bot.Errorf("The bot could not check with Discord, so nothing was done. Try again shortly.")
}

// cure words one of Discord's errors, and is empty for any other.
func cure(err error, missing, needs guilds.Permissions) string {
	answer, ok := errors.AsType[*rest.Error](err)
	if !ok {
		return ""
	}
	switch answer.Code {
	case discordgo.ErrCodeMissingPermissions, discordgo.ErrCodeMissingAccess:
		if missing != 0 {
			return lacking(missing)
		}
		return "Discord did not allow it. Check that the bot's role has **" + cmp.Or(needs, guilds.ViewChannel).String() +
			"**, and is above the roles that this is about."
	case codeTwoFactor:
		return "This server requires two-factor authentication for moderation. The bot's owner must turn it on for their Discord account."
	case discordgo.ErrCodeUnknownMember:
		return notMember
	case discordgo.ErrCodeUnknownUser:
		return "Discord has no such user. Check the ID."
	case discordgo.ErrCodeUnknownBan:
		return notBanned
	case codeTooManyBans:
		return "This server has banned too many non-members for now. Try again in a day."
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

func lacking(missing guilds.Permissions) string {
	return "The bot lacks **" + missing.String() + "**. Ask an admin to give its role that permission."
}

// foresee returns the refusal that Discord is bound to give, so that no case is
// opened and no member is told of something that cannot happen.
func (d *Desk) foresee(scene *ui.Scene, t target, needs guilds.Permissions) error {
	server := scene.Server
	if missing := needs &^ server.Permissions(d.s.Self, server.BotRoles); missing != 0 {
		return bot.Errorf("%s", lacking(missing))
	}
	if needs == 0 || !t.present {
		return nil
	}
	if needs == guilds.ModerateMembers && server.Permissions(t.ID, t.Roles).Has(guilds.Administrator) {
		return bot.Errorf("Discord allows no timeouts for members with **Administrator**. Remove that role from them first.")
	}
	if top := server.TopRole(t.Roles); !server.TopRole(server.BotRoles).Above(top) {
		return bot.Errorf("Discord lets me act only on members below me. In **Server Settings → Roles**, move my role above %s.",
			scene.Names.Subject(permissions.RoleSubject(top.ID)))
	}
	return nil
}
