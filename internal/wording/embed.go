package wording

import (
	"cmp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Colour is the stripe beside an embed.
type Colour int

// The colours of embeds.
const (
	neutral  Colour = 0x5865F2
	Good     Colour = 0x57F287
	Careful  Colour = 0xFEE75C
	reported Colour = 0xEB459E
	closed   Colour = 0x99AAB5
)

// Discord allows 6,000 characters in all the embeds of a message. These sizes
// leave room for a shorter second embed, each with its title and footer.
const (
	EmbedLength = 3400
	titleLength = 150
)

// Embed is a titled block of a reply, a DM or a post.
type Embed struct {
	Title   string // Markdown, in which Discord draws no mentions
	Lines   []string
	Footer  string
	Colour  Colour
	Buttons []Button
}

// Button is one under an embed.
type Button struct{ Label, CustomID string }

// CustomID is the form of all of the bot's custom IDs, which is stored in its messages.
func CustomID(command permissions.Pattern, control string, args ...string) string {
	return strings.Join(append([]string{string(command), control}, args...), "/")
}

// Row returns some buttons as the components of a message.
func Row(buttons []Button) []discordgo.MessageComponent {
	if len(buttons) == 0 {
		return nil
	}
	var row discordgo.ActionsRow
	for _, button := range buttons {
		row.Components = append(row.Components, discordgo.Button{Label: button.Label, CustomID: button.CustomID, Style: discordgo.SecondaryButton})
	}
	return []discordgo.MessageComponent{row}
}

// Say adds lines.
func (e *Embed) Say(lines ...string) { e.Lines = append(e.Lines, lines...) }

// Fit returns the embed as Discord takes it, with at most length characters of lines.
func (e Embed) Fit(length int) *discordgo.MessageEmbed {
	embed := &discordgo.MessageEmbed{
		Title:       phrase.Cut(strings.TrimSpace(e.Title), titleLength),
		Description: phrase.Lines(e.Lines, length),
		Color:       int(cmp.Or(e.Colour, neutral)),
	}
	if e.Footer != "" {
		embed.Footer = &discordgo.MessageEmbedFooter{Text: phrase.Cut(e.Footer, titleLength)}
	}
	return embed
}

// Message returns a message that holds just the embed and its buttons.
func (e Embed) Message() rest.Message {
	return rest.Message{Embeds: []*discordgo.MessageEmbed{e.Fit(EmbedLength)}, Components: Row(e.Buttons)}
}
