package guilds

import (
	"maps"
	"slices"

	"github.com/bwmarrin/discordgo"
	"github.com/segmentio/encoding/json"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Apply brings the cache up to date with a gateway event. Each shard's events
// must come in order. It reads RawData, because discordgo hands on half-filled
// structs when it fails to decode. An unreadable event changes nothing.
//
// It returns the server that a GUILD_CREATE brought, which spares the caller decoding all that again.
func (c *Cache) Apply(e *discordgo.Event) (arrived snowflake.ID) {
	switch e.Type {
	case "READY":
		apply(c, e, c.ready)
	case "GUILD_CREATE":
		apply(c, e, func(w wireGuild) {
			c.createGuild(w)
			arrived = w.ID
		})
	case "GUILD_UPDATE":
		apply(c, e, c.updateGuild)
	case "GUILD_DELETE":
		apply(c, e, c.deleteGuild)
	case "GUILD_ROLE_CREATE", "GUILD_ROLE_UPDATE":
		apply(c, e, c.putRole)
	case "GUILD_ROLE_DELETE":
		apply(c, e, c.deleteRole)
	case "CHANNEL_CREATE", "CHANNEL_UPDATE":
		apply(c, e, c.putChannel)
	case "CHANNEL_DELETE":
		apply(c, e, c.deleteChannel)
	case "GUILD_MEMBER_UPDATE":
		apply(c, e, c.updateMember)
	}
	return arrived
}

// apply decodes an event, then runs change with the cache locked.
func apply[T any](c *Cache, e *discordgo.Event, change func(T)) {
	var payload T
	if json.Unmarshal(e.RawData, &payload) != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	change(payload)
}

// edit replaces a known server's snapshot with a changed shallow copy.
func (c *Cache) edit(id snowflake.ID, change func(*Guild)) {
	if server := c.guilds[id]; server != nil {
		g := *server.guild()
		change(&g)
		c.guilds[id] = pack(&g)
	}
}

// ready starts a shard afresh. Its servers are about to be sent again, except
// those that removed the bot while it was away.
func (c *Cache) ready(w wireReady) {
	if w.User.ID == 0 {
		return
	}
	c.bot = w.User.ID
	listed := make(map[snowflake.ID]bool, len(w.Guilds))
	for _, g := range w.Guilds {
		listed[g.ID] = true
	}
	onShard := func(id snowflake.ID) bool { return id.Shard(max(w.Shard[1], 1)) == w.Shard[0] }
	maps.DeleteFunc(c.awaited, func(id snowflake.ID, _ bool) bool { return onShard(id) })
	maps.Copy(c.awaited, listed)
	for id := range c.guilds {
		if onShard(id) {
			c.deleteGuild(wireGuild{ID: id, Unavailable: listed[id]})
		}
	}
}

func (c *Cache) createGuild(w wireGuild) {
	if w.Unavailable {
		c.deleteGuild(w)
		return
	}
	if w.ID == 0 {
		return
	}
	g := w.guild()
	g.Bot = c.bot
	for _, m := range w.Members {
		if m.User.ID == c.bot {
			g.BotRoles = slices.Clip(m.Roles)
		}
	}
	c.guilds[g.ID] = pack(g)
	delete(c.awaited, g.ID)
}

func (c *Cache) updateGuild(w wireGuild) {
	if w.Owner == 0 {
		return
	}
	c.edit(w.ID, func(g *Guild) {
		g.Owner, g.Name = w.Owner, w.Name
		if len(w.Roles) > 0 {
			g.Roles = w.guild().Roles
		}
	})
}

func (c *Cache) deleteGuild(w wireGuild) {
	if w.Unavailable {
		c.awaited[w.ID] = true
		return
	}
	delete(c.awaited, w.ID)
	delete(c.guilds, w.ID)
}

func (c *Cache) putRole(w wireRoleEvent) {
	if w.Role.ID == 0 {
		return
	}
	c.edit(w.Guild, func(g *Guild) {
		others := without(g.Roles, func(r Role) bool { return r.ID == w.Role.ID })
		g.Roles = with(others, Role(w.Role), compareRoles)
	})
}

// deleteRole also drops the role's overwrites and the bot's hold on it, since
// Discord promises no separate event for either.
func (c *Cache) deleteRole(w wireRoleEvent) {
	c.edit(w.Guild, func(g *Guild) {
		g.Roles = without(g.Roles, func(r Role) bool { return r.ID == w.Deleted })
		g.BotRoles = without(g.BotRoles, func(id snowflake.ID) bool { return id == w.Deleted })
		g.Channels = slices.Clip(slices.Clone(g.Channels))
		for i, ch := range g.Channels {
			g.Channels[i].Overwrites = without(ch.Overwrites, func(o Overwrite) bool { return o.ID == w.Deleted })
		}
	})
}

func (c *Cache) putChannel(w wireChannel) {
	channel := w.channel()
	if channel.ID == 0 || channel.IsThread() {
		return
	}
	c.edit(w.Guild, func(g *Guild) {
		others := without(g.Channels, func(ch Channel) bool { return ch.ID == w.ID })
		g.Channels = with(others, channel, compareChannels)
	})
}

func (c *Cache) deleteChannel(w wireChannel) {
	c.edit(w.Guild, func(g *Guild) {
		g.Channels = without(g.Channels, func(ch Channel) bool { return ch.ID == w.ID })
	})
}

func (c *Cache) updateMember(w wireMember) {
	if w.User.ID == c.bot {
		c.edit(w.Guild, func(g *Guild) { g.BotRoles = slices.Clip(w.Roles) })
	}
}

// with returns a copy of a sorted list with item in its place.
func with[T any](list []T, item T, compare func(a, b T) int) []T {
	i, _ := slices.BinarySearchFunc(list, item, compare)
	return slices.Clip(slices.Concat(list[:i], []T{item}, list[i:]))
}

// without returns list less the first item that matches, leaving list as it is.
func without[T any](list []T, match func(T) bool) []T {
	i := slices.IndexFunc(list, match)
	if i < 0 {
		return list
	}
	return slices.Clip(slices.Concat(list[:i], list[i+1:]))
}
