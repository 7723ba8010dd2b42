package guilds

import (
	"slices"

	"github.com/bwmarrin/discordgo"
	"github.com/segmentio/encoding/json"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// flagObfuscated marks a channel whose details Discord withholds.
const flagObfuscated discordgo.ChannelFlags = 1 << 17

// The wire types name only the fields that a snapshot keeps, so a change
// elsewhere in Discord's payloads cannot make them fail to decode. discordgo has read
// each event once already, and this JSON package reads it in a fifth of that time.

type wireGuild struct {
	ID          snowflake.ID  `json:"id"`
	Owner       snowflake.ID  `json:"owner_id"`
	Name        string        `json:"name"`
	Unavailable bool          `json:"unavailable"`
	MemberCount int           `json:"member_count"`
	Approximate int           `json:"approximate_member_count"`
	Roles       []wireRole    `json:"roles"`
	Channels    []wireChannel `json:"channels"`
	Members     []wireMember  `json:"members"`
}

type wireRole struct {
	ID          snowflake.ID `json:"id"`
	Name        string       `json:"name"`
	Position    int          `json:"position"`
	Permissions Permissions  `json:"permissions,string"`
	Managed     bool         `json:"managed"`
}

type wireChannel struct {
	ID         snowflake.ID           `json:"id"`
	Guild      snowflake.ID           `json:"guild_id"`
	Parent     snowflake.ID           `json:"parent_id"`
	Name       string                 `json:"name"`
	Type       discordgo.ChannelType  `json:"type"`
	Position   int                    `json:"position"`
	Flags      discordgo.ChannelFlags `json:"flags"`
	Overwrites []struct {
		ID    snowflake.ID                      `json:"id"`
		Type  discordgo.PermissionOverwriteType `json:"type"`
		Allow Permissions                       `json:"allow,string"`
		Deny  Permissions                       `json:"deny,string"`
	} `json:"permission_overwrites"`
}

type wireMember struct {
	Guild snowflake.ID   `json:"guild_id"`
	User  wireID         `json:"user"`
	Roles []snowflake.ID `json:"roles"`
}

type wireRoleEvent struct {
	Guild   snowflake.ID `json:"guild_id"`
	Role    wireRole     `json:"role"`
	Deleted snowflake.ID `json:"role_id"`
}

type wireReady struct {
	User   wireID   `json:"user"`
	Guilds []wireID `json:"guilds"`
	Shard  [2]int   `json:"shard"` // ID and count; absent without sharding
}

type wireID struct {
	ID snowflake.ID `json:"id"`
}

// ParseGuild builds a snapshot, without Bot and BotRoles, from the REST API's JSON for
// a server and for its list of channels.
func ParseGuild(guild, channels []byte) (*Guild, error) {
	var w wireGuild
	if err := json.Unmarshal(guild, &w); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(channels, &w.Channels); err != nil {
		return nil, err
	}
	return w.guild(), nil
}

// ParseChannel reads Discord's JSON for a channel or a thread.
func ParseChannel(data []byte) (Channel, error) {
	var w wireChannel
	if err := json.Unmarshal(data, &w); err != nil {
		return Channel{}, err
	}
	return w.channel(), nil
}

func (w wireGuild) guild() *Guild {
	g := &Guild{
		ID:          w.ID,
		Owner:       w.Owner,
		Name:        w.Name,
		MemberCount: max(w.MemberCount, w.Approximate),
		Roles:       make([]Role, len(w.Roles)),
		Channels:    make([]Channel, len(w.Channels)),
	}
	for i, r := range w.Roles {
		g.Roles[i] = Role(r)
	}
	for i, c := range w.Channels {
		g.Channels[i] = c.channel()
	}
	g.Channels = slices.DeleteFunc(g.Channels, Channel.IsThread)
	slices.SortFunc(g.Roles, compareRoles)
	slices.SortFunc(g.Channels, compareChannels)
	return g
}

func (w wireChannel) channel() Channel {
	c := Channel{ID: w.ID, Parent: w.Parent, Name: w.Name, Type: w.Type, Position: w.Position}
	c.Hidden = w.Flags&flagObfuscated != 0
	c.Overwrites = slices.Grow(c.Overwrites, len(w.Overwrites))
	for _, o := range w.Overwrites {
		member := o.Type == discordgo.PermissionOverwriteTypeMember
		c.Overwrites = append(c.Overwrites, Overwrite{ID: o.ID, Member: member, Allow: o.Allow, Deny: o.Deny})
	}
	c.Overwrites = slices.Clip(c.Overwrites)
	return c
}
