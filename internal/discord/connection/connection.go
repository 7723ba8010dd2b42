// Package connection is a bot's link to Discord: who the bot is there, and its shards.
package connection

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// codeRemovesEntryPoint refuses a bulk overwrite that lacks the Entry Point command.
const codeRemovesEntryPoint = 50240

// Identity is what Discord says of the bot that a token belongs to.
type Identity struct {
	Bot         rest.User
	Application rest.Application
}

// CheckEndpoint returns an error if Discord sends the bot's interactions to a URL
// rather than over the gateway. It quotes only the host: the rest may be a secret.
func (i Identity) CheckEndpoint() error {
	if i.Application.InteractionsEndpoint == "" {
		return nil
	}
	where := "there"
	if address, err := url.Parse(i.Application.InteractionsEndpoint); err == nil && address.Hostname() != "" {
		where = "to " + address.Hostname()
	}
	return fmt.Errorf("the application has an Interactions Endpoint URL, so Discord sends every command %s and none to this bot: "+
		"clear that field on the General Information page of the Developer Portal", where)
}

// Connection remembers what Discord has said about the bot. Like the server cache it
// is usable at once, and knows nothing until Discord has spoken. It is safe for
// concurrent use.
type Connection struct {
	client   *rest.Client
	settings config.Config
	log      *slog.Logger

	identity atomic.Pointer[Identity]
	gateway  atomic.Pointer[gateway.Gateway]
	time     discordTime

	// An existing bot's sessions take the place of the gateway.
	mu         sync.Mutex
	hosted     []*HostSession
	hostShards atomic.Int64
}

// New returns a connection that has not contacted Discord yet.
func New(client *rest.Client, settings config.Config, log *slog.Logger) *Connection {
	return &Connection{client: client, settings: settings, log: log}
}

// Identify asks Discord who the bot is and who owns it.
func (c *Connection) Identify(ctx context.Context) (Identity, error) {
	if err := c.settings.RequireToken(); err != nil {
		return Identity{}, err
	}
	bot, err := c.client.Me(ctx)
	if rest.HasStatus(err, http.StatusUnauthorized) {
		return Identity{}, gateway.ErrToken
	}
	if err != nil {
		return Identity{}, fmt.Errorf("cannot reach Discord; check the network and discord.api_url: %w", err)
	}
	application, err := c.client.Application(ctx)
	if err != nil {
		return Identity{}, fmt.Errorf("ask Discord about the application: %w", err)
	}
	identity := Identity{bot, application}
	c.identity.Store(&identity)
	return identity, nil
}

// NewGateway asks Discord how to shard, and returns the shards for the caller to run.
func (c *Connection) NewGateway(ctx context.Context, intents discordgo.Intent, onEvent func(shard int, e *discordgo.Event)) (*gateway.Gateway, error) {
	shards := c.settings.Shards
	g, err := gateway.New(ctx, gateway.Options{REST: c.client, Count: shards.Count, IDs: shards.IDs, Intents: intents, Log: c.log, OnEvent: onEvent})
	if err == nil {
		c.time.start(clockwork.FromContext(ctx), c.client.Date())
		c.gateway.Store(g)
	}
	return g, err
}

// Application returns the ID of the bot's application, or zero while that is unknown.
func (c *Connection) Application() snowflake.ID {
	if identity := c.identity.Load(); identity != nil {
		return identity.Application.ID
	}
	return 0
}

// Me returns the bot's own account, which is zero while it is unknown.
func (c *Connection) Me() rest.User {
	if identity := c.identity.Load(); identity != nil {
		return identity.Bot
	}
	return rest.User{}
}

// IsGone asks Discord whether the bot has left a server.
func (c *Connection) IsGone(ctx context.Context, guild snowflake.ID) (bool, error) {
	_, err := c.client.Member(ctx, guild, c.Me().ID)
	if rest.HasCode(err, discordgo.ErrCodeUnknownGuild, discordgo.ErrCodeMissingAccess, discordgo.ErrCodeUnknownMember) {
		return true, nil
	}
	return false, err
}

// Owners returns the bot's owners: those in the settings, or else the application's.
func (c *Connection) Owners() []snowflake.ID {
	identity := c.identity.Load()
	if len(c.settings.Bot.Owners) > 0 || identity == nil {
		return c.settings.Bot.Owners
	}
	return []snowflake.ID{identity.Application.Owner}
}

// Shards describes this process's shards, in order of ID.
func (c *Connection) Shards() []gateway.Status {
	if g := c.gateway.Load(); g != nil {
		return g.Shards()
	}
	return c.hostedShards()
}

// ShardCount returns the number of shards in all processes together.
func (c *Connection) ShardCount() int {
	if g := c.gateway.Load(); g != nil {
		return g.Count()
	}
	return max(int(c.hostShards.Load()), 1)
}

// InviteLink returns the address at which an admin adds the bot to a server, with
// some permissions.
func (c *Connection) InviteLink(needs guilds.Permissions) string {
	return fmt.Sprintf("https://discord.com/oauth2/authorize?client_id=%s&scope=bot+applications.commands&permissions=%d",
		c.Application(), int64(needs))
}

// RegisterCommands tells Discord of the commands: in one bulk overwrite, and one more for
// each server that an existing bot's commands are meant for.
func (c *Connection) RegisterCommands(ctx context.Context, commands []rest.Command) error {
	home := c.settings.Discord.DevGuild
	byGuild := map[snowflake.ID][]rest.Command{home: nil}
	for _, command := range commands {
		guild := cmp.Or(snowflake.From(command.GuildID), home)
		byGuild[guild] = append(byGuild[guild], command)
	}
	for _, guild := range slices.Sorted(maps.Keys(byGuild)) {
		switch err := c.register(ctx, guild, byGuild[guild]); {
		case err == nil:
		case guild != home && rest.HasCode(err, discordgo.ErrCodeUnknownGuild, discordgo.ErrCodeMissingAccess):
			c.log.Warn("the commands with this GuildID are not registered, since the bot is not in that server", "guild", guild, "error", err)
		case guild == home && guild != 0 && rest.Final(err):
			return fmt.Errorf("cannot register commands in server %s; invite the bot there first, or correct discord.dev_guild: %w", guild, err)
		default:
			return fmt.Errorf("register the commands with Discord: %w", err)
		}
	}
	return nil
}

// register keeps an Entry Point command, which Discord does not let an overwrite remove.
func (c *Connection) register(ctx context.Context, guild snowflake.ID, commands []rest.Command) error {
	err := c.client.SetCommands(ctx, c.Application(), guild, commands)
	if rest.HasCode(err, codeRemovesEntryPoint) {
		var keep []json.RawMessage
		if keep, err = c.client.EntryPoints(ctx, c.Application()); err == nil {
			err = c.client.SetCommands(ctx, c.Application(), guild, commands, keep...)
		}
	}
	return err
}

// CommandPermissions returns what a server has set for the bot under Server Settings → Integrations.
func (c *Connection) CommandPermissions(ctx context.Context, guild snowflake.ID) (guilds.Integration, error) {
	return c.client.CommandPermissions(ctx, c.Application(), guild, c.settings.Discord.DevGuild)
}
