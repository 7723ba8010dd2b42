package sanction

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// moderating is what makes a role protect its holders. Other roles are decoration.
const moderating = guilds.Administrator | guilds.ManageGuild | guilds.ManageRoles |
	guilds.BanMembers | guilds.KickMembers | guilds.ModerateMembers

// target is a user whom the caller may act on.
type target struct {
	rest.Member
	present bool // in the server
}

func protected(format string, args ...any) error {
	return &permissions.Refusal{Code: permissions.CodeTarget, Reason: fmt.Sprintf(format, args...)}
}

// guard refuses a user who is beyond the caller. It asks Discord for their
// roles, so it makes no difference how they were named.
func (d *Desk) guard(scene *ui.Scene, user permissions.ID) (target, error) {
	switch user {
	case scene.Caller.ID:
		return target{}, protected("You cannot do that to yourself.")
	case d.s.Self:
		return target{}, protected("The bot cannot do that to itself.")
	case scene.Server.Owner:
		return target{}, protected("Nobody can do that to the server's owner.")
	}
	member, err := d.s.REST.Member(scene, scene.Guild(), user)
	if err != nil && !rest.HasCode(err, discordgo.ErrCodeUnknownMember) {
		return target{}, d.undone(scene, unasked(err), 0)
	}
	member.ID = user
	t := target{member, err == nil}
	if scene.Caller.Standing != permissions.Ordinary {
		return t, nil
	}

	rank := func(m permissions.Member) permissions.Rank { return scene.Policy.Rank(m, scene.Now) }
	theirs, yours := rank(permissions.Member{ID: user, Roles: t.Roles}), rank(scene.Caller)
	if theirs > rank(permissions.Member{}) && theirs >= yours {
		names := scene.Names.Plain()
		return target{}, protected("They have %s, and you have %s. Ask someone who outranks them.", names.Rank(theirs), names.Rank(yours))
	}
	top := scene.Server.TopRole(scene.Caller.Roles)
	for _, id := range t.Roles {
		if role, _ := scene.Server.Role(id); role.Permissions.HasAny(moderating) && role.Above(top) {
			return target{}, protected("They hold %s, a moderating role above your highest. Ask someone whose role is higher.", role.Name)
		}
	}
	return t, nil
}

// Standing returns the rank that a case of the caller's records, which for one
// who bypasses the gate is above all ranks.
func Standing(scene *ui.Scene) int {
	if scene.Caller.Standing != permissions.Ordinary {
		return int(permissions.AboveAllRanks)
	}
	return int(scene.Decision().Rank)
}
