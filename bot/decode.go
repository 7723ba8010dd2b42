package bot

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

// What discordgo drops from an interaction, or fails to decode, is read here
// from the raw event.

func address(i *discordgo.Interaction) rest.Interaction {
	return rest.Interaction{ID: snowflake.From(i.ID), Application: snowflake.From(i.AppID), Token: i.Token}
}

// caller returns who made an interaction, and their roles. The ID is zero if it does not say.
func caller(i *discordgo.Interaction) (permissions.ID, []permissions.ID) {
	switch {
	case i.Member != nil && i.Member.User != nil:
		return snowflake.From(i.Member.User.ID), snowflake.FromAll(i.Member.Roles)
	case i.User != nil && i.GuildID == "":
		return snowflake.From(i.User.ID), nil
	}
	return 0, nil
}

// decode completes an interaction from its raw event.
func (c *Context) decode(raw json.RawMessage) error {
	switch {
	case c.interaction.Type == discordgo.InteractionModalSubmit:
		return c.readModal(raw)
	case c.interaction.Type == discordgo.InteractionApplicationCommand && c.interaction.Data == nil:
		return c.readMessageMenu(raw)
	}
	return nil
}

// readModal reads a form's fields, whether they come in rows or in labels.
func (c *Context) readModal(raw json.RawMessage) error {
	type input struct {
		CustomID string `json:"custom_id"`
		Value    string `json:"value"`
	}
	var event struct {
		Data struct {
			CustomID   string `json:"custom_id"`
			Components []struct {
				Row   []input `json:"components"`
				Label input   `json:"component"`
			} `json:"components"`
		} `json:"data"`
	}
	if err := json.Unmarshal(raw, &event); err != nil {
		return fmt.Errorf("read a form: %w", err)
	}
	if c.interaction.Data == nil {
		c.interaction.Data = discordgo.ModalSubmitInteractionData{CustomID: event.Data.CustomID}
	}
	c.fields = map[string]string{}
	for _, holder := range event.Data.Components {
		for _, field := range append(holder.Row, holder.Label) {
			c.fields[field.CustomID] = field.Value
		}
	}
	return nil
}

// readMessageMenu reads the use of a context menu on a message whose components
// discordgo does not know, and leaves those out.
func (c *Context) readMessageMenu(raw json.RawMessage) error {
	var event struct {
		Data struct {
			discordgo.ApplicationCommandInteractionData
			Resolved struct {
				Messages map[string]struct {
					Content string          `json:"content"`
					Author  *discordgo.User `json:"author"`
				} `json:"messages"`
			} `json:"resolved"`
		} `json:"data"`
	}
	if err := json.Unmarshal(raw, &event); err != nil {
		return fmt.Errorf("read a command: %w", err)
	}
	data := event.Data.ApplicationCommandInteractionData
	data.Resolved = &discordgo.ApplicationCommandInteractionDataResolved{Messages: map[string]*discordgo.Message{}}
	for id, message := range event.Data.Resolved.Messages {
		data.Resolved.Messages[id] = &discordgo.Message{ID: id, ChannelID: c.interaction.ChannelID, Content: message.Content, Author: message.Author}
	}
	c.interaction.Data = data
	return nil
}

// locate finds the place of an interaction in a server. A thread counts as its
// parent, which the event names even if the bot has never seen the thread.
func locate(servers *guilds.Cache, guild, channelID permissions.ID, raw json.RawMessage) (permissions.Place, error) {
	if !servers.Has(guild) {
		return permissions.Place{}, errors.New("the server has not arrived from Discord yet")
	}
	if channel, known := servers.Channel(guild, channelID); known && !channel.Hidden {
		return analysis.PlaceOf(channel), nil
	}
	var event struct {
		Channel json.RawMessage `json:"channel"`
	}
	if err := json.Unmarshal(raw, &event); err != nil {
		return permissions.Place{}, err
	}
	channel, err := guilds.ParseChannel(event.Channel)
	if err != nil {
		return permissions.Place{}, fmt.Errorf("read the interaction's channel: %w", err)
	}
	if !channel.IsThread() {
		return analysis.PlaceOf(channel), nil
	}
	if parent, known := servers.Channel(guild, channel.Parent); known {
		return analysis.PlaceOf(parent), nil
	}
	return permissions.Place{}, fmt.Errorf("the parent of thread %s is unknown", channelID)
}
