package ui

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type (
	// Option is an option of a slash command.
	Option = *discordgo.ApplicationCommandOption
	// Suggestion is a value offered for an option.
	Suggestion = *discordgo.ApplicationCommandOptionChoice
)

// Opt returns an optional option.
func Opt(kind discordgo.ApplicationCommandOptionType, name, description string) Option {
	return &discordgo.ApplicationCommandOption{Type: kind, Name: name, Description: description}
}

// Text returns an optional string option of bounded length.
func Text(name, description string, maxLength int) Option {
	option := Opt(discordgo.ApplicationCommandOptionString, name, description)
	option.MaxLength = maxLength
	return option
}

// Completed returns an optional string option that the command autocompletes.
func Completed(name, description string) Option {
	option := Opt(discordgo.ApplicationCommandOptionString, name, description)
	option.Autocomplete = true
	return option
}

// OneOf returns an optional string option with fixed choices.
func OneOf[W ~string](name, description string, words ...W) Option {
	option := Opt(discordgo.ApplicationCommandOptionString, name, description)
	for _, word := range words {
		option.Choices = append(option.Choices, &discordgo.ApplicationCommandOptionChoice{Name: string(word), Value: string(word)})
	}
	return option
}

// User returns an optional option for a user.
func User(name, description string) Option {
	return Opt(discordgo.ApplicationCommandOptionUser, name, description)
}

// Channel returns an optional option for a channel of the given types, or of any.
func Channel(name, description string, types ...discordgo.ChannelType) Option {
	option := Opt(discordgo.ApplicationCommandOptionChannel, name, description)
	option.ChannelTypes = types
	return option
}

// DurationOption returns the optional option "duration".
func DurationOption(description string) Option {
	return Text("duration", description+", such as 10m, 2h or 1w", labelLength)
}

// Required makes an option required.
func Required(option Option) Option {
	option.Required = true
	return option
}

// Duration reads an option or field as a duration. One left out is zero, and so is a
// word for no end.
func Duration(c *bot.Context, name string) (time.Duration, error) {
	typed := c.String(name)
	if typed == "" || duration.Endless(typed) {
		return 0, nil
	}
	d, err := duration.Parse(typed)
	switch {
	case err == nil:
		return d, nil
	case c.Interaction().Type == discordgo.InteractionModalSubmit: // some forms need an end
		return 0, bot.Errorf("%w If the field is optional, leave it empty for no end.", err)
	}
	return 0, bot.Errorf("%w For no end, write `permanent`.", err)
}

// Timed reports whether "duration" asks for an end, be it well written or not.
func Timed(c *bot.Context) bool {
	length, err := Duration(c, "duration")
	return length != 0 || err != nil
}

// Expiry reads "duration" as the time at which it ends, or the zero time.
func Expiry(c *bot.Context, now time.Time) (time.Time, error) {
	d, err := Duration(c, "duration")
	if d == 0 {
		return time.Time{}, err
	}
	return now.Add(d), nil
}

// IntArg reads an argument of a control as a number, and a bad one as zero.
func IntArg(c *bot.Context, index int) int {
	if index >= len(c.Args()) {
		return 0
	}
	n, _ := strconv.Atoi(c.Args()[index])
	return n
}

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
