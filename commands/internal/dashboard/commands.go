package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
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

// require sets or clears the requirement for the state's pattern and scope.
func (s *commandsScreen) require(typed string) error {
	rank, err := s.readRank(typed)
	if err != nil {
		return err
	}
	rule := permissions.Requirement{Pattern: s.pattern, Scope: s.scope, Rank: rank.Rank}
	if !rank.Set {
		return s.apply(rules.Remove(rule))
	}
	return s.apply(rules.Require(rule))
}

// status says what a pattern needs in the state's scope, and where that comes from.
func (s *commandsScreen) status(names wording.Names, pattern permissions.Pattern) string {
	scope, _ := s.Actor.Server.Channel(s.scope)
	place, commands := analysis.PlaceOf(scope), s.Actor.Catalog.Governed(pattern)
	needs, set := s.Actor.Policy.Requirement(pattern, place)
	var parts []string
	switch {
	case set && needs.Pattern != pattern:
		parts = append(parts, fmt.Sprintf("needs %s, inherited from %s%s", names.Rank(needs.Rank), names.Pattern(needs.Pattern), names.In(needs.Scope)))
	case set:
		parts = append(parts, "needs "+names.Rank(needs.Rank)+names.In(needs.Scope))
	}

	closed := analysis.CountUnconfigured(s.Actor.Policy, commands, place)
	isGroup := len(commands) > 0 && commands[0].Name != pattern
	allOpen := !slices.ContainsFunc(commands, func(c permissions.Command) bool { return !c.Open })
	switch {
	case isGroup && closed > 0:
		parts = append(parts, fmt.Sprintf("%s, %d unconfigured", phrase.Count(len(commands), "command"), closed))
	case isGroup && !set && allOpen:
		parts = append(parts, phrase.Count(len(commands), "command")+", open to everyone unless given a rank")
	case isGroup:
		parts = append(parts, phrase.Count(len(commands), "command"))
	case closed > 0:
		parts = append(parts, "unconfigured, so only the owner can run it")
	case !set && len(commands) > 0:
		parts = append(parts, "open to everyone")
	case !set:
		parts = append(parts, "no rank applies")
	}
	return strings.Join(parts, " · ")
}

// below lists where the screen leads: from the start to modules, and from a
// pattern to all that it covers and to its requirements in other scopes.
func (s *commandsScreen) below() (items []commandsState) {
	patterns := slices.DeleteFunc(analysis.Patterns(s.Actor.Catalog, s.Actor.Policy), func(p permissions.Pattern) bool {
		return p == permissions.Everything
	})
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

// item words one of the places below.
func (s *commandsScreen) item(names wording.Names, at commandsState) (label, status string) {
	label = names.Pattern(at.pattern)
	if !strings.Contains(string(at.pattern), ".") {
		label = names.Module(at.pattern)
	}
	if at.scope == s.scope {
		return label, s.status(names, at.pattern)
	}
	rule, _ := s.Actor.Policy.Rule(permissions.Requirement{Pattern: at.pattern, Scope: at.scope}.Key()).(permissions.Requirement)
	return label + names.In(at.scope), "needs " + names.Rank(rule.Rank)
}

func (s *commandsScreen) draw() (ui.Panel, error) {
	if s.pattern == permissions.Everything {
		s.pattern = ""
	}
	page, shown, lines := ui.Paginate(s.below(), s.page, ui.MaxChoices, func(at commandsState) string {
		label, status := s.item(s.Names, at)
		return "- **" + label + "** · " + status
	})
	var choices []ui.Choice
	for _, at := range shown {
		label, status := s.item(s.Names.Plain(), at)
		choices = append(choices, destination(label, status, &at))
	}
	in := phrase.Escape(s.Names.Plain().In(s.scope)) // a title shows no mentions
	if s.pattern == "" {
		panel := ui.Panel{Title: "Commands " + in}
		panel.Say("Nobody but the owner can run an unconfigured command. Choose a module to set one rank for all of it, or to see its commands.", "")
		panel.Say(lines...)
		panel.Add(s.menu("Choose a module", choices))
		s.finish(&panel, page, home())
		return panel, nil
	}

	label, status := s.item(s.Names, s.commandsState)
	panel := ui.Panel{Title: "Rank needed for " + s.Names.Pattern(s.pattern) + " " + in}
	panel.Say("**" + label + "** · " + status)
	if len(lines) > 0 {
		panel.Say("", "Those below inherit its rank, unless they have one of their own.")
		panel.Say(lines...)
	}
	set := s.Actor.Policy.Rule(permissions.Requirement{Pattern: s.pattern, Scope: s.scope}.Key()) != nil
	panel.Add(
		s.menu("Choose a command", choices),
		s.rankMenu("rank", "Set the rank it needs", 0, set),
		s.channelPicker("where", "Only in one channel or category", s.scope),
	)
	s.finish(&panel, page, link(s.above()))
	return panel, nil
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
