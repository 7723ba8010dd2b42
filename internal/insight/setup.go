package insight

import (
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// QuickSetup returns the rules that fill in what a server has left unset: each
// command's suggested rank, and ranks for the roles that Discord lets moderate.
//
// It names commands one by one rather than by module, so that a command added
// later stays closed until an admin has seen it.
func QuickSetup(p *permissions.Policy, catalog *permissions.Catalog, guild *guilds.Guild) (rules []permissions.Rule) {
	for _, role := range guild.Roles {
		assignment := permissions.Assignment{Subject: permissions.RoleSubject(role.ID), Rank: suggestedRank(role)}
		if assignment.Rank == 0 || role.ID == guild.ID || role.Managed || p.Rule(assignment.Key()) != nil {
			continue
		}
		if _, defined := p.RankName(assignment.Rank); !defined {
			rules = append(rules, permissions.DefaultRanks()[assignment.Rank])
		}
		rules = append(rules, assignment)
	}
	for _, command := range catalog.Governed(permissions.Everything) {
		if _, set := p.Requirement(command.Name, permissions.Place{}); !set && command.Suggested > 0 {
			rules = append(rules, permissions.Requirement{Pattern: command.Name, Rank: command.Suggested})
		}
	}
	return rules
}

func suggestedRank(role guilds.Role) permissions.Rank {
	switch {
	case role.Permissions.Has(guilds.Administrator):
		return 5
	case role.Permissions.HasAny(guilds.BanMembers | guilds.KickMembers):
		return 3
	case role.Permissions.HasAny(guilds.ModerateMembers | guilds.ManageMessages):
		return 2
	}
	return 0
}
