package wording

import (
	"cmp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Colour is the stripe beside an embed.
type Colour int

// The colours of embeds.
const (
	neutral Colour = 0x5865F2
	Good    Colour = 0x57F287
	Careful Colour = 0xFEE75C
)

// Discord allows 6,000 characters in all the embeds of a message. These sizes
// leave room for a shorter second embed, each with its title and footer.
const (
	EmbedLength = 3400
	titleLength = 150
)

// Embed is a titled block of a reply, a DM or a post.
type Embed struct {
	Title  string // Markdown, in which Discord draws no mentions
	Lines  []string
	Footer string
	Colour Colour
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

// Message returns a message that holds just the embed.
func (e Embed) Message() rest.Message {
	return rest.Message{Embeds: []*discordgo.MessageEmbed{e.Fit(EmbedLength)}}
}
