package rules

import (
	"cmp"
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// Grid returns what each rank may run in a channel or category, or with zero server-wide.
func (i *Inspector) Grid(actor app.Actor, scope permissions.ID) (analysis.Grid, error) {
	request, err := i.request(actor, analysis.ConfigOverview, Question{Scope: scope})
	if err == nil && scope != 0 {
		err = i.gate.Require(actor, analysis.AccessWho)
	}
	if err != nil {
		return analysis.Grid{}, err
	}
	return actor.Analyzer().Grid(actor.Policy, request), nil
}

// MemberDecisions decides each command for a member in a channel or category, or with
// zero server-wide.
func (i *Inspector) MemberDecisions(ctx context.Context, actor app.Actor, user, scope permissions.ID) (MemberDecisions, error) {
	request, err := i.request(actor, analysis.AccessExplain, Question{Scope: scope})
	if err != nil {
		return MemberDecisions{}, err
	}
	member, err := i.directory.Member(ctx, actor.Server.ID, user)
	if member == nil {
		return MemberDecisions{}, cmp.Or(err, app.Missingf("This server has no member with the ID %s.", user))
	}
	request.Member = i.gate.Member(actor.Server, user, member.Roles)
	return i.decideAll(actor, request), nil
}

// MemberDecisions is what a member may run.
type MemberDecisions struct {
	Member     permissions.Member
	Rank       permissions.Rank
	RankSource *permissions.Assignment
	Decisions  map[permissions.Pattern]permissions.Decision
}

func (i *Inspector) decideAll(actor app.Actor, request permissions.Request) MemberDecisions {
	policy, member := actor.Policy, request.Member
	all := MemberDecisions{member, policy.Rank(member, actor.Now), analysis.RankSource(policy, member, actor.Now), map[permissions.Pattern]permissions.Decision{}}
	for _, request.Command = range actor.Catalog.Commands(permissions.Everything) {
		all.Decisions[request.Command.Name] = policy.Decide(request, actor.Now)
	}
	return all
}

// Rules returns the running rules that a subcommand of /config shows. /config channels
// shows staff and modes too, and nothing of a channel that is hidden from the actor.
// /config export shows all that an export holds.
func (i *Inspector) Rules(actor app.Actor, command permissions.Pattern) (shown []permissions.Rule, err error) {
	if err := i.gate.Require(actor, command); err != nil {
		return nil, err
	}
	names := actor.Names()
	for _, rule := range analysis.Running[permissions.Rule](actor.Policy, actor.Now) {
		shownBy := analysis.EditedBy(rule)
		if isStaffCommand(shownBy) {
			shownBy = analysis.ConfigChannels
		}
		matches := shownBy == command && (command != analysis.ConfigChannels || !names.Hidden(rule.Key().Scope))
		if editable(rule) && (matches || command == analysis.ConfigExport) {
			shown = append(shown, rule)
		}
	}
	return shown, nil
}
