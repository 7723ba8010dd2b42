package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// groupsLength is what a module's screen gives to its commands.
const groupsLength = 1800

func (s *commandsScreen) draw() (ui.Panel, error) {
	if s.pattern == permissions.Everything {
		s.pattern = ""
	}
	page, shown, lines := ui.Paginate(s.below(), s.page, ui.MaxChoices, func(at commandsState) string {
		if s.pattern != "" && at.scope == s.scope && len(s.Actor.Catalog.Governed(at.pattern)) > 0 {
			return "" // it is listed under its rank
		}
		label, status := s.item(s.Names, at)
		return "- **" + label + "** · " + status
	})
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	var choices []ui.Choice
	for _, at := range shown {
		label, status := s.item(s.Names.Plain(), at)
		choices = append(choices, destination(label, status, &at))
	}
	in := phrase.Escape(s.Names.Plain().In(s.scope)) // a title shows no mentions
	if s.pattern == "" {
		panel := ui.Panel{Title: "Commands " + in}
		panel.Say("Choose a command to set its rank, or a module to set one rank for all of it. Nobody but the owner can run an unconfigured command.", "")
		panel.Say(lines...)
		panel.Add(s.menu("Choose a module", choices))
		panel.Add(s.commandMenus("Go straight to a command", s.scope)...)
		s.finish(&panel, page, home())
		return panel, nil
	}

	label, status := s.item(s.Names, s.commandsState)
	panel := ui.Panel{Title: "Rank needed for " + s.Names.Pattern(s.pattern) + " " + in}
	panel.Say("**" + label + "** · " + status)
	panel.Say(s.groups()...)
	if len(lines) > 0 {
		panel.Say("", "**Exceptions**", phrase.Lines(lines, wording.EmbedLength-groupsLength-900))
	}
	panel.Say("", s.howToChange())
	set := s.Actor.Policy.Rule(permissions.Requirement{Pattern: s.pattern, Scope: s.scope}.Key()) != nil
	panel.Add(
		s.menu("Choose a command", choices),
		s.channelPicker("where", "Only in one channel or category", s.scope),
		s.rankMenu("rank", "Set the rank it needs", 0, set, func(rank rules.OptionalRank) rules.Edit {
			return rules.Require(s.pattern, s.scope, rank)
		}),
	)
	s.finish(&panel, page, link(s.above()))
	return panel, nil
}

func (s *commandsScreen) howToChange() string {
	if s.scope != 0 {
		return "**Where:** only" + s.Names.In(s.scope) + ". Now set the rank that it needs there."
	}
	return "**Where:** everywhere. To change it in one channel only, choose that first. Then set the rank."
}

// groups lists the commands of a module or group under the ranks that they need.
func (s *commandsScreen) groups() []string {
	commands := s.Actor.Catalog.Governed(s.pattern)
	if len(commands) < 2 {
		return nil
	}
	ladder := analysis.GroupByRank(s.Actor.Policy, commands, s.place())
	list := func(commands []permissions.Command) string {
		sought := wording.MostSoughtFirst(s.Actor.Catalog, ui.NamesOf(commands))
		return phrase.Fit(phrase.Each(sought, s.Names.Pattern), groupsLength/(len(ladder.Ranks)+1)-60)
	}
	lines := []string{""}
	for _, rank := range ladder.Ranks {
		lines = append(lines, "- **R"+strings.TrimPrefix(s.Names.Rank(rank.Rank), "r")+":** "+list(rank.Commands))
	}
	if len(ladder.Unconfigured) > 0 {
		lines = append(lines, "- **Unconfigured:** "+list(ladder.Unconfigured))
	}
	return append(lines, "A command with a rank of its own keeps it when you set one here.")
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

// status says what a pattern needs in the state's scope. For one command, it also says
// where that comes from.
func (s *commandsScreen) status(names wording.Names, pattern permissions.Pattern) string {
	commands := s.Actor.Catalog.Governed(pattern)
	summary := names.Needs(analysis.GroupByRank(s.Actor.Policy, commands, s.place()))
	switch needs, set := s.Actor.Policy.Requirement(pattern, s.place()); {
	case len(commands) > 0 && commands[0].Name != pattern:
		return phrase.Count(len(commands), "command") + " · " + summary
	case set && needs.Pattern != pattern:
		return fmt.Sprintf("needs %s, inherited from %s%s", names.Rank(needs.Rank), names.Pattern(needs.Pattern), names.In(needs.Scope))
	case set:
		return "needs " + names.Rank(needs.Rank) + names.In(needs.Scope)
	case len(commands) == 0:
		return "no rank applies"
	}
	return summary
}

// commandMenus lead from any screen to those of the most sought commands, as many as two menus hold.
func (r *request) commandMenus(placeholder string, scope permissions.ID) (rows []ui.Row) {
	catalog := r.Actor.Catalog
	var choices []ui.Choice
	for _, name := range wording.MostSoughtFirst(catalog, ui.NamesOf(catalog.Governed(permissions.Everything))) {
		choices = append(choices, destination(r.Names.Plain().Pattern(name), r.registry.Usage[name].Description, &commandsState{pattern: name, scope: scope}))
	}
	for i, placeholder := range []string{placeholder, "More commands"} {
		some := choices[:min(len(choices), ui.MaxChoices)]
		choices = choices[len(some):]
		rows = append(rows, ui.Menu(placeholder, withArg(bot.CustomID(analysis.ConfigCommands, "go"), distinctLetter, fmt.Sprint(i)), some))
	}
	return rows
}
