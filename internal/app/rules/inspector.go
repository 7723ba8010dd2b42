package rules

import (
	"context"
	"log/slog"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// Inspector answers questions about a server's rules.
type Inspector struct {
	gate       *app.Gate
	policies   *permissions.Store
	registry   *app.Registry
	channels   *channels.Syncer
	connection *connection.Connection
	discord    *rest.Client
	directory  *app.Directory
	heavy      *app.HeavyWork
	logger     *slog.Logger
}

// NewInspector returns the bot's inspector.
func NewInspector(
	gate *app.Gate, policies *permissions.Store, registry *app.Registry, channels *channels.Syncer,
	connection *connection.Connection, discord *rest.Client, directory *app.Directory, heavy *app.HeavyWork, logger *slog.Logger,
) *Inspector {
	return &Inspector{gate, policies, registry, channels, connection, discord, directory, heavy, logger}
}

// May reports whether the gate lets an actor run a command where they are.
func (i *Inspector) May(actor app.Actor, command permissions.Pattern) bool {
	return i.gate.Require(actor, command) == nil
}

// Question is a command, and the channel or category where it would be typed. A zero
// scope is the actor's own place.
type Question struct {
	Command permissions.Command
	Scope   permissions.ID
}

// Explain says why a user who holds some roles can or cannot run a command.
func (i *Inspector) Explain(ctx context.Context, actor app.Actor, q Question, user permissions.ID, roles []permissions.ID) (analysis.Explanation, error) {
	request, err := i.request(actor, analysis.AccessExplain, q)
	if err != nil {
		return analysis.Explanation{}, err
	}
	request.Member = i.gate.Member(actor.Server, user, roles)
	explanation := analysis.Explain(actor.Policy, request, actor.Now)
	explanation.Blocked = analysis.BlockOf(i.integration(ctx, actor), actor.Server, request)
	return explanation, nil
}

// Who says who can run a command.
func (i *Inspector) Who(actor app.Actor, q Question) (analysis.CommandAccess, error) {
	request, err := i.request(actor, analysis.AccessWho, q)
	if err != nil {
		return analysis.CommandAccess{}, err
	}
	analyzer := actor.Analyzer()
	analyzer.Standing = i.gate.Standing
	return analyzer.CommandAccess(actor.Policy, request), nil
}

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

// Staff returns a channel's appointments, highest first, and then its participants. command
// is the one of the commands for a channel's staff that the actor has used there.
func (i *Inspector) Staff(actor app.Actor, command permissions.Pattern, channel permissions.ID) ([]permissions.Rule, error) {
	if _, err := actor.VisibleChannel(channel); err != nil {
		return nil, err
	}
	if err := i.gate.RequireIn(actor, command, channel); err != nil {
		return nil, err
	}
	return analysis.Staff(actor.Policy, channel, actor.Now), nil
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
