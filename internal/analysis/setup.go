package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// QuickSetup returns the rules that fill in what a server has left unset: each
// command's suggested rank, and ranks for the roles that Discord lets moderate.
func QuickSetup(p *permissions.Policy, catalog *permissions.Catalog, guild *guilds.Guild) (rules []permissions.Rule) {
	for _, role := range guild.Roles {
		assignment := permissions.Assignment{Subject: permissions.RoleSubject(role.ID), Rank: suggestedRank(role)}
		if assignment.Rank == 0 || role.ID == guild.ID || role.Managed || p.Rule(assignment.Key()) != nil {
			continue
		}
		if name := defaultName(p, assignment.Rank); p.Rule(name.Key()) == nil && !slices.Contains(rules, name) {
			rules = append(rules, name)
		}
		rules = append(rules, assignment)
	}
	return append(rules, suggestedRequirements(p, catalog)...)
}

// defaultName names a deleted rank anew: as at first, unless another has that name now.
func defaultName(p *permissions.Policy, rank permissions.Rank) permissions.Rule {
	name := permissions.DefaultRanks()[rank].(permissions.RankName)
	for _, other := range permissions.Rules[permissions.RankName](p) {
		if strings.EqualFold(other.Name, name.Name) {
			name.Name += fmt.Sprint(" ", rank)
		}
	}
	return name
}

// suggestedRequirements gives a module or group the highest rank that its unset
// commands suggest, and only the others a rule of their own. An admin who then
// changes the module's rank is not overruled by a rule for each command.
func suggestedRequirements(p *permissions.Policy, catalog *permissions.Catalog) (rules []permissions.Rule) {
	given := map[permissions.Pattern]permissions.Rank{} // by command
	for _, pattern := range catalog.Patterns() {        // each before those that it covers
		unset := slices.DeleteFunc(catalog.Governed(pattern), func(c permissions.Command) bool {
			_, set := p.Requirement(c.Name, permissions.Place{})
			return set
		})
		// A lone command is named itself, lest its rank be lent to commands to come.
		if pattern == permissions.Everything || len(unset) == 0 || len(unset) == 1 && unset[0].Name != pattern {
			continue
		}
		bySuggestion := func(a, b permissions.Command) int { return cmp.Compare(a.Suggested, b.Suggested) }
		rank := slices.MaxFunc(unset, bySuggestion).Suggested
		if slices.MinFunc(unset, bySuggestion).Suggested == 0 || rank == given[unset[0].Name] {
			continue
		}
		rules = append(rules, permissions.Requirement{Pattern: pattern, Rank: rank})
		for _, command := range unset {
			given[command.Name] = rank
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
