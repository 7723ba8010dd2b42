package ui

import (
	"strconv"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/text/duration"
)

// Option is an option of a slash command.
type Option = *discordgo.ApplicationCommandOption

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
