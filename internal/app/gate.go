package app

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Gate decides who may run which command, for every front end.
type Gate struct {
	policies    *permissions.Store
	catalog     *permissions.Catalog
	servers     *guilds.Cache
	maintenance *Maintenance
	owners      func() []permissions.ID
	settings    config.Bot
	clock       permissions.Clock
}

// NewGate returns the gate of a bot whose owners are what owners returns.
func NewGate(
	policies *permissions.Store, catalog *permissions.Catalog, servers *guilds.Cache,
	maintenance *Maintenance, owners func() []permissions.ID, settings config.Bot, clock permissions.Clock,
) *Gate {
	return &Gate{policies, catalog, servers, maintenance, owners, settings, clock}
}

// Now returns the time by which rules expire.
func (g *Gate) Now() time.Time { return g.clock.Now() }

// Standing tells whether a user bypasses the gate. In a DM, guild is nil.
func (g *Gate) Standing(guild *guilds.Guild, user permissions.ID) permissions.Standing {
	return g.standing(user, guild != nil && guild.Owner == user)
}

func (g *Gate) standing(user permissions.ID, ownsServer bool) permissions.Standing {
	switch {
	case slices.Contains(g.owners(), user):
		return permissions.BotOwner
	case slices.Contains(g.settings.Sysadmins, user):
		return permissions.Sysadmin
	case ownsServer:
		return permissions.ServerOwner
	}
	return permissions.Ordinary
}

// Operators lists the users who bypass the gate in every server.
func (g *Gate) Operators() []permissions.ID { return slices.Concat(g.owners(), g.settings.Sysadmins) }

// Member describes a user to the gate. In a DM, guild is nil.
func (g *Gate) Member(guild *guilds.Guild, id permissions.ID, roles []permissions.ID) permissions.Member {
	return permissions.Member{ID: id, Roles: roles, Standing: g.Standing(guild, id)}
}

// Caller is Member for an interaction, whose server is in the cache if it has arrived.
func (g *Gate) Caller(guild, id permissions.ID, roles []permissions.ID) permissions.Member {
	server, arrived := g.servers.Summary(guild)
	return permissions.Member{ID: id, Roles: roles, Standing: g.standing(id, arrived && server.Owner == id)}
}

// Request is the question that the gate would ask now, in a server.
func (g *Gate) Request(command permissions.Command, member permissions.Member, place permissions.Place) permissions.Request {
	return permissions.Request{
		Command: command, Member: member, Place: place,
		Maintenance: g.maintenance.On(), NeedsSubscription: g.settings.RequireSubscription,
	}
}

// Check is permissions.Store.Check.
func (g *Gate) Check(ctx context.Context, guild permissions.ID, r permissions.Request) (permissions.Decision, error) {
	return g.policies.Check(ctx, guild, r)
}

// Policy returns a server's current policy.
func (g *Gate) Policy(ctx context.Context, guild permissions.ID) (*permissions.Policy, error) {
	return g.policies.Policy(ctx, guild)
}

// Actor returns a member as the actor in a place. It fails if the server or its
// policy is not to be had.
func (g *Gate) Actor(ctx context.Context, guild permissions.ID, member permissions.Member, place permissions.Place) (Actor, error) {
	server := g.servers.Guild(guild)
	if server == nil {
		return Actor{}, errors.New("the server has not arrived from Discord yet")
	}
	return g.ActorIn(ctx, server, member, place)
}

// ActorIn is Actor in a server that may be on another process's shard.
func (g *Gate) ActorIn(ctx context.Context, server *guilds.Guild, member permissions.Member, place permissions.Place) (Actor, error) {
	policy, err := g.policies.Policy(ctx, server.ID)
	if err != nil {
		return Actor{}, err
	}
	return Actor{
		Member: member, Place: place, Channel: place.Channel, BotPermissions: server.BotPermissions(),
		Server: server, Policy: policy, Catalog: g.catalog, Now: g.clock.Now(),
	}, nil
}

// RequireIn is Require in a channel or category that the actor names. A zero or deleted
// one asks for nothing.
func (g *Gate) RequireIn(actor Actor, name permissions.Pattern, scope permissions.ID) error {
	channel, exists := actor.Server.Channel(scope)
	if !exists {
		return nil
	}
	actor.Place = analysis.PlaceOf(channel)
	return g.Require(actor, name)
}

// Require returns a *Denial unless the actor may run the named command.
func (g *Gate) Require(actor Actor, name permissions.Pattern) error {
	command, known := g.catalog.Command(name)
	if !known {
		command.Name = name
	}
	request := g.Request(command, actor.Member, actor.Place)
	if decision := actor.Policy.Decide(request, g.clock.Now()); !decision.Allowed {
		return &Denial{request, decision}
	}
	return nil
}
