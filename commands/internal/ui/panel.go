// Package ui holds what the modules share in talking to members: panels, their
// controls and pages, and the reading of options.
package ui

import (
	"cmp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Colour is the stripe beside a panel.
type Colour int

// The colours of panels.
const (
	neutral Colour = 0x5865F2
	Good    Colour = 0x57F287
	Careful Colour = 0xFEE75C
)

// Discord allows 6,000 characters in all the embeds of a message. These sizes
// leave room for a panel and a notice, each with its title and footer.
const (
	panelLength  = 3400
	noticeLength = 2000
	titleLength  = 150
)

// Panel is an embed with controls. Whatever it is given, it fits Discord's limits.
type Panel struct {
	Title  string // Markdown, in which Discord draws no mentions
	Lines  []string
	Footer string
	Colour Colour
	Rows   []Row

	// Notice is shown above the panel, to report what led to it.
	Notice *Panel
	Files  []bot.File
}

// Say adds lines.
func (p *Panel) Say(lines ...string) { p.Lines = append(p.Lines, lines...) }

// Add adds rows of controls.
func (p *Panel) Add(rows ...Row) { p.Rows = append(p.Rows, rows...) }

// Embed returns the panel without its controls.
func (p Panel) Embed() *discordgo.MessageEmbed { return p.embed(panelLength) }

func (p Panel) embed(length int) *discordgo.MessageEmbed {
	embed := &discordgo.MessageEmbed{
		Title: phrase.Cut(strings.TrimSpace(p.Title), titleLength), Description: phrase.Lines(p.Lines, length), Color: int(cmp.Or(p.Colour, neutral)),
	}
	if p.Footer != "" {
		embed.Footer = &discordgo.MessageEmbedFooter{Text: phrase.Cut(p.Footer, titleLength)}
	}
	return embed
}

// Show replies with the panel. Empty rows are left out.
func (p Panel) Show(c *bot.Context) error {
	message := bot.Message{Files: p.Files}
	if p.Notice != nil {
		message.Embeds = append(message.Embeds, p.Notice.embed(noticeLength))
	}
	message.Embeds = append(message.Embeds, p.Embed())
	for _, row := range p.Rows {
		if len(row) > 0 {
			message.Components = append(message.Components, discordgo.ActionsRow{Components: row})
		}
	}
	return c.Reply(message)
}

// Done replies that something worked.
func Done(c *bot.Context, title string, lines ...string) error {
	return Panel{Title: title, Lines: lines, Colour: Good}.Show(c)
}
