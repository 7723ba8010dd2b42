package rest

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// MaxBatch is the most messages that Discord lists or deletes at once.
const MaxBatch = 100

// Posted is what a purge needs to know about a message. Decoding no more than
// this keeps components that discordgo does not know from failing the list.
type Posted struct {
	ID, Author snowflake.ID
	Type       discordgo.MessageType
	Pinned     bool
}

// Send posts a message and returns its ID.
func (c *Client) Send(ctx context.Context, channel snowflake.ID, m Message) (snowflake.ID, error) {
	var message created
	err := c.do(ctx, call{method: http.MethodPost, path: messagesPath(channel), body: m.wire(0), files: m.Files, into: &message})
	return message.ID, err
}

// Edit replaces one of the bot's own messages.
func (c *Client) Edit(ctx context.Context, channel, message snowflake.ID, m Message) error {
	return c.do(ctx, call{method: http.MethodPatch, path: messagesPath(channel) + "/" + message.String(), body: m.wire(0), repeatable: true})
}

// Messages lists up to limit messages older than before, newest first. Zero
// starts at the newest. limit runs from 1 to MaxBatch.
func (c *Client) Messages(ctx context.Context, channel, before snowflake.ID, limit int) ([]Posted, error) {
	if limit < 1 || limit > MaxBatch {
		return nil, invalid("Discord lists 1 to %d messages at once, not %d", MaxBatch, limit)
	}
	path := fmt.Sprintf("%s?limit=%d", messagesPath(channel), limit)
	if before != 0 {
		path += "&before=" + before.String()
	}
	var list []struct {
		ID     snowflake.ID          `json:"id"`
		Author User                  `json:"author"`
		Type   discordgo.MessageType `json:"type"`
		Pinned bool                  `json:"pinned"`
	}
	if err := c.get(ctx, path, &list); err != nil {
		return nil, err
	}
	posted := make([]Posted, len(list))
	for i, m := range list {
		posted[i] = Posted{ID: m.ID, Author: m.Author.ID, Type: m.Type, Pinned: m.Pinned}
	}
	return posted, nil
}

// DeleteMessage deletes one message of any age.
func (c *Client) DeleteMessage(ctx context.Context, channel, message snowflake.ID, reason string) error {
	path := messagesPath(channel) + "/" + message.String()
	return c.do(ctx, call{method: http.MethodDelete, path: path, reason: reason, repeatable: true})
}

// BulkDelete deletes any number of messages, in batches, and stops at the
// first batch that fails. One message older than 14 days fails its batch with
// code 50034. To count what was deleted, pass at most MaxBatch at a time.
func (c *Client) BulkDelete(ctx context.Context, channel snowflake.ID, messages []snowflake.ID, reason string) error {
	distinct := slices.Compact(slices.Sorted(slices.Values(messages)))
	slices.Reverse(distinct) // so that the old ones fail last
	started := false
	for batch := range slices.Chunk(distinct, MaxBatch) {
		if err := c.deleteBatch(ctx, channel, batch, reason); err != nil {
			return &failure{text: err.Error(), cause: err, doubt: started || !Refused(err)}
		}
		started = true
	}
	return nil
}

func (c *Client) deleteBatch(ctx context.Context, channel snowflake.ID, batch []snowflake.ID, reason string) error {
	if len(batch) == 1 {
		err := c.DeleteMessage(ctx, channel, batch[0], reason)
		if HasCode(err, discordgo.ErrCodeUnknownMessage) {
			return nil // as in a larger batch
		}
		return err
	}
	body := struct {
		Messages []snowflake.ID `json:"messages"`
	}{batch}
	return c.do(ctx, call{method: http.MethodPost, path: messagesPath(channel) + "/bulk-delete", body: body, reason: reason})
}

func messagesPath(channel snowflake.ID) string { return channelPath(channel) + "/messages" }
