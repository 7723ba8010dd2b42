package app

import (
	"context"
	"fmt"
	"time"

	"github.com/patrickmn/go-cache"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// threadLifetime only bounds memory: a thread never leaves its channel.
const threadLifetime = time.Hour

// Decider answers for a member who has not come with an interaction, and so has not
// brought their roles and their place along. It is safe for concurrent use.
type Decider struct {
	gate    *Gate
	servers *guilds.Cache
	discord *rest.Client
	parents *cache.Cache // by a thread's ID
}

// NewDecider returns a Decider that puts its questions to a gate.
func NewDecider(gate *Gate, servers *guilds.Cache, discord *rest.Client) *Decider {
	return &Decider{gate, servers, discord, cache.New(threadLifetime, threadLifetime)}
}

// Question asks whether a user has a command or permission in a channel or thread.
type Question struct {
	Command              permissions.Command
	Guild, Channel, User permissions.ID // a zero Guild is a DM, and a zero Channel is no channel
	Roles                []permissions.ID
	RolesKnown           bool // otherwise Discord is asked
}

// Decide refuses as unavailable whatever it returns an error for.
func (d *Decider) Decide(ctx context.Context, q Question) (permissions.Decision, error) {
	request, err := d.request(ctx, q)
	if err != nil {
		return permissions.Decision{Code: permissions.CodeUnavailable}, err
	}
	return d.gate.Check(ctx, q.Guild, request)
}

func (d *Decider) request(ctx context.Context, q Question) (permissions.Request, error) {
	server := d.servers.Guild(q.Guild)
	request := d.gate.Request(q.Command, d.gate.Member(server, q.User, q.Roles), permissions.Place{})
	if q.Guild == 0 {
		request.DM = true
		return request, nil
	}
	if server == nil {
		return request, fmt.Errorf("server %s has not arrived from Discord", q.Guild)
	}
	if !q.RolesKnown {
		member, err := d.discord.Member(ctx, q.Guild, q.User)
		if err != nil {
			return request, fmt.Errorf("look up member %s: %w", q.User, err)
		}
		request.Member.Roles = member.Roles
	}
	if q.Channel == 0 {
		return request, nil
	}
	channel, err := d.channelOf(ctx, server, q.Channel)
	request.Place = analysis.PlaceOf(channel)
	return request, err
}

// channelOf returns a channel, or a thread's channel.
func (d *Decider) channelOf(ctx context.Context, server *guilds.Guild, id permissions.ID) (guilds.Channel, error) {
	if channel, known := server.Channel(id); known {
		return channel, nil
	}
	parent, known := d.parents.Get(id.String())
	if !known {
		thread, err := d.discord.Channel(ctx, id)
		if err != nil {
			return guilds.Channel{}, fmt.Errorf("look up channel %s: %w", id, err)
		}
		if parent = permissions.ID(0); thread.IsThread() {
			parent = thread.Parent
			d.parents.SetDefault(id.String(), parent)
		}
	}
	channel, known := server.Channel(parent.(permissions.ID))
	if !known {
		return channel, fmt.Errorf("server %s has no channel %s", server.ID, id)
	}
	return channel, nil
}
