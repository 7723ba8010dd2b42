package wording

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// soughtFirst is the commands that admins look for first.
var soughtFirst = []permissions.Pattern{
	"moderation.ban", "moderation.kick", "moderation.timeout", "moderation.warn", "channel.purge", "channel.lock",
}

// MostSoughtFirst returns patterns in the order in which admins look for them: the usual
// moderation commands, modules, other commands, and last subcommands.
func MostSoughtFirst(catalog *permissions.Catalog, patterns []permissions.Pattern) []permissions.Pattern {
	order := func(p permissions.Pattern) int {
		if i := slices.Index(soughtFirst, p); i >= 0 {
			return i - len(soughtFirst)
		}
		return len(strings.Fields(catalog.Path(p)))
	}
	return slices.SortedStableFunc(slices.Values(patterns), func(a, b permissions.Pattern) int { return cmp.Compare(order(a), order(b)) })
}

// commands names at most most of some commands, as commandNames does.
func (n Names) commands(commands []permissions.Command, most int) string {
	return phrase.List(n.commandNames(commands), most)
}

// commandNames names commands as people type them, the most sought first. A command
// stands for its subcommands if all of those are meant.
func (n Names) commandNames(commands []permissions.Command) []string {
	if len(commands) > manyCommands && len(commands) == len(n.Catalog.Governed(permissions.Everything)) {
		return []string{n.Pattern(permissions.Everything)}
	}
	has := map[permissions.Pattern]bool{}
	for _, command := range commands {
		has[command.Name] = true
	}
	var named []permissions.Pattern
	for _, pattern := range n.Catalog.Patterns() { // each before those that it covers
		path := n.Catalog.Path(pattern)
		isTyped := path != "" && !n.reachesBeyond(pattern, path)
		if !isTyped && !has[pattern] || len(named) > 0 && named[len(named)-1].Covers(pattern) {
			continue
		}
		covered := n.Catalog.Governed(pattern)
		whole := len(covered) > 1 && !slices.ContainsFunc(covered, func(c permissions.Command) bool { return !has[c.Name] })
		if whole || has[pattern] {
			named = append(named, pattern)
		}
	}
	return phrase.Each(MostSoughtFirst(n.Catalog, named), n.Pattern)
}

// manyCommands is how many are still named one by one when they are all that there is.
const manyCommands = 8
