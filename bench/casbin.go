package main

import (
	"fmt"

	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"

	"github.com/rankgate/rankgate/permissions"
)

// The cheap comparison comes first in the matcher, which is Casbin's faster order.
const casbinModel = `
[request_definition]
r = member, command
[policy_definition]
p = rank, command
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.command == p.command && g(r.member, p.rank)
`

// casbinFor says in Casbin's terms what a server's assignments and requirements
// say: a member inherits from their roles, a role from its rank, and a rank from
// the one below. The enforcer holds this one server alone.
func casbinFor(s *sample) (*casbin.CachedEnforcer, error) {
	rank := func(r permissions.Rank) string { return fmt.Sprint("rank", r) }
	var grants, links [][]string
	for _, rule := range s.rules {
		switch rule := rule.(type) {
		case permissions.Requirement:
			grants = append(grants, []string{rank(rule.Rank), string(rule.Pattern)})
		case permissions.Assignment:
			links = append(links, []string{rule.Subject.ID.String(), rank(rule.Rank)})
		}
	}
	for r := range permissions.Rank(topRank) {
		links = append(links, []string{rank(r + 1), rank(r)})
	}
	for _, member := range s.members {
		for _, role := range member.Roles {
			links = append(links, []string{member.ID.String(), role.String()})
		}
	}

	m, err := model.NewModelFromString(casbinModel)
	if err != nil {
		return nil, err
	}
	enforcer, err := casbin.NewCachedEnforcer(m)
	if err != nil {
		return nil, err
	}
	if _, err := enforcer.AddPolicies(grants); err != nil {
		return nil, err
	}
	_, err = enforcer.AddGroupingPolicies(links)
	return enforcer, err
}
