package standin

import (
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// ChannelType is Discord's number for a kind of channel.
type ChannelType int

// The kinds of channel.
const (
	TextChannel         ChannelType = 0
	DMChannel           ChannelType = 1
	VoiceChannel        ChannelType = 2
	Category            ChannelType = 4
	AnnouncementChannel ChannelType = 5
	AnnouncementThread  ChannelType = 10
	PublicThread        ChannelType = 11
	PrivateThread       ChannelType = 12
	StageChannel        ChannelType = 13
	ForumChannel        ChannelType = 15
	MediaChannel        ChannelType = 16
)

func (t ChannelType) isThread() bool { return t >= AnnouncementThread && t <= PrivateThread }

func (t ChannelType) isVoice() bool { return t == VoiceChannel || t == StageChannel }

func (t ChannelType) holdsMessages() bool {
	return t != Category && t != ForumChannel && t != MediaChannel
}

func (t ChannelType) sendPermission() Permissions {
	if t.isThread() {
		return SendMessagesInThreads
	}
	return SendMessages
}

// Channel is a channel, category, thread or DM.
type Channel struct {
	ID         snowflake.ID `json:"id"`
	Guild      snowflake.ID `json:"guild_id,omitempty"`
	Type       ChannelType  `json:"type"`
	Name       string       `json:"name,omitempty"`
	Parent     snowflake.ID `json:"parent_id,omitempty"` // its category, or a thread's channel
	Position   int          `json:"position"`
	Slowmode   int          `json:"rate_limit_per_user"` // in seconds
	Overwrites []Overwrite  `json:"permission_overwrites,omitzero"`
	Onboarding bool         `json:"-"` // the bot may not hide it from @everyone
	Archived   bool         `json:"-"` // threads only
	Locked     bool         `json:"-"` // threads only
	Recipient  snowflake.ID `json:"-"` // DMs only
}

// AddChannel makes a channel or a category; by default a text channel. It
// inherits no overwrites from its Parent, and is in sync with it only if their
// overwrites are equal.
func (s *Server) AddChannel(guild snowflake.ID, spec Channel) snowflake.ID {
	defer s.write()()
	g := s.mustGuild(guild)
	spec.Overwrites = each(spec.Overwrites, s.typed)
	c := s.addChannel(g, spec)
	s.announceChannel("CHANNEL_CREATE", c)
	return c.ID
}

// AddThread makes a thread in a channel; by default a public one. The bot is
// told nothing of a thread that starts Archived.
func (s *Server) AddThread(parent snowflake.ID, spec Channel) snowflake.ID {
	defer s.write()()
	p := s.mustChannel(parent)
	if p.Type == AnnouncementChannel {
		spec.Type = AnnouncementThread
	} else if !spec.Type.isThread() {
		spec.Type = PublicThread
	}
	spec.Parent, spec.Overwrites = parent, nil
	g := s.mustGuild(p.Guild)
	c := s.addChannel(g, spec)
	if s.announced(c) {
		s.emit(g, IntentGuilds, "THREAD_CREATE", s.wireChannel(c))
	}
	return c.ID
}

// announced reports whether Discord tells the bot of a thread unasked.
func (s *Server) announced(thread *Channel) bool {
	need := ViewChannel
	if thread.Type == PrivateThread {
		need |= ManageThreads
	}
	return !thread.Archived && s.effective(s.bot, thread).Has(need)
}

func (s *Server) addChannel(g *guild, c Channel) *Channel {
	if c.Parent != 0 {
		s.mustChannel(c.Parent)
	}
	if c.ID == 0 {
		c.ID = s.newID()
	}
	if c.Position == 0 {
		c.Position = len(g.channels)
	}
	c.Guild = g.ID
	g.channels = append(g.channels, &c)
	s.channels[c.ID] = &c
	return &c
}

// MoveChannel puts a channel in a category, or in none if that is zero.
func (s *Server) MoveChannel(channel, category snowflake.ID) {
	defer s.write()()
	if category != 0 {
		s.mustChannel(category)
	}
	c := s.mustChannel(channel)
	former := s.channels[c.Parent]
	c.Parent = category
	s.channelChanged(c)
	s.announceVisibility(former)
}

// DeleteChannel removes a channel with its threads, a thread, or a category,
// whose channels stay.
func (s *Server) DeleteChannel(channel snowflake.ID) {
	defer s.write()()
	c := s.mustChannel(channel)
	g := s.mustGuild(c.Guild)
	last := s.gatewayChannel(c)
	g.channels = slices.DeleteFunc(g.channels, func(other *Channel) bool {
		gone := other == c || other.Parent == c.ID && other.Type.isThread()
		if gone {
			s.deleteMessages(other, func(*Message) bool { return true })
			delete(s.channels, other.ID)
			delete(g.hidden, other.ID)
		} else if other.Parent == c.ID {
			other.Parent = 0
			s.channelChanged(other)
		}
		return gone
	})
	if c.Type.isThread() {
		s.emit(g, IntentGuilds, "THREAD_DELETE", object{"id": c.ID, "guild_id": g.ID, "parent_id": c.Parent, "type": c.Type})
	} else {
		s.emit(g, IntentGuilds, "CHANNEL_DELETE", last)
		s.announceVisibility(s.channels[c.Parent])
	}
}

func (s *Server) channelChanged(c *Channel) {
	event := "CHANNEL_UPDATE"
	if c.Type.isThread() {
		event = "THREAD_UPDATE"
	}
	s.announceChannel(event, c)
}

// dm returns the channel between a user and the bot, opening it if need be.
func (s *Server) dm(u *user) *Channel {
	if u.dm == 0 {
		u.dm = s.newID()
		s.channels[u.dm] = &Channel{ID: u.dm, Type: DMChannel, Recipient: u.ID}
	}
	return s.channels[u.dm]
}

// Channel returns a channel with its overwrites and slowmode. Its ID is zero
// if there is none.
func (s *Server) Channel(id snowflake.ID) Channel {
	defer s.read()()
	return value(s.channels[id])
}

// Channels returns a server's categories, channels and threads, oldest first.
func (s *Server) Channels(guild snowflake.ID) []Channel {
	defer s.read()()
	return each(s.peek(guild).channels, value)
}

func (s *Server) mustChannel(id snowflake.ID) *Channel { return must(s.channels, "channel", id) }
