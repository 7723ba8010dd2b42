package bot

import (
	"errors"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

// Message is a reply. Mentions in it ping nobody.
type Message struct {
	Content string
	Embeds  []*discordgo.MessageEmbed
	// Components are at most five discordgo.ActionsRow, each with a select or up to five buttons.
	Components []discordgo.MessageComponent
	Files      []File
	// Public shows it to everyone in the channel, and not to the caller alone. Where it
	// replaces a message, that keeps its audience.
	Public bool
}

// File is an attachment to a Message.
type File struct {
	Name string
	Data []byte
}

func (m Message) wire() rest.Message {
	wire := rest.Message{Content: m.Content, Embeds: m.Embeds, Components: m.Components, Public: m.Public}
	for _, file := range m.Files {
		wire.Files = append(wire.Files, rest.File(file))
	}
	return wire
}

// Discord's limits on a message's components.
const (
	maxRows    = 5
	maxButtons = 5
)

// validate finds a layout that Discord would refuse without saying what is wrong.
func (m Message) validate() error {
	if len(m.Components) > maxRows {
		return fmt.Errorf("a message can have %d rows of components, and this has %d", maxRows, len(m.Components))
	}
	for _, component := range m.Components {
		var inRow []discordgo.MessageComponent
		switch row := component.(type) {
		case discordgo.ActionsRow:
			inRow = row.Components
		case *discordgo.ActionsRow:
			inRow = row.Components
		default:
			return fmt.Errorf("a message's %T must be inside a row: wrap it in a discordgo.ActionsRow", component)
		}
		if len(inRow) == 0 || len(inRow) > maxButtons {
			return fmt.Errorf("a row holds 1 to %d buttons, and this has %d", maxButtons, len(inRow))
		}
		for _, control := range inRow {
			if control == nil || control.Type() == discordgo.ActionsRowComponent || len(inRow) > 1 && control.Type() != discordgo.ButtonComponent {
				return errors.New("a row holds buttons, or one select by itself")
			}
		}
	}
	return nil
}
