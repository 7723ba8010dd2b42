package moderation

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// messageMenu is a context menu that asks for a reason, and then opens a case about a
// message's author.
type messageMenu struct {
	inputs   ui.Inputs
	cases    *moderation.Cases
	name     string
	command  permissions.Pattern
	question string
	open     func(*ui.Input, moderation.Request) error
}

func (m messageMenu) menu() bot.Menu {
	return bot.Menu{Name: m.name, Type: discordgo.MessageApplicationCommand, Run: m.inputs.Handler(m.ask)}
}

func (m messageMenu) controls() map[string]bot.Handler {
	return map[string]bot.Handler{"message": m.inputs.Handler(m.submit)}
}

func (m messageMenu) ask(in *ui.Input) error {
	data := in.Interaction().ApplicationCommandData()
	if data.Resolved == nil || data.Resolved.Messages[data.TargetID] == nil || data.Resolved.Messages[data.TargetID].Author == nil {
		return bot.Errorf("Discord did not send that message along. Please try again.")
	}
	message := data.Resolved.Messages[data.TargetID]
	text := message.Content
	for _, attachment := range message.Attachments {
		text += " [file: " + attachment.Filename + "]"
	}
	picked := moderation.PickedMessage{
		Message: caseinfo.Message{ID: snowflake.From(data.TargetID), Text: text},
		Author:  snowflake.From(message.Author.ID),
	}
	if err := m.cases.HoldMessage(in, in.Actor, picked); err != nil {
		return err
	}
	reason := ui.Field("reason", m.question, "", app.MaxReason)
	reason.Required, reason.Style = true, discordgo.TextInputParagraph
	return in.Modal(bot.CustomID(m.command, "message", data.TargetID), m.name, reason)
}

// submit takes the message's ID. A refusal hands the reason back, since the form is gone.
func (m messageMenu) submit(in *ui.Input) error {
	var id permissions.ID
	if args := in.Args(); len(args) == 1 {
		id = snowflake.From(args[0])
	}
	reason := in.String("reason")
	request, err := m.cases.HeldMessage(in, in.Actor, id, reason)
	if err == nil {
		err = m.open(in, request)
	}
	if app.IsRefusal(err) && reason != "" {
		return &app.Retry{Refusal: err, Note: "**You typed:** " + phrase.Reason(reason)}
	}
	return err
}
