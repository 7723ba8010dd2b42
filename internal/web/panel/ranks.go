package panel

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

type ranksView struct {
	Version int64
	Ranks   []rankRow
	Free    []permissions.Rank
	Roles   []roleRow
}

func (ranksView) template() string { return "ranks" }

type rankRow struct {
	permissions.RankName
	ShownName, ShownDescription string // their versions, so that an edit made meanwhile is kept
}

type roleRow struct {
	ID    permissions.ID
	Name  string
	Ranks []option // the one that it has is selected, and has no value
}

func (r *request) ranks() (page, error) {
	v := ranksView{Version: r.Actor.Policy.Version()}
	names, ranksErr := r.inspector.Rules(r.Actor, analysis.ConfigRanks)
	assignments, rolesErr := r.inspector.Rules(r.Actor, analysis.ConfigRoles)
	if ranksErr != nil && rolesErr != nil {
		return page{}, ranksErr
	}
	for _, rule := range names {
		name := rule.(permissions.RankName)
		v.Ranks = append(v.Ranks, rankRow{name, rules.VersionOf(name.Name), rules.VersionOf(name.Description)})
	}
	for rank := range permissions.MaxRank + 1 {
		if _, taken := r.Actor.Policy.RankName(rank); !taken {
			v.Free = append(v.Free, rank)
		}
	}
	if rolesErr == nil {
		v.Roles = r.roleRows(assignments)
	}
	return page{Title: "Ranks and roles", view: v}, nil
}

// roleRows lists the roles with a rank first, and otherwise as Discord does.
func (r *request) roleRows(assignments []permissions.Rule) []roleRow {
	held := map[permissions.ID]string{}
	for _, rule := range assignments {
		held[rule.Key().Subject.ID] = strconv.Itoa(int(rule.(permissions.Assignment).Rank))
	}
	var (
		ranked, unranked []roleRow
		choices          = append([]option{{Value: rules.NoRank, Label: "no rank"}}, r.rankOptions()...)
		plain            = r.names.Plain()
	)
	for _, role := range r.Actor.Server.Roles {
		drawn := roleRow{role.ID, plain.Subject(permissions.RoleSubject(role.ID)), slices.Clone(choices)}
		for i, choice := range drawn.Ranks {
			if choice.Value == cmp.Or(held[role.ID], rules.NoRank) {
				drawn.Ranks[i] = option{Label: choice.Label, Selected: true}
			}
		}
		if held[role.ID] != "" {
			ranked = append(ranked, drawn)
		} else {
			unranked = append(unranked, drawn)
		}
	}
	return append(ranked, unranked...)
}
