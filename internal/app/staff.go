package app

import (
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

// GuardStaff refuses a channel's helper or owner who would use a command there on staff
// of their own level or above. One who has the command by rank acts by that rank.
func (g *Gate) GuardStaff(actor Actor, command permissions.Pattern, user permissions.ID) error {
	policy, channel := actor.Policy, actor.Place.Channel
	own := policy.Appointed(actor.ID, channel, actor.Now)
	theirs := max(policy.Appointed(user, channel, actor.Now), analysis.PermanentLevel(policy, user, channel))
	if actor.Bypasses() || user == actor.ID || own < permissions.StaffHelper || theirs < own {
		return nil
	}
	unappointed := actor
	unappointed.Member = permissions.Member{Roles: actor.Roles, MinRank: actor.Rank()}
	if actor.Rank() > policy.Rank(permissions.Member{}, actor.Now) && g.Require(unappointed, command) == nil {
		return nil
	}
	return Refuse(permissions.CodeTarget, "They are this channel's %s, and staff cannot act on staff of their own level or above. Ask a moderator.", theirs)
}
