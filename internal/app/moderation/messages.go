package moderation

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// PickedMessage is a chat message as it was when the actor picked it. Discord shows the
// bot its text only then, and its author may delete it before the form is sent.
type PickedMessage struct {
	caseinfo.Message
	Author permissions.ID `json:"author"`
}

func heldKey(message permissions.ID) string { return "message/" + message.String() }

// HoldMessage keeps a message from where the actor is, for HeldMessage.
func (b *Cases) HoldMessage(ctx context.Context, actor app.Actor, message PickedMessage) error {
	message.ChannelID, message.Text = actor.Place.Channel, strings.ReplaceAll(message.Text, "\x00", "")
	if actor.InThread() {
		message.ThreadID = actor.Channel
	}
	content, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return b.held.Put(ctx, storage.PendingEdit{
		GuildID: actor.Server.ID, UserID: actor.ID, Confirmation: heldKey(message.ID), Content: string(content), MadeAt: models.At(actor.Now),
	})
}

// HeldMessage returns the request for a case about a message that the actor has picked.
func (b *Cases) HeldMessage(ctx context.Context, actor app.Actor, id permissions.ID, reason string) (Request, error) {
	row, err := b.held.Get(ctx, actor.Server.ID, actor.ID, heldKey(id), actor.Now)
	if row == nil {
		return Request{}, cmp.Or(err, app.Errorf("That form is more than a day old. Please pick the message again."))
	}
	var message PickedMessage
	if err := json.Unmarshal([]byte(row.Content), &message); err != nil {
		return Request{}, err
	}
	if message.ThreadID != 0 {
		thread, err := b.discord.ChannelState(ctx, message.ThreadID)
		message.Private = err != nil || thread.Type == discordgo.ChannelTypeGuildPrivateThread
	}
	return Request{User: message.Author, Reason: reason, Message: &message.Message}, nil
}
