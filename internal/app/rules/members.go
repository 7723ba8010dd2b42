package rules

import (
	"cmp"
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// SelfReport is how an actor stands where they are.
type SelfReport struct {
	// Decision is what a command that no rule names would get. It shows what blocks
	// them from all commands, if anything does.
	Decision permissions.Decision
	// Rules are those about them, without the notes that admins keep among themselves.
	Rules []permissions.Rule
}

// WhoAmI returns the actor's own position, which no rule can keep from them.
func (i *Inspector) WhoAmI(actor app.Actor) SelfReport {
	request := i.gate.Request(permissions.Command{}, actor.Member, actor.Place)
	rules := analysis.About(actor.Policy, actor.Member, actor.Now)
	for n, rule := range rules {
		rules[n] = analysis.WithoutNote(rule)
	}
	return SelfReport{actor.Policy.Decide(request, actor.Now), rules}
}

// MemberDecisions is what a member may run.
type MemberDecisions struct {
	permissions.Member
	Rank       permissions.Rank
	RankSource *permissions.Assignment
	Decisions  map[permissions.Pattern]permissions.Decision // one for each command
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
	return decideAll(actor, request), nil
}

func decideAll(actor app.Actor, request permissions.Request) MemberDecisions {
	policy, member := actor.Policy, request.Member
	all := MemberDecisions{
		Member: member, Rank: policy.Rank(member, actor.Now), RankSource: analysis.RankSource(policy, member, actor.Now),
		Decisions: map[permissions.Pattern]permissions.Decision{},
	}
	for _, request.Command = range actor.Catalog.Commands(permissions.Everything) {
		all.Decisions[request.Command.Name] = policy.Decide(request, actor.Now)
	}
	return all
}

// MemberReport is how one member stands in a server.
type MemberReport struct {
	MemberDecisions // where the actor is
	// Present is false for someone who has left, and RolesKnown if Discord did not answer.
	Present, RolesKnown bool
	Rules               []permissions.Rule // about them or their roles
}

// Member returns a member's real rank and the rules about them, with their roles from Discord.
func (i *Inspector) Member(ctx context.Context, actor app.Actor, id permissions.ID) (MemberReport, error) {
	if err := i.gate.Require(actor, analysis.ConfigMembers); err != nil {
		return MemberReport{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, asidePatience)
	defer cancel()
	found, err := i.discord.Member(ctx, actor.Server.ID, id)
	member := i.gate.Member(actor.Server, id, found.Roles)
	return MemberReport{
		MemberDecisions: decideAll(actor, i.gate.Request(permissions.Command{}, member, actor.Place)),
		Present:         err == nil,
		RolesKnown:      err == nil || rest.NoSuchMember(err),
		Rules:           analysis.About(actor.Policy, member, actor.Now),
	}, nil
}
