package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

func commands() screen {
	return screen{
		name: commandsScreen, description: "Set the rank that each command needs", draw: (*visit).drawCommands, typed: (*visit).typedCommands,
		options: []ui.Option{
			ui.Completed("command", "A command or a module"), ui.Completed("rank", "The rank it needs, or none"),
			ui.Channel("channel", "Only in this channel or category"),
		},
		controls: controls{"rank": func(v *visit) error { return v.require(v.value()) }, "setup": (*visit).quickSetup},
	}
}

func (v *visit) typedCommands() error {
	if err := v.readItem(""); err != nil {
		return err
	}
	if v.at.pattern != "" && v.String("rank") != "" {
		return v.require(v.String("rank"))
	}
	return v.showUnused("`command` and `rank`", "rank")
}

// require sets or clears the requirement for the state's pattern and scope.
func (v *visit) require(typed string) error {
	rank, err := v.rank(typed)
	if err != nil {
		return err
	}
	rule := permissions.Requirement{Pattern: v.at.pattern, Scope: v.at.scope, Rank: rank.Rank}
	if !rank.set {
		return v.apply(remove(rule))
	}
	return v.apply(put(rule))
}

func (v *visit) placeOf(scope permissions.ID) permissions.Place {
	channel, _ := v.Server.Channel(scope)
	return core.PlaceOf(channel)
}

// unconfigured counts the commands that no rank can run in the state's scope.
func (v *visit) unconfigured(commands []permissions.Command) (n int) {
	for _, command := range commands {
		if _, set := v.Policy.Requirement(command.Name, v.placeOf(v.at.scope)); !set && !command.Open {
			n++
		}
	}
	return n
}

// status says what a pattern needs in the state's scope, and where that comes from.
func (v *visit) status(names wording.Names, pattern permissions.Pattern) string {
	commands := v.d.Catalog.Governed(pattern)
	needs, set := v.Policy.Requirement(pattern, v.placeOf(v.at.scope))
	var parts []string
	switch {
	case set && needs.Pattern != pattern:
		parts = append(parts, fmt.Sprintf("needs %s, inherited from %s%s", names.Rank(needs.Rank), names.Pattern(needs.Pattern), names.In(needs.Scope)))
	case set:
		parts = append(parts, "needs "+names.Rank(needs.Rank)+names.In(needs.Scope))
	}
	closed := v.unconfigured(commands)
	switch isGroup := len(commands) > 0 && commands[0].Name != pattern; {
	case isGroup && closed > 0:
		parts = append(parts, fmt.Sprintf("%s, %d unconfigured", phrase.Count(len(commands), "command"), closed))
	case isGroup && !set && !slices.ContainsFunc(commands, func(c permissions.Command) bool { return !c.Open }):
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
func (v *visit) below() (items []state) {
	patterns := v.patterns()
	for _, pattern := range patterns {
		isTop := pattern != permissions.Everything && !slices.ContainsFunc(patterns, func(p permissions.Pattern) bool {
			return p != pattern && p != permissions.Everything && p.Covers(pattern)
		})
		if v.at.pattern == "" && isTop || v.at.pattern != "" && pattern != v.at.pattern && v.at.pattern.Covers(pattern) {
			items = append(items, state{pattern: pattern, scope: v.at.scope})
		}
	}
	for _, r := range permissions.Rules[permissions.Requirement](v.Policy) {
		if v.at.pattern != "" && v.at.pattern.Covers(r.Pattern) && r.Scope != 0 && r.Scope != v.at.scope {
			items = append(items, state{pattern: r.Pattern, scope: r.Scope})
		}
	}
	return items
}

// item words one of the places below.
func (v *visit) item(names wording.Names, at state) (label, status string) {
	label = names.Pattern(at.pattern)
	if !strings.Contains(string(at.pattern), ".") {
		label = names.Module(at.pattern)
	}
	if at.scope == v.at.scope {
		return label, v.status(names, at.pattern)
	}
	rule, _ := v.Policy.Rule(permissions.Requirement{Pattern: at.pattern, Scope: at.scope}.Key()).(permissions.Requirement)
	return label + names.In(at.scope), "needs " + names.Rank(rule.Rank)
}

func (v *visit) drawCommands() (ui.Panel, error) {
	if v.at.pattern == permissions.Everything {
		v.at.pattern = ""
	}
	page, shown, lines := ui.Paginate(v.below(), v.at.page, ui.MaxChoices, func(at state) string {
		label, status := v.item(v.Names, at)
		return "- **" + label + "** · " + status
	})
	var choices []ui.Choice
	for _, at := range shown {
		label, status := v.item(v.Names.Plain(), at)
		choices = append(choices, destination(label, status, at))
	}

	in := v.Names.Plain().In(v.at.scope) // a title shows no mentions
	panel := ui.Panel{Title: "Commands " + phrase.Escape(in)}
	if v.at.pattern == "" {
		panel.Say("Nobody but the owner can run an unconfigured command. Choose a module to set one rank for all of it, or to see its commands.", "")
		panel.Say(lines...)
		panel.Add(v.menu("Choose a module", choices))
		v.close(&panel, page, home())
		return panel, nil
	}

	label, status := v.item(v.Names, v.at)
	panel.Title = "Rank needed for " + v.Names.Pattern(v.at.pattern) + " " + phrase.Escape(in)
	panel.Say("**" + label + "** · " + status)
	if len(lines) > 0 {
		panel.Say("", "Those below inherit its rank, unless they have one of their own.")
		panel.Say(lines...)
	}
	set := v.Policy.Rule(permissions.Requirement{Pattern: v.at.pattern, Scope: v.at.scope}.Key()) != nil
	panel.Add(
		v.menu("Choose a command", choices),
		v.rankMenu("Set the rank it needs", "rank", 0, set),
		v.scopePicker("Only in one channel or category"),
	)
	v.close(&panel, page, v.up(v.above()))
	return panel, nil
}

// above is where Back leads: out of a scope, then to the module, then to the start.
func (v *visit) above() state {
	module, _, nested := strings.Cut(string(v.at.pattern), ".")
	switch {
	case v.at.scope != 0 && len(v.d.Catalog.Governed(v.at.pattern)) > 0:
		return state{pattern: v.at.pattern}
	case nested && len(v.d.Catalog.Governed(permissions.Pattern(module))) > 0:
		return state{pattern: permissions.Pattern(module)}
	}
	return state{}
}
