package moderation

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// moderating is what makes a role protect its holders. Other roles are decoration.
const moderating = guilds.Administrator | guilds.ManageGuild | guilds.ManageRoles |
	guilds.BanMembers | guilds.KickMembers | guilds.ModerateMembers

// target is a user whom the actor may act on.
type target struct {
	rest.Member
	present bool // in the server
}

func protected(format string, args ...any) error {
	return app.Refuse(permissions.CodeTarget, format, args...)
}

// Guard is guard for a command that is not one of the sanctions.
func (s *Sanctions) Guard(ctx context.Context, actor app.Actor, user permissions.ID) error {
	if user == 0 {
		return errNoUser
	}
	_, err := s.guard(ctx, actor, user)
	return err
}

// guard refuses a user who is beyond the actor. It asks Discord for their
// roles, so it makes no difference how they were named.
func (s *Sanctions) guard(ctx context.Context, actor app.Actor, user permissions.ID) (target, error) {
	switch user {
	case actor.ID:
		return target{}, protected("You cannot do that to yourself.")
	case actor.Server.Bot:
		return target{}, protected("The bot cannot do that to itself.")
	case actor.Server.Owner:
		return target{}, protected("Nobody can do that to the server's owner.")
	}
	member, err := s.discord.Member(ctx, actor.Server.ID, user)
	if err != nil && !rest.HasCode(err, discordgo.ErrCodeUnknownMember) {
		return target{}, s.nothingDone(actor, unasked(err), 0)
	}
	member.ID = user
	t := target{member, err == nil}
	if actor.Bypasses() {
		return t, nil
	}

	if err := s.checkRank(ctx, actor, t); err != nil {
		return target{}, err
	}
	top := actor.Server.TopRole(actor.Roles)
	for _, id := range t.Roles {
		if role, _ := actor.Server.Role(id); role.Permissions.HasAny(moderating) && role.Above(top) {
			return target{}, protected("They hold %s, a moderating role above your highest. Ask someone whose role is higher.",
				actor.Names().Plain().Subject(permissions.RoleSubject(id)))
		}
	}
	return t, nil
}

// checkRank refuses a target whom the actor does not outrank. A permanent rank protects
// its holder even beneath a temporary lower one, but not once they are banned.
func (s *Sanctions) checkRank(ctx context.Context, actor app.Actor, t target) error {
	member, policy := permissions.Member{ID: t.ID, Roles: t.Roles}, actor.Policy
	theirs := max(policy.Rank(member, actor.Now), analysis.PermanentRank(policy, member))
	if theirs <= policy.Rank(permissions.Member{}, actor.Now) || theirs < actor.Rank() {
		return nil
	}
	if !t.present && actor.Server.BotPermissions().Has(guilds.BanMembers) {
		// The ban may have come while the bot was down, and so have left their rank on record.
		if _, banned, _ := s.discord.Banned(ctx, actor.Server.ID, t.ID); banned {
			return nil
		}
	}
	names := actor.Names().Plain()
	return protected("They have %s, and you have %s. Ask someone who outranks them.", names.Rank(theirs), names.Rank(actor.Rank()))
}
