// Package ui holds what the modules share in talking to members: panels, their
// controls and pages, and the reading of options.
package ui

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/wording"
)

// noticeLength is what a panel leaves of the characters that Discord allows in a message.
const noticeLength = 2000

// Panel is an embed with controls. Whatever it is given, it fits Discord's limits.
type Panel struct {
	Title  string // Markdown, in which Discord draws no mentions
	Lines  []string
	Footer string
	Colour wording.Colour
	Rows   []Row
	// Notice is shown above the panel, to report what led to it.
	Notice *wording.Embed
	Files  []bot.File
}

// PanelOf returns an embed as a panel.
func PanelOf(e wording.Embed) Panel {
	panel := Panel{Title: e.Title, Lines: e.Lines, Footer: e.Footer, Colour: e.Colour}
	var row Row
	for _, button := range e.Buttons {
		row = append(row, Button(button.Label, button.CustomID))
	}
	panel.Add(row)
	return panel
}

// Say adds lines.
func (p *Panel) Say(lines ...string) { p.Lines = append(p.Lines, lines...) }

// Add adds rows of controls. Empty ones are left out.
func (p *Panel) Add(rows ...Row) {
	for _, row := range rows {
		if len(row) > 0 {
			p.Rows = append(p.Rows, row)
		}
	}
}

// Show replies with the panel.
func (p Panel) Show(c *bot.Context) error {
	message := bot.Message{Files: p.Files}
	if p.Notice != nil {
		message.Embeds = append(message.Embeds, p.Notice.Fit(noticeLength))
	}
	embed := wording.Embed{Title: p.Title, Lines: p.Lines, Footer: p.Footer, Colour: p.Colour}
	message.Embeds = append(message.Embeds, embed.Fit(wording.EmbedLength))
	for _, row := range p.Rows {
		message.Components = append(message.Components, discordgo.ActionsRow{Components: row})
	}
	return c.Reply(message)
}

// Done replies that something worked.
func Done(c *bot.Context, title string, lines ...string) error {
	return Panel{Title: title, Lines: lines, Colour: wording.Good}.Show(c)
}
