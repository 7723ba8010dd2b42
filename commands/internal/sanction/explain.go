package sanction

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// errUnasked marks a failure to ask Discord, where the database may fail too.
var errUnasked = errors.New("cannot ask Discord")

// Explain turns the error of a call to Discord into a sentence with a cure.
// needs is what the bot must be allowed for that call, where the command was
// typed. Nil, and errors that are not Discord's, come back unchanged.
func Explain(scene *ui.Scene, err error, needs guilds.Permissions) error {
	if text := remedy(err, needs&^guilds.Permissions(scene.Interaction().AppPermissions), needs); text != "" {
		return bot.Errorf("%s", text)
	}
	return err
}

// undone is Explain for a failure that is known to have changed nothing. Any error
// that is not from a call to Discord comes back unchanged, for the router to word.
func (d *Desk) undone(scene *ui.Scene, err error, needs guilds.Permissions) error {
	_, answered := errors.AsType[*rest.Error](err)
	switch refused := rest.Refused(err); {
	case answered && refused:
		return Explain(scene, err, needs)
	case !answered && !refused && !errors.Is(err, errUnasked):
		return err
	}
	d.s.Log.Warn("a sanction was given up", "guild", scene.Guild(), "error", err)
	return bot.Errorf("The bot could not check with Discord, so nothing was done. Try again shortly.")
}

// unasked marks the error, if any, of a question to Discord.
func unasked(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errUnasked, err)
}

// remedy words one of Discord's errors, and is empty for any other.
func remedy(err error, missing, needs guilds.Permissions) string {
	switch {
	case !rest.HasCode(err, discordgo.ErrCodeMissingPermissions, discordgo.ErrCodeMissingAccess):
		return wording.DiscordError(err)
	case missing != 0:
		return wording.Lacks(missing)
	}
	return "Discord did not allow it. Check that the bot's role has **" + cmp.Or(needs, guilds.ViewChannel).String() +
		"**, and is above the roles that this is about."
}

// foresee returns the refusal that Discord is bound to give, so that no case is
// opened and no member is told of something that cannot happen.
func (d *Desk) foresee(scene *ui.Scene, t target, needs guilds.Permissions) error {
	server := scene.Server
	if missing := needs &^ server.Permissions(d.s.Self, server.BotRoles); missing != 0 {
		return bot.Errorf("%s", wording.Lacks(missing))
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
