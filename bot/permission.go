package bot

import (
	"context"
	"fmt"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/permissions"
)

// Permission is something that members may or may not do, and that is no command:
// posting links, say. Admins configure it like a command, and it is refused until they do.
type Permission struct {
	// Name is one lowercase word. "links" in the module "chat" is checked as chat.links.
	Name        string
	Description string
	// Suggested is the rank that Quick setup requires for it. Zero makes no suggestion.
	Suggested permissions.Rank
}

// Asker is a user in a place, with the IDs as an event of discordgo has them.
type Asker struct {
	GuildID   string // empty in a DM
	ChannelID string // a channel or a thread; if empty, only server-wide rules apply
	UserID    string
	// Roles are the member's. If it is nil, Discord is asked.
	Roles []string
}

// Check puts a permission or a command, by its full name, to the gate. It is for
// listeners, and for an existing bot's own code. With an error, the decision refuses.
func (b *Bot) Check(ctx context.Context, name permissions.Pattern, asker Asker) (permissions.Decision, error) {
	parts := wiring.Of(b)
	command, err := commandNamed(parts.Catalog, name)
	q := app.Question{
		Command: command, Guild: snowflake.From(asker.GuildID), Channel: snowflake.From(asker.ChannelID), User: snowflake.From(asker.UserID),
		Roles: snowflake.FromAll(asker.Roles), RolesKnown: asker.Roles != nil,
	}
	if q.User == 0 || q.Guild == 0 && asker.GuildID != "" || q.Channel == 0 && asker.ChannelID != "" {
		err = fmt.Errorf("check %s: %+v has an ID that is not one", name, asker)
	}
	if err != nil {
		return permissions.Decision{Code: permissions.CodeUnavailable}, err
	}
	return parts.Decider.Decide(rest.ForServer(ctx, q.Guild), q)
}

// Require puts another permission or command to the gate, for the caller where they are.
// If it fails, return the error: they are then told why, as for any refusal.
func (c *Context) Require(name permissions.Pattern) error {
	command, err := commandNamed(c.router.routes.registry.Catalog, name)
	if err != nil {
		return err
	}
	request := c.request
	request.Command = command
	decision, _ := c.router.gate.Check(c, c.guild, request) // without the policy it refuses as unavailable
	if !decision.Allowed {
		return &app.Denial{Request: request, Decision: decision}
	}
	return nil
}

// Guard fails if the caller may not act on a user, by the rules that /ban and /warn go
// by: not on themselves, the bot, the server's owner or anyone whom they do not outrank.
// Return the error, and they are told why.
func (c *Context) Guard(user permissions.ID) error {
	if c.request.DM {
		return &app.Denial{Request: c.request, Decision: permissions.Decision{Code: permissions.CodeGuildOnly}}
	}
	actor, err := c.router.gate.Actor(c, c.guild, c.request.Member, c.request.Place)
	if err != nil {
		return err
	}
	return c.router.sanctions.Guard(c, actor, user)
}

func commandNamed(catalog *permissions.Catalog, name permissions.Pattern) (permissions.Command, error) {
	if command, known := catalog.Command(name); known {
		return command, nil
	}
	return permissions.Command{}, fmt.Errorf("the bot has no permission or command named %q: give its full name, such as chat.links", name)
}
