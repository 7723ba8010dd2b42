package rest

import (
	"context"
	"net/http"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// User is a Discord account.
type User struct {
	ID   snowflake.ID `json:"id"`
	Name string       `json:"username"`
	Bot  bool         `json:"bot"`
}

// Member is a user in one server.
type Member struct {
	User          `json:"user"`
	Roles         []snowflake.ID `json:"roles"` // without @everyone
	Joined        time.Time      `json:"joined_at"`
	TimedOutUntil time.Time      `json:"communication_disabled_until"` // zero or past if not timed out
}

// Me returns the bot's own account.
func (c *Client) Me(ctx context.Context) (User, error) {
	var u User
	err := c.get(ctx, "/users/@me", &u)
	return u, err
}

// User returns any account.
func (c *Client) User(ctx context.Context, id snowflake.ID) (User, error) {
	var u User
	err := c.get(ctx, "/users/"+id.String(), &u)
	return u, err
}

// Member returns a member of a server. For anyone else the error has code 10007.
func (c *Client) Member(ctx context.Context, guild, user snowflake.ID) (Member, error) {
	var m Member
	err := c.get(ctx, memberPath(guild, user), &m)
	return m, err
}

// NoSuchMember reports whether err says that a user is not in a server, or does not exist.
func NoSuchMember(err error) bool {
	return HasCode(err, discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser)
}

// Kick removes a member. It is never repeated, since they may have come back.
func (c *Client) Kick(ctx context.Context, guild, user snowflake.ID, reason string) error {
	return c.do(ctx, call{method: http.MethodDelete, path: memberPath(guild, user), reason: reason})
}

// Ban bans a user, member or not, and deletes their messages of the last
// deleteMessages, up to 7 days. Like Unban it is never repeated, lest it undo
// what a moderator did in between; Banned settles an unknown outcome.
func (c *Client) Ban(ctx context.Context, guild, user snowflake.ID, deleteMessages time.Duration, reason string) error {
	body := struct {
		Seconds int64 `json:"delete_message_seconds"`
	}{int64(deleteMessages / time.Second)}
	return c.do(ctx, call{method: http.MethodPut, path: banPath(guild, user), body: body, reason: reason})
}

// Unban lifts a ban. If there is none the error has code 10026.
func (c *Client) Unban(ctx context.Context, guild, user snowflake.ID, reason string) error {
	return c.do(ctx, call{method: http.MethodDelete, path: banPath(guild, user), reason: reason})
}

// Banned reports whether a user is banned, and the reason that Discord holds for it.
func (c *Client) Banned(ctx context.Context, guild, user snowflake.ID) (reason string, banned bool, err error) {
	var ban struct {
		Reason string `json:"reason"`
	}
	err = c.get(ctx, banPath(guild, user), &ban)
	if HasCode(err, discordgo.ErrCodeUnknownBan) {
		return "", false, nil
	}
	return ban.Reason, err == nil, err
}

// Timeout times a member out until a moment at most 28 days away. The zero
// time lifts a timeout.
func (c *Client) Timeout(ctx context.Context, guild, user snowflake.ID, until time.Time, reason string) error {
	var body struct {
		Until *time.Time `json:"communication_disabled_until"`
	}
	if !until.IsZero() {
		body.Until = new(until.UTC().Truncate(time.Millisecond))
	}
	return c.do(ctx, call{method: http.MethodPatch, path: memberPath(guild, user), body: body, reason: reason, repeatable: true})
}

func memberPath(guild, user snowflake.ID) string {
	return guildPath(guild) + "/members/" + user.String()
}

func banPath(guild, user snowflake.ID) string { return guildPath(guild) + "/bans/" + user.String() }
