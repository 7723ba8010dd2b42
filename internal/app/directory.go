package app

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// answerLifetime is how long Discord's word on a server or a member is taken for true.
	answerLifetime = 3 * time.Second
	// threadLifetime only bounds memory: a thread never leaves its channel.
	threadLifetime = time.Hour

	// For each server, so that no caller uses up the bot's own rate limit.
	lookUpsPerSecond, lookUpBurst = 20, 200
)

// Directory finds what an interaction would have brought along: a server, a member, and a
// thread's channel. What Discord does not know is no error. It is safe for concurrent use.
type Directory struct {
	cache      *guilds.Cache
	connection *connection.Connection
	discord    *rest.Client

	lookUps Rate[permissions.ID]
	servers *Recent[permissions.ID, *guilds.Guild]
	members *Recent[memberKey, *rest.Member]
	parents *Recent[permissions.ID, permissions.ID]
}

type memberKey struct{ guild, user permissions.ID }

// NewDirectory returns a Directory that asks Discord for what the cache lacks.
func NewDirectory(cache *guilds.Cache, connection *connection.Connection, discord *rest.Client, clock permissions.Clock) *Directory {
	return &Directory{
		cache: cache, connection: connection, discord: discord,
		lookUps: NewRate[permissions.ID](clock, lookUpsPerSecond, lookUpBurst),
		servers: NewRecent[permissions.ID, *guilds.Guild](clock, answerLifetime),
		members: NewRecent[memberKey, *rest.Member](clock, answerLifetime),
		parents: NewRecent[permissions.ID, permissions.ID](clock, threadLifetime),
	}
}

// Server returns a server, whichever process has its shard, or nil if the bot is not in it.
func (d *Directory) Server(ctx context.Context, id permissions.ID) (*guilds.Guild, error) {
	if server := d.cache.Guild(id); server != nil {
		return server, nil
	}
	hasIt := func(shard gateway.Status) bool { return shard.Ready && shard.ID == id.Shard(d.connection.ShardCount()) }
	if d.cache.Absent(id) && slices.ContainsFunc(d.connection.Shards(), hasIt) {
		return nil, nil
	}
	return d.servers.Get(ctx, id, func() (*guilds.Guild, error) {
		return lookUp(ctx, d, id, func(ctx context.Context) (*guilds.Guild, error) { return d.discord.Guild(ctx, id) })
	})
}

// Member returns a member as they were seconds ago at most, or nil.
func (d *Directory) Member(ctx context.Context, guild, user permissions.ID) (*rest.Member, error) {
	return d.members.Get(ctx, memberKey{guild, user}, func() (*rest.Member, error) { return d.MemberNow(ctx, guild, user) })
}

// MemberNow is Member without the delay.
func (d *Directory) MemberNow(ctx context.Context, guild, user permissions.ID) (*rest.Member, error) {
	return lookUp(ctx, d, guild, func(ctx context.Context) (*rest.Member, error) {
		member, err := d.discord.Member(ctx, guild, user)
		return &member, err
	})
}

// Channel returns one of a server's channels, and for a thread the channel that it is in.
func (d *Directory) Channel(ctx context.Context, server *guilds.Guild, id permissions.ID) (channel guilds.Channel, found bool, err error) {
	if channel, found = server.Channel(id); found {
		return channel, true, nil
	}
	parent, err := d.parents.Get(ctx, id, func() (permissions.ID, error) {
		return lookUp(ctx, d, server.ID, func(ctx context.Context) (permissions.ID, error) {
			thread, err := d.discord.Channel(ctx, id)
			if !thread.IsThread() {
				return 0, err
			}
			return thread.Parent, err
		})
	})
	if parent == 0 {
		d.parents.Forget(ctx, id) // the bot may yet be let in
	}
	channel, found = server.Channel(parent)
	return channel, found, err
}

// lookUp asks Discord on a server's behalf, and returns zero for what Discord does not know.
func lookUp[T any](ctx context.Context, d *Directory, guild permissions.ID, ask func(context.Context) (T, error)) (none T, err error) {
	if err := d.lookUps.Take(ctx, guild); err != nil {
		return none, err
	}
	found, err := ask(rest.ForServer(ctx, guild))
	switch {
	case err == nil:
		return found, nil
	case rest.HasCode(err, discordgo.ErrCodeUnknownGuild, discordgo.ErrCodeUnknownChannel, discordgo.ErrCodeUnknownMember,
		discordgo.ErrCodeUnknownUser, discordgo.ErrCodeMissingAccess):
		return none, nil
	}
	return none, fmt.Errorf("ask Discord about server %s: %w", guild, err)
}
