package remote

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// databasePatience bounds the wait for a credential, so that a database that hangs counts as down.
const databasePatience = 2 * time.Second

// Presented is a secret, and the network address that it came from.
type Presented struct{ Secret, From string }

// Request is what a caller presents, and in which server they mean to read or write.
type Request struct {
	Presented
	Guild  permissions.ID
	Writes bool
}

// Caller is the member whom a credential stands for. Work for them goes in its Context.
type Caller struct {
	context.Context
	Actor app.Actor
}

// WithKey returns a key's maker as the actor, as they stand now. After a refusal the
// caller is good only for wording it.
func (a *Access) WithKey(ctx context.Context, r Request) (Caller, error) {
	return a.authenticate(ctx, r, ReadKey, WriteKey)
}

// WithSignIn is WithKey for the panel.
func (a *Access) WithSignIn(ctx context.Context, r Request) (Caller, error) {
	return a.authenticate(ctx, r, signIn)
}

func (a *Access) authenticate(ctx context.Context, r Request, kinds ...Kind) (Caller, error) {
	caller := Caller{Context: rest.ForServer(ctx, r.Guild)}
	c, err := a.find(ctx, r.Presented, kinds...)
	if err != nil {
		return caller, err
	}
	if err := a.requests.Take(ctx, c.Hash); err != nil {
		return caller, err
	}
	if c.GuildID != r.Guild {
		return caller, errOtherServer
	}
	if r.Writes && Kind(c.Kind) == ReadKey {
		return caller, app.Refuse(permissions.CodeAuthority, "This key can only read. Make one with write access in /config api.")
	}
	caller.Actor, err = a.actorOf(ctx, c, r.Writes)
	return caller, err
}

var errOtherServer = app.Refuse(permissions.CodeAuthority, "That key or sign-in is for another server.")

// find asks the database for a credential of one of some kinds.
func (a *Access) find(ctx context.Context, p Presented, kinds ...Kind) (*storage.Credential, error) {
	if p.Secret == "" {
		return nil, ErrUnknown
	}
	c, err := a.read(ctx, hashOf(p.Secret), p.From)
	if err != nil {
		return nil, err
	}
	if c == nil || !slices.Contains(kinds, Kind(c.Kind)) || c.ExpiresAt != 0 && c.ExpiresAt <= models.At(a.gate.Now()) {
		return nil, ErrUnknown
	}
	return c, nil
}

func (a *Access) read(ctx context.Context, hash, from string) (*storage.Credential, error) {
	if _, known := a.known.Peek(hash); !known && hash != a.checkHash {
		if err := a.strangers.Take(ctx, from); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, databasePatience)
	defer cancel()
	c, err := a.credentials.Find(ctx, hash)
	if c != nil {
		a.known.Put(hash, true)
	}
	return c, err
}

// actorOf returns a credential's member if they may still use it. For a write, Discord is
// asked afresh.
func (a *Access) actorOf(ctx context.Context, c *storage.Credential, writes bool) (app.Actor, error) {
	server, err := a.directory.Server(ctx, c.GuildID)
	if server == nil {
		return app.Actor{}, cmp.Or(err, app.Refuse(permissions.CodeGuildOnly, "The bot is no longer in that server."))
	}
	lookUp := a.directory.Member
	if writes {
		lookUp = a.directory.MemberNow
	}
	member, err := lookUp(ctx, c.GuildID, c.UserID)
	switch {
	case err != nil:
		return app.Actor{}, err
	case member == nil:
		return app.Actor{}, app.Refuse(permissions.CodeGuildOnly, "The member whom this acts as has left the server.")
	case member.TimedOutUntil.After(a.gate.Now()):
		return app.Actor{}, app.Refuse(permissions.CodeSuspended, "The member whom this acts as is timed out in Discord.")
	}
	actor, err := a.gate.ActorIn(ctx, server, a.gate.Member(server, c.UserID, member.Roles), permissions.Place{})
	if err != nil {
		return app.Actor{}, err
	}
	actor.Name = member.Name
	if Kind(c.Kind) == signIn {
		actor.Via = "web panel"
		return actor, a.gate.Require(actor, analysis.ConfigWeb)
	}
	actor.Via = "key " + c.Name
	return actor, a.gate.Require(actor, analysis.ConfigAPI)
}
