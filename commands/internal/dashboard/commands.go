package dashboard

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

type commandsState struct {
	pattern permissions.Pattern // is shown in place of the modules
	scope   permissions.ID
	page    int
}

func (*commandsState) command() permissions.Pattern { return analysis.ConfigCommands }

func (s *commandsState) fields() []field {
	return []field{numberField('c', &s.scope), pageField(&s.page), patternField('p', &s.pattern)}
}

var _ screen = (*commandsScreen)(nil)

type commandsScreen struct {
	*request
	commandsState
}

func commands() subcommand[*commandsScreen] {
	return subcommand[*commandsScreen]{
		description: "Set the rank that each command needs",
		options: []ui.Option{
			ui.Completed("command", "A command or a module"), ui.Completed("rank", "The rank it needs, or none"),
			ui.Channel("channel", "Only in this channel or category"),
		},
		open:  func(r *request) *commandsScreen { return &commandsScreen{request: r} },
		typed: (*commandsScreen).typed,
		controls: map[string]func(*commandsScreen) error{
			"where": (*commandsScreen).pickScope,
			"rank":  func(s *commandsScreen) error { return s.require(s.value()) },
			"setup": func(s *commandsScreen) error { return s.quickSetup() },
		},
	}
}

func (s *commandsScreen) typed() (err error) {
	if s.scope, err = s.readScope(s.ID("channel")); err != nil {
		return err
	}
	if s.pattern, err = s.readPattern(); err != nil {
		return err
	}
	if s.pattern != "" && s.String("rank") != "" {
		return s.require(s.String("rank"))
	}
	return s.showUnused("`command` and `rank`", "rank")
}

func (s *commandsScreen) pickScope() (err error) {
	if s.scope, err = s.readScope(s.picked()); err != nil {
		return err
	}
	s.page = 0
	return s.show()
}

func (s *commandsScreen) require(typed string) error {
	rank, err := s.readRank(typed)
	if err != nil {
		return err
	}
	if !rank.Set {
		s.unchanged = "It has no rank of its own there, so there is none to remove. " + ownRules
	}
	return s.apply(rules.Require(s.pattern, s.scope, rank))
}

func (s *commandsScreen) place() permissions.Place {
	scope, _ := s.Actor.Server.Channel(s.scope)
	return analysis.PlaceOf(scope)
}

// below lists where the screen leads: from the start to modules, and from a
// pattern to all that it covers and to its requirements in other scopes.
func (s *commandsScreen) below() (items []commandsState) {
	patterns := slices.DeleteFunc(s.patterns(), func(p permissions.Pattern) bool { return p == permissions.Everything })
	under := func(broad, narrow permissions.Pattern) bool { return broad != narrow && broad.Covers(narrow) }
	for _, pattern := range patterns {
		listed := under(s.pattern, pattern)
		if s.pattern == "" {
			listed = !slices.ContainsFunc(patterns, func(p permissions.Pattern) bool { return under(p, pattern) })
		}
		if listed {
			items = append(items, commandsState{pattern: pattern, scope: s.scope})
		}
	}
	for _, r := range permissions.Rules[permissions.Requirement](s.Actor.Policy) {
		elsewhere := r.Scope != 0 && r.Scope != s.scope
		if elsewhere && s.pattern != "" && s.pattern.Covers(r.Pattern) {
			items = append(items, commandsState{pattern: r.Pattern, scope: r.Scope})
		}
	}
	return items
}

// above is where Back leads: out of a scope, then to the module, then to the start.
func (s *commandsScreen) above() *commandsState {
	module, _, nested := strings.Cut(string(s.pattern), ".")
	switch catalog := s.Actor.Catalog; {
	case s.scope != 0 && len(catalog.Governed(s.pattern)) > 0:
		return &commandsState{pattern: s.pattern}
	case nested && len(catalog.Governed(permissions.Pattern(module))) > 0:
		return &commandsState{pattern: permissions.Pattern(module)}
	}
	return &commandsState{}
}
