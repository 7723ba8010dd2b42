package rest

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// Guild fetches what the gateway would have put in the cache: a server with
// its roles, its channels and the bot's roles. It takes four requests.
// Discord leaves out the channels that the bot cannot view, so one that is
// missing may still exist.
func (c *Client) Guild(ctx context.Context, id snowflake.ID) (*guilds.Guild, error) {
	var guild, channels json.RawMessage
	if err := c.get(ctx, guildPath(id)+"?with_counts=true", &guild); err != nil {
		return nil, err
	}
	if err := c.get(ctx, guildPath(id)+"/channels", &channels); err != nil {
		return nil, err
	}
	g, err := guilds.ParseGuild(guild, channels)
	if err != nil {
		return nil, fmt.Errorf("reading server %s: %w", id, err)
	}
	me, err := c.Me(ctx)
	if err != nil {
		return nil, err
	}
	member, err := c.Member(ctx, id, me.ID)
	if err != nil {
		return nil, err
	}
	g.Bot, g.BotRoles = me.ID, member.Roles
	return g, nil
}

// LeaveGuild takes the bot out of a server.
func (c *Client) LeaveGuild(ctx context.Context, id snowflake.ID) error {
	return c.do(ctx, call{method: http.MethodDelete, path: "/users/@me" + guildPath(id), repeatable: true})
}

func guildPath(id snowflake.ID) string { return "/guilds/" + id.String() }
