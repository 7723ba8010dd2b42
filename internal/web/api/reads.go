package api

import (
	"context"
	"net/http"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/permissions"
)

func (a *api) addReads() {
	listRules := func(route, id, summary string, command permissions.Pattern, pick func(Rules) Rules) {
		register(a, a.operation(route, id, summary), func(_ context.Context, actor app.Actor, _ *InGuild) (*response[Rules], error) {
			shown, err := a.inspector.Rules(actor, command)
			return respond(actor.Policy, pick(rulesOf(actor, shown))), err
		})
	}
	listRules("GET /rules", "get-rules", "All rules, as /config export", analysis.ConfigExport,
		func(all Rules) Rules { return all })
	listRules("GET /requirements", "list-requirements", "The requirements, as /config commands", analysis.ConfigCommands,
		func(all Rules) Rules { return Rules{Requirements: all.Requirements} })
	listRules("GET /overrides", "list-overrides", "The overrides, as /config overrides", analysis.ConfigOverrides,
		func(all Rules) Rules { return Rules{Overrides: all.Overrides} })

	register(a, a.operation("GET /commands", "list-commands", "The commands and what each needs, as /config overview"), a.commands)
	register(a, a.operation("GET /members/{user}", "get-member", "A member's rank and commands, as /config members"), a.member)
}

// Commands lists those that rules govern.
type Commands struct {
	Commands []Command `json:"commands"`
}

// Command is a command and what it needs server-wide.
type Command struct {
	Command    string            `json:"command" example:"moderation.cases.view"`
	Title      string            `json:"title" example:"/cases view"`
	Rank       *permissions.Rank `json:"rank" doc:"Null if it is unconfigured, and so closed"`
	From       string            `json:"from,omitempty" doc:"The command or module whose requirement applies"`
	Exceptions int               `json:"exceptions" doc:"How many overrides, and requirements for one place, bear on it"`
}

func (a *api) commands(_ context.Context, actor app.Actor, _ *InGuild) (*response[Commands], error) {
	grid, err := a.inspector.Grid(actor, 0)
	var all Commands
	for _, row := range grid.Rows {
		command := Command{Command: string(row.Command.Name), Title: row.Command.Title(), Exceptions: row.Exceptions}
		if row.Requirement != nil {
			command.Rank, command.From = &row.Requirement.Rank, string(row.Requirement.Pattern)
		} else if row.Command.Open {
			command.Rank = new(permissions.Rank)
		}
		all.Commands = append(all.Commands, command)
	}
	return respond(actor.Policy, all), err
}

// OfMember is the input of a route about a member.
type OfMember struct {
	User string `path:"user" doc:"The member's ID"`
}

// Member is how a member stands server-wide.
type Member struct {
	Member   permissions.ID   `json:"member"`
	Present  bool             `json:"present" doc:"False for someone who is not in the server"`
	Rank     permissions.Rank `json:"rank"`
	Source   *Assignment      `json:"source,omitempty" doc:"What gives them the rank, if anything does"`
	Commands []string         `json:"commands" doc:"Those that they may run"`
}

type memberInput struct {
	InGuild
	OfMember
}

func (a *api) member(ctx context.Context, actor app.Actor, in *memberInput) (*response[Member], error) {
	id, err := parseID(in.User)
	if err != nil {
		return nil, err
	}
	report, err := a.inspector.Member(ctx, actor, id)
	if err != nil {
		return nil, err
	}
	if !report.RolesKnown {
		return nil, serving.NewProblem(http.StatusServiceUnavailable, "Discord did not say which roles they have.")
	}
	member := Member{Member: id, Present: report.Present, Rank: report.Rank, Commands: []string{}}
	if report.RankSource != nil {
		member.Source = &rulesOf(actor, []permissions.Rule{*report.RankSource}).Assignments[0]
	}
	for _, command := range actor.Catalog.Commands(permissions.Everything) {
		if report.Decisions[command.Name].Allowed {
			member.Commands = append(member.Commands, string(command.Name))
		}
	}
	return respond(actor.Policy, member), nil
}
