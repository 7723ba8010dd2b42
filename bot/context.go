package bot

import (
	"context"
	"strconv"
	"strings"
	"unicode"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

// Context is one interaction that the gate has let through. As a
// context.Context it ends when its handler returns, or after five minutes.
type Context struct {
	context.Context

	router      *router
	interaction *discordgo.Interaction
	reply       responder
	guild       permissions.ID
	request     permissions.Request
	decision    permissions.Decision

	options []*discordgo.ApplicationCommandInteractionDataOption
	fields  map[string]string
	args    []string
}

// Guild returns the server's ID, or zero in a DM.
func (c *Context) Guild() permissions.ID { return c.guild }

// Channel returns the ID of the channel or thread that the interaction came from.
func (c *Context) Channel() permissions.ID { return snowflake.From(c.interaction.ChannelID) }

// Request returns what the gate was asked: the command, the caller and the place.
func (c *Context) Request() permissions.Request { return c.request }

// Decision returns the gate's answer, which holds the caller's rank.
func (c *Context) Decision() permissions.Decision { return c.decision }

// Policy returns the server's rules, as for learning another member's rank.
func (c *Context) Policy() (*permissions.Policy, error) { return c.router.gate.Policy(c, c.guild) }

// Interaction returns the interaction as Discord sent it. Answer it through the
// Context, which knows whether it has been deferred.
func (c *Context) Interaction() *discordgo.Interaction { return c.interaction }

// Session returns a session for calling Discord's API within the bot's rate
// limits. Do not open it, or keep it beyond the handler. Its State holds only the
// bot's own User. An answer to the interaction through it counts as the handler's.
func (c *Context) Session() *discordgo.Session {
	s := c.router.session(c.guild)
	s.Client.Transport = answerWatcher{s.Client.Transport, &c.reply}
	return s
}

func (c *Context) option(name string) *discordgo.ApplicationCommandInteractionDataOption {
	for _, option := range c.options {
		if option.Name == name {
			return option
		}
	}
	return &discordgo.ApplicationCommandInteractionDataOption{}
}

// Has reports whether an option was given.
func (c *Context) Has(name string) bool { return c.option(name).Value != nil }

// String returns an option, or a modal's field, without surrounding space and
// control characters. It is empty if there is none.
func (c *Context) String(name string) string {
	text := c.fields[name]
	switch value := c.option(name).Value.(type) {
	case string:
		text = value
	case float64:
		text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !unicode.IsSpace(r) {
			return -1
		}
		return r
	}, text))
}

// Int returns an integer option, or zero.
func (c *Context) Int(name string) int64 {
	value, _ := c.option(name).Value.(float64)
	return int64(value)
}

// Bool returns a boolean option, or false.
func (c *Context) Bool(name string) bool {
	value, _ := c.option(name).Value.(bool)
	return value
}

// ID returns a user, role, mentionable, channel or attachment option, or zero.
func (c *Context) ID(name string) permissions.ID { return snowflake.From(c.String(name)) }

// Args returns the arguments in a control's custom ID.
func (c *Context) Args() []string { return c.args }

// Values returns what was chosen in a select.
func (c *Context) Values() []string {
	data, _ := c.interaction.Data.(discordgo.MessageComponentInteractionData)
	return data.Values
}

// Reply answers with a message, which only the caller sees unless it is Public. For a
// control or its form it replaces the message that holds the control, for all who see that:
// FollowUp answers privately. Calling it again edits the answer.
func (c *Context) Reply(m Message) error {
	if err := m.validate(); err != nil {
		return err
	}
	return c.reply.show(c, m)
}

// FollowUp sends a further message, and leaves the answer or the control's message as it is.
func (c *Context) FollowUp(m Message) error {
	if err := m.validate(); err != nil {
		return err
	}
	return c.reply.tell(c, m)
}

// customID returns that of a control or a form.
func (c *Context) customID() (id string, ok bool) {
	switch data := c.interaction.Data.(type) {
	case discordgo.MessageComponentInteractionData:
		return data.CustomID, true
	case discordgo.ModalSubmitInteractionData:
		return data.CustomID, true
	}
	return "", false
}

// Modal answers by opening a form. Context.String returns each field by its
// CustomID. A form cannot follow a deferral, so open it without delay.
func (c *Context) Modal(customID, title string, fields ...discordgo.TextInput) error {
	rows := make([]discordgo.MessageComponent, len(fields))
	for i, field := range fields {
		rows[i] = discordgo.ActionsRow{Components: []discordgo.MessageComponent{field}}
	}
	return c.reply.modal(c, customID, title, rows)
}
