package permissions

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Command is what the decision needs to know of a command.
type Command struct {
	// Name is module.command.subcommand, as in "moderation.cases.view".
	Name Pattern
	// Path is what a member types after the slash, as in "cases view".
	Path string
	// Label, if set, names something that is not typed after a slash, such as a context menu.
	Label string
	// Suggested is the rank that Quick setup requires for it. Zero makes no suggestion.
	Suggested Rank

	OwnerOnly bool // for bot owners alone; no rule applies to it
	InDMs     bool // needs no server
	Open      bool // allowed when no rule matches
	Exempt    bool // allowed whatever the server's rules say
}

// Title returns what people call the command, such as "/cases view".
func (c Command) Title() string { return cmp.Or(c.Label, "/"+cmp.Or(c.Path, string(c.Name))) }

// Governed reports whether a server's rules have a say in the command.
func (c Command) Governed() bool { return !c.OwnerOnly && !c.Exempt }

// Catalog is the list of a bot's commands, against which typed names are
// resolved. The zero value is empty. Add all commands before sharing it.
type Catalog struct {
	commands []Command          // by name
	patterns map[Pattern]string // each with the path that people type for it; a module has none
}

// Add registers a command. Its name must not be, cover or lie below another's.
func (c *Catalog) Add(command Command) error {
	if err := cmp.Or(Requirement{Pattern: command.Name}.validate(), command.Suggested.validate()); err != nil {
		return fmt.Errorf("command %q: %w", command.Name, err)
	}
	for _, other := range c.commands {
		if other.Name.Covers(command.Name) || command.Name.Covers(other.Name) {
			return fmt.Errorf("command %q clashes with %q", command.Name, other.Name)
		}
	}
	c.commands = append(c.commands, command)
	slices.SortFunc(c.commands, func(a, b Command) int { return cmp.Compare(a.Name, b.Name) })

	if c.patterns == nil {
		c.patterns = map[Pattern]string{Everything: ""}
	}
	path := strings.Fields(command.Path)
	for pattern := command.Name; pattern != Everything; pattern = pattern.parent() {
		if c.patterns[pattern] == "" {
			c.patterns[pattern] = strings.Join(path, " ")
		}
		path = path[:max(len(path)-1, 0)]
	}
	return nil
}

// Command returns the one with a full name.
func (c *Catalog) Command(name Pattern) (Command, bool) {
	i, found := slices.BinarySearchFunc(c.commands, name, func(command Command, name Pattern) int { return cmp.Compare(command.Name, name) })
	if !found {
		return Command{}, false
	}
	return c.commands[i], true
}

// Commands returns the commands at or below a pattern, in order of name.
func (c *Catalog) Commands(pattern Pattern) []Command {
	var covered []Command
	for _, command := range c.commands {
		if pattern.Covers(command.Name) {
			covered = append(covered, command)
		}
	}
	return covered
}

// Governed returns those of Commands in which a rule has a say.
func (c *Catalog) Governed(pattern Pattern) []Command {
	return slices.DeleteFunc(c.Commands(pattern), func(command Command) bool { return !command.Governed() })
}

// Patterns returns every pattern that covers a command, in order.
func (c *Catalog) Patterns() []Pattern { return slices.Sorted(maps.Keys(c.patterns)) }

// Path returns what people type after the slash for a pattern. It is empty for
// a module that is not also a command, and for an unknown pattern.
func (c *Catalog) Path(pattern Pattern) string { return c.patterns[pattern] }

// Resolve reads a pattern as people type it: "ban", "/ban", "Cases View",
// "moderation" or "moderation.*". It refuses an unknown one with the nearest match.
func (c *Catalog) Resolve(typed string) (Pattern, error) {
	const longest = 200
	if len(typed) > longest {
		return "", invalid("That is too long to be the name of a command.")
	}
	words := strings.FieldsFunc(strings.ToLower(typed), func(r rune) bool {
		return unicode.IsSpace(r) || r == '.' || r == '/'
	})
	if n := len(words); n > 1 && words[n-1] == string(Everything) {
		words = words[:n-1]
	}
	name, path := Pattern(strings.Join(words, ".")), strings.Join(words, " ")
	if name == "" {
		return "", invalid("Name a command, such as ban, or a module, such as moderation.")
	}
	// A full name wins over a path, unless a slash says that a path is meant.
	_, named := c.patterns[name]
	if named && !strings.HasPrefix(strings.TrimSpace(typed), "/") {
		return name, nil
	}
	for _, pattern := range c.Patterns() {
		if c.patterns[pattern] == path {
			return pattern, nil
		}
	}
	if named {
		return name, nil
	}
	for _, command := range c.commands { // by its label, with or without what that adds in brackets
		if label, typed := phrase.Fold(command.Label), phrase.Fold(typed); label == typed || strings.HasPrefix(label, typed+" (") {
			return command.Name, nil
		}
	}
	return "", invalid("There is no command or module named \"%.40s\".%s", strings.TrimSpace(typed), c.hint(path))
}

// hint suggests the pattern that is spelt most like path.
func (c *Catalog) hint(path string) string {
	nearest, least := "", 0
	for _, pattern := range c.Patterns() {
		if len(c.Governed(pattern)) == 0 || pattern == Everything {
			continue
		}
		spaced := strings.ReplaceAll(string(pattern), ".", " ")
		shown := cmp.Or(c.patterns[pattern], spaced)
		distance := min(unlikeness(path, shown), unlikeness(path, spaced))
		if nearest == "" || distance < least {
			nearest, least = shown, distance
		}
	}
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf(" Did you mean %q?", nearest)
}

// unlikeness orders names by edit distance, and then puts those of the typed
// length first, since two swapped letters count as two edits.
func unlikeness(typed, name string) int {
	return 2*levenshtein.ComputeDistance(typed, name) + flag(len(typed) != len(name))
}

// checkEffect refuses a pattern on which a rule could have no effect.
func (c *Catalog) checkEffect(pattern Pattern) error {
	switch covered := c.Commands(pattern); {
	case slices.ContainsFunc(covered, Command.Governed):
		return nil
	case len(covered) == 0:
		return invalid("There is no command or module named \"%.40s\".%s", pattern, c.hint(strings.ReplaceAll(string(pattern), ".", " ")))
	case covered[0].OwnerOnly:
		return invalid("A rule for %q would have no effect: only the bot's owners can run it, whatever a server says.", pattern)
	default:
		return invalid("A rule for %q would have no effect: everyone can always run it, to learn why they are blocked.", pattern)
	}
}
