package moderation

import (
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// errUnasked marks a failure to ask Discord, where the database may fail too.
var errUnasked = errors.New("cannot ask Discord")

// nothingDone words a failure that is known to have changed nothing. Any error that
// is not from a call to Discord comes back unchanged.
func (s *Sanctions) nothingDone(actor app.Actor, err error, needs guilds.Permissions) error {
	_, answered := errors.AsType[*rest.Error](err)
	switch refused := rest.Refused(err); {
	case answered && refused:
		return actor.DiscordRefusal(err, needs)
	case !answered && !refused && !errors.Is(err, errUnasked):
		return err
	}
	s.logger.Warn("a sanction was given up", "guild", actor.Server.ID, "error", err)
	return app.Errorf("The bot could not check with Discord, so nothing was done. Try again shortly.")
}

// unasked marks the error, if any, of a question to Discord.
func unasked(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errUnasked, err)
}

// foresee returns the refusal that Discord is bound to give, so that no case is
// opened and no member is told of something that cannot happen.
func foresee(actor app.Actor, t target, needs guilds.Permissions) error {
	server := actor.Server
	if missing := needs &^ server.BotPermissions(); missing != 0 {
		return app.Errorf("%s", wording.Lacks(missing))
	}
	if needs == 0 || !t.present {
		return nil
	}
	if needs == guilds.ModerateMembers && server.Permissions(t.ID, t.Roles).Has(guilds.Administrator) {
		return app.Errorf("Discord allows no timeouts for members with **Administrator**. Remove that role from them first.")
	}
	if top := server.TopRole(t.Roles); !server.TopRole(server.BotRoles).Above(top) {
		return app.Errorf("Discord lets me act only on members below me. In **Server Settings → Roles**, move my role above %s.",
			actor.Names().Subject(permissions.RoleSubject(top.ID)))
	}
	return nil
}
