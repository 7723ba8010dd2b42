// Package guilds remembers the little that the bot needs to know about each
// server: its owner, roles and channels. It stands in for discordgo's State,
// which keeps far more and changes it under its readers.
package guilds

import (
	"cmp"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Guild is a snapshot of one server. It and its slices are shared between
// goroutines and must not be changed.
type Guild struct {
	ID, Owner   snowflake.ID
	Name        string
	MemberCount int            // as of the last time Discord sent the whole server
	Roles       []Role         // highest first; @everyone has the server's ID
	Channels    []Channel      // by position, without threads
	Bot         snowflake.ID   // the bot's user
	BotRoles    []snowflake.ID // without @everyone
}

// Role is one of a server's roles.
type Role struct {
	ID          snowflake.ID
	Name        string
	Position    int
	Permissions Permissions
	Managed     bool // belongs to a bot or another integration
}

// Channel is a channel or a category.
type Channel struct {
	ID, Parent snowflake.ID // Parent is the category, or a thread's channel
	Name       string
	Type       discordgo.ChannelType
	Position   int
	Overwrites []Overwrite

	// Hidden means that the bot cannot view the channel, so Discord has put
	// placeholders in Name and Overwrites. ID, Parent, Type and Position are kept.
	Hidden bool
}

// Overwrite changes the permissions of one role or member in a channel.
type Overwrite struct {
	ID          snowflake.ID
	Member      bool // ID names a member rather than a role
	Allow, Deny Permissions
}

// Role returns the role with the given ID.
func (g *Guild) Role(id snowflake.ID) (Role, bool) {
	for i := range g.Roles {
		if g.Roles[i].ID == id {
			return g.Roles[i], true
		}
	}
	return Role{}, false
}

// Channel returns the channel or category with the given ID.
func (g *Guild) Channel(id snowflake.ID) (Channel, bool) {
	for i := range g.Channels {
		if g.Channels[i].ID == id {
			return g.Channels[i], true
		}
	}
	return Channel{}, false
}

// TopRole returns the highest of a member's roles, which is @everyone if the
// server has none of them.
func (g *Guild) TopRole(roles []snowflake.ID) Role {
	top, _ := g.Role(g.ID)
	top.ID = g.ID
	for _, r := range g.Roles {
		if slices.Contains(roles, r.ID) && (top.ID == g.ID || r.Above(top)) {
			top = r
		}
	}
	return top
}

// Above reports whether r is strictly higher than o. Of two roles in one
// position, the older is higher.
func (r Role) Above(o Role) bool { return compareRoles(r, o) < 0 }

// IsCategory reports whether c groups other channels.
func (c Channel) IsCategory() bool { return c.Type == discordgo.ChannelTypeGuildCategory }

// IsVoice reports whether c is a voice or stage channel.
func (c Channel) IsVoice() bool {
	return c.Type == discordgo.ChannelTypeGuildVoice || c.Type == discordgo.ChannelTypeGuildStageVoice
}

// IsThread reports whether c is a thread or a forum post.
func (c Channel) IsThread() bool {
	return c.Type == discordgo.ChannelTypeGuildNewsThread ||
		c.Type == discordgo.ChannelTypeGuildPublicThread ||
		c.Type == discordgo.ChannelTypeGuildPrivateThread
}

func compareRoles(a, b Role) int {
	return cmp.Or(cmp.Compare(b.Position, a.Position), cmp.Compare(a.ID, b.ID))
}

func compareChannels(a, b Channel) int {
	return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(a.ID, b.ID))
}
