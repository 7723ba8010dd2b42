package rules

import (
	"context"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Inspector answers questions about a server's rules.
type Inspector struct {
	gate     *app.Gate
	policies *permissions.Store
	registry *app.Registry
	channels *channels.Syncer
	heavy    *app.HeavyWork
}

// NewInspector returns the bot's inspector.
func NewInspector(gate *app.Gate, policies *permissions.Store, registry *app.Registry, channels *channels.Syncer, heavy *app.HeavyWork) *Inspector {
	return &Inspector{gate, policies, registry, channels, heavy}
}

// Question is a command, and the channel or category where it would be typed. A zero
// scope is the actor's own place.
type Question struct {
	Command permissions.Command
	Scope   permissions.ID
}

// Explain says why a user who holds some roles can or cannot run a command.
func (i *Inspector) Explain(actor app.Actor, q Question, user permissions.ID, roles []permissions.ID) (analysis.Explanation, error) {
	request, err := i.request(actor, "access.explain", q)
	if err != nil {
		return analysis.Explanation{}, err
	}
	request.Member = i.gate.Member(actor.Server, user, roles)
	return analysis.Explain(actor.Policy, request, actor.Now), nil
}

// Who says who can run a command.
func (i *Inspector) Who(actor app.Actor, q Question) (analysis.CommandAccess, error) {
	request, err := i.request(actor, "access.who", q)
	if err != nil {
		return analysis.CommandAccess{}, err
	}
	return actor.Analyzer().CommandAccess(actor.Policy, request), nil
}

func (i *Inspector) request(actor app.Actor, gatedAs permissions.Pattern, q Question) (permissions.Request, error) {
	if err := i.gate.Require(actor, gatedAs); err != nil {
		return permissions.Request{}, err
	}
	place := actor.Place
	if q.Scope != 0 && q.Scope != place.Channel {
		channel, err := actor.VisibleChannel(q.Scope)
		if err != nil {
			return permissions.Request{}, err
		}
		place = analysis.PlaceOf(channel)
	}
	return i.gate.Request(q.Command, permissions.Member{}, place), nil
}

// Runnable returns the commands of a pattern that the member of a request can run in
// its place. If there are none, the error is the refusal of the last.
func (i *Inspector) Runnable(ctx context.Context, guild permissions.ID, r permissions.Request, pattern permissions.Pattern) ([]permissions.Command, error) {
	var policy *permissions.Policy
	if !r.DM {
		policy, _ = i.policies.Policy(ctx, guild) // without one, only what needs none is listed
	}
	var (
		runnable []permissions.Command
		refusal  error
		now      = i.gate.Now()
	)
	for _, command := range i.registry.Catalog.Commands(pattern) {
		r.Command = command
		if decision := policy.Decide(r, now); decision.Allowed {
			runnable = append(runnable, r.Command)
		} else {
			refusal = &app.Denial{Request: r, Decision: decision}
		}
	}
	if len(runnable) == 0 {
		return nil, refusal
	}
	return runnable, nil
}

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
		if override, ok := rule.(permissions.Override); ok {
			override.Reason = ""
			rules[n] = override
		}
	}
	return SelfReport{actor.Policy.Decide(request, actor.Now), rules}
}

// Doctor checks that the rules make sense, and that Discord lets the bot enforce them.
func (i *Inspector) Doctor(ctx context.Context, actor app.Actor) ([]analysis.Finding, error) {
	if err := i.gate.Require(actor, analysis.ConfigDoctor); err != nil {
		return nil, err
	}
	ctx, done, err := i.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, err
	}
	defer done()

	needs := map[permissions.Pattern]guilds.Permissions{}
	for name, usage := range i.registry.Usage {
		needs[name] = usage.Needs
	}
	analyzer, err := i.channels.Analyzer(ctx, actor)
	if err != nil {
		return nil, err
	}
	return slices.Concat(analyzer.Examine(actor.Policy), analyzer.ExamineChannels(actor.Policy), analyzer.ExamineBot(actor.Policy, needs)), nil
}

// Channel returns who can read and write in a channel. Of one that is hidden from the
// actor it tells nothing.
func (i *Inspector) Channel(ctx context.Context, actor app.Actor, id permissions.ID) (analysis.ChannelAccess, error) {
	if err := i.gate.Require(actor, analysis.ConfigChannels); err != nil || actor.Names().Hidden(id) {
		return analysis.ChannelAccess{Unknown: true}, err
	}
	analyzer, err := i.channels.Analyzer(ctx, actor)
	if err != nil {
		return analysis.ChannelAccess{}, err
	}
	i.channels.Refresh(ctx, &analyzer, []permissions.ID{id})
	return analyzer.ChannelAccess(actor.Policy, id), nil
}

// Audit returns some entries of the audit log, newest first, and how many there are.
// by, unless zero, keeps it to one editor.
func (i *Inspector) Audit(ctx context.Context, actor app.Actor, by permissions.ID, offset, limit int) ([]permissions.Entry, int, error) {
	if err := i.gate.Require(actor, analysis.ConfigAudit); err != nil {
		return nil, 0, err
	}
	ctx, done, err := i.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, 0, err
	}
	defer done()
	return i.policies.Audit(ctx, permissions.AuditQuery{Guild: actor.Server.ID, By: by, Offset: offset, Limit: limit})
}

// AuditEntry returns one entry of the audit log.
func (i *Inspector) AuditEntry(ctx context.Context, actor app.Actor, number int64) (permissions.Entry, error) {
	if err := i.gate.Require(actor, analysis.ConfigAudit); err != nil {
		return permissions.Entry{}, err
	}
	return auditEntry(ctx, i.policies, i.heavy, actor, number)
}
