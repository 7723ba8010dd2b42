package rest

import (
	"context"
	"net/http"
	"net/url"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Interaction is what it takes to answer a command, click or submission.
type Interaction struct {
	ID, Application snowflake.ID
	Token           string
}

// Reply answers with a new message.
func (c *Client) Reply(ctx context.Context, in Interaction, m Message) error {
	data := m.wire(m.answerFlags())
	return c.callback(ctx, in, discordgo.InteractionResponseChannelMessageWithSource, data, m.Files)
}

// Update answers by replacing the message whose control was used.
func (c *Client) Update(ctx context.Context, in Interaction, m Message) error {
	return c.callback(ctx, in, discordgo.InteractionResponseUpdateMessage, m.wire(0), m.Files)
}

// DeferReply promises a reply that only the member sees. EditReply gives it.
func (c *Client) DeferReply(ctx context.Context, in Interaction) error {
	data := struct {
		Flags discordgo.MessageFlags `json:"flags"`
	}{discordgo.MessageFlagsEphemeral}
	return c.callback(ctx, in, discordgo.InteractionResponseDeferredChannelMessageWithSource, data, nil)
}

// DeferUpdate acknowledges a control. EditReply then replaces its message.
func (c *Client) DeferUpdate(ctx context.Context, in Interaction) error {
	return c.callback(ctx, in, discordgo.InteractionResponseDeferredMessageUpdate, nil, nil)
}

// Suggest answers an autocomplete request. There may be no choices.
func (c *Client) Suggest(ctx context.Context, in Interaction, choices []*discordgo.ApplicationCommandOptionChoice) error {
	data := struct {
		Choices []*discordgo.ApplicationCommandOptionChoice `json:"choices"`
	}{orEmpty(choices)}
	return c.callback(ctx, in, discordgo.InteractionApplicationCommandAutocompleteResult, data, nil)
}

// Modal answers by opening a form.
func (c *Client) Modal(ctx context.Context, in Interaction, customID, title string, rows []discordgo.MessageComponent) error {
	data := struct {
		CustomID   string                       `json:"custom_id"`
		Title      string                       `json:"title"`
		Components []discordgo.MessageComponent `json:"components"`
	}{customID, title, rows}
	return c.callback(ctx, in, discordgo.InteractionResponseModal, data, nil)
}

// EditReply replaces a follow-up, or with zero the message that the interaction was answered with.
func (c *Client) EditReply(ctx context.Context, in Interaction, followUp snowflake.ID, m Message) error {
	return c.do(ctx, call{method: http.MethodPatch, path: in.message(followUp), body: m.wire(0), files: m.Files, repeatable: true})
}

// DeleteReply deletes what EditReply would replace.
func (c *Client) DeleteReply(ctx context.Context, in Interaction, followUp snowflake.ID) error {
	return c.do(ctx, call{method: http.MethodDelete, path: in.message(followUp), repeatable: true})
}

// FollowUp sends a further message, and returns its ID.
func (c *Client) FollowUp(ctx context.Context, in Interaction, m Message) (snowflake.ID, error) {
	var message created
	err := c.do(ctx, call{method: http.MethodPost, path: in.webhook(), body: m.wire(m.answerFlags()), files: m.Files, into: &message})
	return message.ID, err
}

func (c *Client) callback(ctx context.Context, in Interaction, kind discordgo.InteractionResponseType, data any, files []File) error {
	body := struct {
		Type discordgo.InteractionResponseType `json:"type"`
		Data any                               `json:"data,omitempty"`
	}{kind, data}
	path := "/interactions/" + in.ID.String() + "/" + url.PathEscape(in.Token) + "/callback"
	return c.do(ctx, call{method: http.MethodPost, path: path, body: body, files: files, repeatable: true, callback: true})
}

func (in Interaction) webhook() string {
	return "/webhooks/" + in.Application.String() + "/" + url.PathEscape(in.Token)
}

func (in Interaction) message(followUp snowflake.ID) string {
	if followUp == 0 {
		return in.webhook() + "/messages/@original"
	}
	return in.webhook() + "/messages/" + followUp.String()
}
