package rest

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// Channel fetches a channel, or a thread, whose Parent is its channel.
func (c *Client) Channel(ctx context.Context, id snowflake.ID) (guilds.Channel, error) {
	var data json.RawMessage
	if err := c.get(ctx, channelPath(id), &data); err != nil {
		return guilds.Channel{}, err
	}
	channel, err := guilds.ParseChannel(data)
	if err != nil {
		return guilds.Channel{}, fmt.Errorf("reading channel %s: %w", id, err)
	}
	return channel, nil
}

// OpenDM returns the channel for direct messages to a user.
func (c *Client) OpenDM(ctx context.Context, user snowflake.ID) (snowflake.ID, error) {
	body := struct {
		Recipient snowflake.ID `json:"recipient_id"`
	}{user}
	var channel created
	err := c.do(ctx, call{method: http.MethodPost, path: "/users/@me/channels", body: body, repeatable: true, into: &channel})
	return channel.ID, err
}

// ChannelState is what the server cache does not hold of a channel or thread.
type ChannelState struct {
	ID     snowflake.ID          `json:"id"`
	Guild  snowflake.ID          `json:"guild_id"`
	Parent snowflake.ID          `json:"parent_id"`
	Type   discordgo.ChannelType `json:"type"`
	// Slowmode is the seconds between a member's messages.
	Slowmode int64 `json:"rate_limit_per_user"`
	Thread   struct {
		Locked   bool `json:"locked"`
		Archived bool `json:"archived"`
	} `json:"thread_metadata"`
}

// ChannelState fetches the state of a channel or thread.
func (c *Client) ChannelState(ctx context.Context, id snowflake.ID) (state ChannelState, err error) {
	err = c.get(ctx, channelPath(id), &state)
	return state, err
}

// channelEdit leaves alone what is nil.
type channelEdit struct {
	Slowmode *int64 `json:"rate_limit_per_user,omitempty"`
	Locked   *bool  `json:"locked,omitempty"`
	Archived *bool  `json:"archived,omitempty"`
}

// SetSlowmode sets the seconds between a member's messages, up to 6 hours. Zero turns
// slowmode off.
func (c *Client) SetSlowmode(ctx context.Context, channel ChannelState, seconds int64, reason string) error {
	return c.editChannel(ctx, channel, channelEdit{Slowmode: &seconds}, reason)
}

// SetLocked locks or unlocks a thread.
func (c *Client) SetLocked(ctx context.Context, thread ChannelState, locked bool, reason string) error {
	return c.editChannel(ctx, thread, channelEdit{Locked: &locked}, reason)
}

// editChannel reopens an archived thread, since Discord changes none.
func (c *Client) editChannel(ctx context.Context, channel ChannelState, edit channelEdit, reason string) error {
	if channel.Thread.Archived {
		edit.Archived = new(false)
	}
	return c.do(ctx, call{method: http.MethodPatch, path: channelPath(channel.ID), body: edit, reason: reason, repeatable: true})
}

// SetOverwrite replaces both masks of one role's or member's overwrite.
func (c *Client) SetOverwrite(ctx context.Context, channel snowflake.ID, o guilds.Overwrite, reason string) error {
	body := struct {
		Type  discordgo.PermissionOverwriteType `json:"type"`
		Allow guilds.Permissions                `json:"allow,string"`
		Deny  guilds.Permissions                `json:"deny,string"`
	}{discordgo.PermissionOverwriteTypeRole, o.Allow, o.Deny}
	if o.Member {
		body.Type = discordgo.PermissionOverwriteTypeMember
	}
	return c.do(ctx, call{method: http.MethodPut, path: overwritePath(channel, o.ID), body: body, reason: reason, repeatable: true})
}

// DeleteOverwrite removes one role's or member's overwrite.
func (c *Client) DeleteOverwrite(ctx context.Context, channel, target snowflake.ID, reason string) error {
	return c.do(ctx, call{method: http.MethodDelete, path: overwritePath(channel, target), reason: reason, repeatable: true})
}

// created is the part of a new channel or message that callers need.
type created struct {
	ID snowflake.ID `json:"id"`
}

func channelPath(id snowflake.ID) string { return "/channels/" + id.String() }

func overwritePath(channel, target snowflake.ID) string {
	return channelPath(channel) + "/permissions/" + target.String()
}
