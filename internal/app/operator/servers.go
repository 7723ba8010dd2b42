package operator

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

// Servers lists this process's servers, and reports whether other processes have more.
func (c *Operator) Servers(actor permissions.Member) (servers []guilds.Summary, partial bool, err error) {
	if err := requireOwner(actor); err != nil {
		return nil, false, err
	}
	return c.servers.All(), len(c.connection.Shards()) < c.connection.ShardCount(), nil
}

// Server returns one of this process's servers, or nil.
func (c *Operator) Server(id permissions.ID) *guilds.Guild { return c.servers.Guild(id) }

// FindServer takes any ID, since another process may serve that server, or the
// name of exactly one of this process's servers.
func (c *Operator) FindServer(typed string) (permissions.ID, error) {
	named := slices.DeleteFunc(c.servers.All(), func(g guilds.Summary) bool { return !strings.EqualFold(g.Name, typed) })
	id, err := snowflake.Parse(typed)
	switch {
	case err == nil && (len(named) == 0 || c.servers.Has(id)):
		return id, nil
	case len(named) == 1:
		return named[0].ID, nil
	case len(named) == 0:
		return 0, app.Errorf("The bot is in no server of that name. `/owner guilds` lists their names and IDs.")
	}
	return 0, app.Errorf("%d servers have that name. Give the ID of one, which `/owner guilds` lists.", len(named))
}

// ErrNotInServer is what Leave returns for a server that the bot is not in.
var ErrNotInServer = errors.New("the bot is not in that server")

// Leave takes the bot out of a server.
func (c *Operator) Leave(ctx context.Context, actor permissions.Member, guild permissions.ID) error {
	if err := requireOwner(actor); err != nil {
		return err
	}
	err := c.discord.LeaveGuild(ctx, guild)
	if rest.HasCode(err, discordgo.ErrCodeUnknownGuild, discordgo.ErrCodeMissingAccess) {
		return ErrNotInServer
	}
	if err == nil {
		c.logger.Info("left a server", "guild", guild, "user", actor.ID)
	}
	return err
}

// Subscription is whether a server is activated, and until when.
type Subscription struct {
	Active  bool
	Expires time.Time // zero for no end
}

// Subscription returns a server's subscription.
func (c *Operator) Subscription(ctx context.Context, actor permissions.Member, guild permissions.ID) (Subscription, error) {
	if err := requireOwner(actor); err != nil {
		return Subscription{}, err
	}
	policy, err := c.policies.Policy(ctx, guild)
	if err != nil {
		return Subscription{}, err
	}
	return c.subscriptionIn(policy), nil
}

// SetSubscription starts a server's subscription, for a time or with zero for good, or ends it.
func (c *Operator) SetSubscription(ctx context.Context, actor permissions.Member, guild permissions.ID, active bool, length time.Duration) (Subscription, error) {
	if err := requireOwner(actor); err != nil {
		return Subscription{}, err
	}
	var rule permissions.Subscription
	if length != 0 {
		if !active {
			return Subscription{}, app.Errorf("A duration says how long a subscription runs, so it needs `active` to be true.")
		}
		rule.Expires = c.clock.Now().Add(length)
	}
	outcome, err := c.policies.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: actor, Action: "subscription",
		Plan: func(d *permissions.Draft) error {
			if active {
				return d.Put(rule)
			}
			d.Delete(rule.Key())
			return nil
		},
	})
	if err != nil {
		return Subscription{}, err
	}
	return c.subscriptionIn(outcome.After), nil
}

func (c *Operator) subscriptionIn(policy *permissions.Policy) Subscription {
	rule := policy.Rule(permissions.Subscription{}.Key())
	if !permissions.Holds(rule, c.clock.Now()) {
		return Subscription{}
	}
	return Subscription{Active: true, Expires: rule.Expiry()}
}
