package ui

import (
	"slices"
	"strings"
	"unicode"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Suggestion is a value offered for an option.
type Suggestion = *discordgo.ApplicationCommandOptionChoice

// Suggest returns the choices whose name contains what was typed, those that
// start with it first.
func Suggest(typed string, choices []Suggestion) []Suggestion {
	fold := func(s string) string {
		return strings.TrimLeftFunc(strings.ReplaceAll(strings.ToLower(s), ".", " "), func(r rune) bool {
			return r == '/' || r == ' ' || unicode.Is(unicode.Bidi_Control, r)
		})
	}
	var first, rest []Suggestion
	for _, choice := range choices {
		value, _ := choice.Value.(string)
		switch name, typed := fold(choice.Name), fold(typed); {
		case strings.HasPrefix(name, typed):
			first = append(first, choice)
		case strings.Contains(name, typed), strings.Contains(fold(value), typed):
			rest = append(rest, choice)
		}
		choice.Name = label(choice.Name)
	}
	return slices.Concat(first, rest)
}

// SuggestPatterns completes the name of a command or module from a list.
func SuggestPatterns(catalog *permissions.Catalog, patterns []permissions.Pattern, typed string) []Suggestion {
	names := wording.Names{Catalog: catalog}.Plain()
	var choices []Suggestion
	for _, pattern := range wording.MostSoughtFirst(catalog, patterns) {
		value := string(pattern)
		if phrase.Length(value) > labelLength {
			value = "/" + catalog.Path(pattern)
		}
		choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: names.Pattern(pattern), Value: value})
	}
	return Suggest(typed, choices)
}

// NamesOf returns the names of commands.
func NamesOf(commands []permissions.Command) []permissions.Pattern {
	names := make([]permissions.Pattern, len(commands))
	for i, command := range commands {
		names[i] = command.Name
	}
	return names
}
