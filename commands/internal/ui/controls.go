package ui

import (
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// MaxChoices is how many options Discord allows in a select, and how many
// things in one pick.
const MaxChoices = 25

// Discord's limits for the buttons in a row, and the rows in a message.
const (
	MaxButtons = 5
	MaxRows    = 5
)

const labelLength = 100

// label fits plain text into an entry of a menu.
func label(text string) string { return phrase.Cut(phrase.Tidy(text), labelLength) }

// Row is up to five buttons, or one select.
type Row []discordgo.MessageComponent

// Button returns a button for getting around.
func Button(label, customID string) discordgo.Button {
	return discordgo.Button{Label: label, CustomID: customID, Style: discordgo.SecondaryButton}
}

// Primary returns a button for the likeliest next step.
func Primary(label, customID string) discordgo.Button {
	return discordgo.Button{Label: label, CustomID: customID, Style: discordgo.PrimaryButton}
}

// Danger returns a button that removes something.
func Danger(label, customID string) discordgo.Button {
	return discordgo.Button{Label: label, CustomID: customID, Style: discordgo.DangerButton}
}

// Choice is an option of a Menu. Its texts are plain.
type Choice = discordgo.SelectMenuOption

// Menu returns a select for one of the choices, or an empty row if there are none.
func Menu(placeholder, customID string, choices []Choice) Row {
	return menu(placeholder, customID, choices, 1)
}

// MultiMenu is Menu for any number of them.
func MultiMenu(placeholder, customID string, choices []Choice) Row {
	return menu(placeholder, customID, choices, len(choices))
}

func menu(placeholder, customID string, choices []Choice, most int) Row {
	if len(choices) == 0 {
		return nil
	}
	choices = slices.Clone(choices)
	for i := range choices {
		choices[i].Label = label(choices[i].Label)
		choices[i].Description = label(choices[i].Description)
	}
	return Row{discordgo.SelectMenu{Placeholder: placeholder, CustomID: customID, Options: choices, MaxValues: most}}
}

// Picker is one of Discord's own selects, which searches all of a server's
// roles, members or channels.
type Picker struct {
	Kind        discordgo.SelectMenuType
	Placeholder string
	CustomID    string
	Channels    []discordgo.ChannelType
	Many        bool
	// Chosen, unless zero, is shown as picked and can be unpicked. Role tells a
	// role from a member where both can be picked.
	Chosen permissions.ID
	Role   bool
}

// Row returns the picker as a row.
func (p Picker) Row() Row {
	menu := discordgo.SelectMenu{MenuType: p.Kind, Placeholder: p.Placeholder, CustomID: p.CustomID, ChannelTypes: p.Channels}
	if p.Many {
		menu.MaxValues = MaxChoices
	}
	if p.Chosen != 0 {
		kind := discordgo.SelectMenuDefaultValueUser
		if p.Kind == discordgo.ChannelSelectMenu {
			kind = discordgo.SelectMenuDefaultValueChannel
		} else if p.Role {
			kind = discordgo.SelectMenuDefaultValueRole
		}
		menu.MinValues = new(0)
		menu.DefaultValues = []discordgo.SelectMenuDefaultValue{{ID: p.Chosen.String(), Type: kind}}
	}
	return Row{menu}
}

// Field returns a one-line input of a form. It is optional until told otherwise.
func Field(name, label, placeholder string, maxLength int) discordgo.TextInput {
	return discordgo.TextInput{CustomID: name, Label: label, Placeholder: placeholder, MaxLength: maxLength, Style: discordgo.TextInputShort}
}
