package standin

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// MessageFlags is a set of Discord's message flags.
type MessageFlags int

// The flags that the stand-in acts on.
const (
	FlagEphemeral    MessageFlags = 1 << 6
	FlagLoading      MessageFlags = 1 << 7 // the placeholder of a deferred response
	FlagComponentsV2 MessageFlags = 1 << 15
)

// MessageType is Discord's number for a kind of message.
type MessageType int

// Some kinds of message. Any other of Discord's numbers may be posted too.
const (
	DefaultMessage       MessageType = 0
	CommandMessage       MessageType = 20
	ThreadStarterMessage MessageType = 21 // cannot be deleted, like types 1 to 5
)

func (t MessageType) deletable() bool { return (t < 1 || t > 5) && t != ThreadStarterMessage }

// Message is a message in a channel, or an ephemeral one.
type Message struct {
	ID         snowflake.ID
	Channel    snowflake.ID
	Author     snowflake.ID
	Type       MessageType
	Flags      MessageFlags
	Pinned     bool
	Content    string
	Embeds     []Embed
	Components []Component // the top level: usually action rows
	Files      []File
}

// File is an attachment. To upload one, only Name and Data are needed.
type File struct {
	ID   snowflake.ID
	Name string
	Data []byte
	URL  string
}

// Embed is a rich block of a message.
type Embed struct {
	Title       string       `json:"title,omitempty"`
	Description string       `json:"description,omitempty"`
	URL         string       `json:"url,omitempty"`
	Timestamp   string       `json:"timestamp,omitempty"`
	Color       int          `json:"color,omitempty"`
	Author      EmbedAuthor  `json:"author,omitzero"`
	Fields      []EmbedField `json:"fields,omitempty"`
	Footer      EmbedFooter  `json:"footer,omitzero"`
}

// EmbedAuthor is the line above an embed's title.
type EmbedAuthor struct {
	Name string `json:"name"`
}

// EmbedField is a named value in an embed.
type EmbedField struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Inline bool   `json:"inline"`
}

// EmbedFooter is an embed's last line.
type EmbedFooter struct {
	Text string `json:"text"`
}

func (e Embed) texts() []string {
	texts := []string{e.Author.Name, e.Title, e.Description}
	for _, f := range e.Fields {
		texts = append(texts, f.Name, f.Value)
	}
	return append(texts, e.Footer.Text)
}

// Text returns all that a reader sees but the controls: the content, then each
// part of each embed, footer included, on lines of their own.
func (m Message) Text() string {
	texts := m.plainTexts()
	for _, e := range m.Embeds {
		texts = append(texts, e.texts()...)
	}
	return strings.Join(slices.DeleteFunc(texts, func(t string) bool { return t == "" }), "\n")
}

// plainTexts returns the parts of a message in which a mention pings.
func (m Message) plainTexts() []string {
	return append([]string{m.Content}, each(flatten(m.Components), func(c Component) string { return c.Content })...)
}

// Footer returns the last footer among the embeds, or "".
func (m Message) Footer() (footer string) {
	for _, e := range m.Embeds {
		footer = cmp.Or(e.Footer.Text, footer)
	}
	return footer
}

// Ephemeral reports whether only the user who asked can see the message.
func (m Message) Ephemeral() bool { return m.Flags&FlagEphemeral != 0 }

// Controls returns the message's buttons and selects, out of their rows.
func (m Message) Controls() []Component { return controls(m.Components) }

// Post describes a message that somebody writes.
type Post struct {
	Author       snowflake.ID
	Content      string
	Age          time.Duration // how long ago it was written
	Pinned       bool
	Type         MessageType
	ComponentsV2 bool // lay Content out in components that discordgo v0.28.1 cannot decode
}

// Post puts a message in a channel, whatever its author's permissions.
func (s *Server) Post(channel snowflake.ID, p Post) snowflake.ID {
	defer s.write()()
	m := &Message{
		ID:      s.idAt(s.now().Add(-p.Age)),
		Channel: s.mustChannel(channel).ID,
		Author:  must(s.users, "user", p.Author).ID,
		Type:    p.Type,
		Pinned:  p.Pinned,
		Content: p.Content,
	}
	if p.ComponentsV2 {
		m.Flags, m.Content = FlagComponentsV2, ""
		m.Components = []Component{{Type: Container, Components: []Component{{Type: TextDisplay, Content: p.Content}}}}
	}
	s.publish(m)
	return m.ID
}

func (s *Server) publish(m *Message) {
	if !s.opts.NoHistory || m.Author != s.bot {
		s.messages[m.ID] = m
		if !m.Ephemeral() {
			list := s.history[m.Channel]
			i, _ := slices.BinarySearchFunc(list, m.ID, func(m *Message, id snowflake.ID) int { return cmp.Compare(m.ID, id) })
			s.history[m.Channel] = slices.Insert(list, i, m)
		}
	}
	s.emitMessage("MESSAGE_CREATE", m)
}

func (s *Server) emitMessage(event string, m *Message) {
	if c := s.channels[m.Channel]; c != nil && !m.Ephemeral() {
		s.emitInChannel(c, event, s.wireMessage(m))
	}
}

func (s *Server) emitInChannel(c *Channel, event string, data object) {
	if c.Type == DMChannel {
		s.emit(nil, IntentDirectMessages, event, data)
	} else if s.effective(s.bot, c).Has(ViewChannel) {
		data["guild_id"] = c.Guild
		s.emit(s.guilds[c.Guild], IntentGuildMessages, event, data)
	}
}

// deleteMessages sends no event, and returns the IDs that it deleted.
func (s *Server) deleteMessages(c *Channel, drop func(*Message) bool) (deleted []snowflake.ID) {
	s.history[c.ID] = slices.DeleteFunc(s.history[c.ID], func(m *Message) bool {
		if !drop(m) {
			return false
		}
		deleted = append(deleted, m.ID)
		delete(s.messages, m.ID)
		return true
	})
	return deleted
}

func (s *Server) deleteMessage(m *Message) {
	delete(s.messages, m.ID)
	if c := s.channels[m.Channel]; c != nil && !m.Ephemeral() {
		s.deleteMessages(c, func(other *Message) bool { return other == m })
		s.emitInChannel(c, "MESSAGE_DELETE", object{"id": m.ID, "channel_id": c.ID})
	}
}

// Message returns a message, ephemeral or not, and whether it exists.
func (s *Server) Message(id snowflake.ID) (Message, bool) {
	defer s.read()()
	return value(s.messages[id]), s.messages[id] != nil
}

// Messages returns what everyone in a channel sees, oldest first.
func (s *Server) Messages(channel snowflake.ID) []Message {
	defer s.read()()
	return each(s.history[channel], value)
}

// DMs returns the messages between a user and the bot, oldest first.
func (s *Server) DMs(user snowflake.ID) []Message {
	defer s.read()()
	return each(s.history[value(s.users[user]).dm], value)
}
