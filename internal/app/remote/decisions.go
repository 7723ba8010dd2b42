package remote

import (
	"context"
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Asker is a program that may ask for decisions.
type Asker struct {
	access *Access
	hash   string
	// maker is the actor of a server's key. With web.check_token there is none.
	maker *app.Actor
}

// Ask admits web.check_token, and a key whose maker may run /access explain. After a
// refusal, the actor is good only for wording it.
func (a *Access) Ask(ctx context.Context, p Presented) (Asker, app.Actor, error) {
	if p.Secret == "" {
		return Asker{}, app.Actor{}, ErrUnknown
	}
	hash := hashOf(p.Secret)
	// The token is looked for too, though never stored, to learn that the database is up.
	key, err := a.stored.Get(ctx, hash, func() (*storage.Credential, error) { return a.read(ctx, hash, p.From) })
	switch {
	case err != nil:
		return Asker{}, app.Actor{}, err
	case hash == a.checkHash:
		return Asker{access: a}, app.Actor{}, nil
	case key == nil || key.ExpiresAt != 0:
		return Asker{}, app.Actor{}, ErrUnknown
	}
	maker, err := a.actorOf(ctx, key, false)
	if err == nil {
		err = a.gate.Require(maker, analysis.AccessExplain)
	}
	return Asker{a, hash, &maker}, maker, err
}

// Question asks whether a member may run a command in a channel or thread.
type Question struct {
	Command              string // its full name
	Guild, Channel, User permissions.ID
	Roles                []permissions.ID
	RolesKnown           bool // otherwise Discord is asked
}

// Answer is a decision, with what to tell the member in Discord's Markdown.
type Answer struct {
	Allowed bool
	Code    permissions.Code
	Rank    permissions.Rank
	Message string
}

// ErrNoGuild refuses a question that web.check_token asks of no server.
var ErrNoGuild = errors.New("the question names no server")

// noSuchChannel answers for a channel that is unknown, another server's, or hidden from a key's maker.
func noSuchChannel() Answer {
	return Answer{Code: permissions.CodeChannel, Message: "That is no channel of this server, as far as the gate can see."}
}

// noSuchMember answers for someone who is not in the server.
func noSuchMember() Answer {
	return Answer{Code: permissions.CodeGuildOnly, Message: "That is no member of this server."}
}

// Decide answers a question as the gate would.
func (asker Asker) Decide(ctx context.Context, q Question) (Answer, error) {
	a := asker.access
	actor, err := asker.serverOf(ctx, q)
	if err != nil || actor.Server == nil || q.Channel == 0 {
		return noSuchChannel(), err
	}
	channel, found, err := a.directory.Channel(ctx, actor.Server, q.Channel)
	if !found || asker.maker != nil && analysis.HiddenFrom(actor.Member, channel.ID, actor.Server, actor.Policy, actor.Now) {
		return noSuchChannel(), err
	}
	if q.User == 0 {
		return noSuchMember(), nil
	}
	if !q.RolesKnown {
		member, err := a.directory.Member(ctx, actor.Server.ID, q.User)
		if member == nil {
			return noSuchMember(), err
		}
		q.Roles = member.Roles
	}
	actor.Member = a.gate.Member(actor.Server, q.User, q.Roles)

	command, known := a.catalog.Command(permissions.Pattern(phrase.Fold(q.Command)))
	if !known {
		return Answer{
			Code: permissions.CodeUnconfigured, Rank: actor.Policy.Rank(actor.Member, actor.Now),
			Message: fmt.Sprintf("The gate knows no command named “%s”. It takes full names, such as `moderation.ban` "+
				"or those in `external.commands`.", phrase.Quote(q.Command, 100)),
		}, nil
	}
	decision := actor.Policy.Decide(a.gate.Request(command, actor.Member, analysis.PlaceOf(channel)), actor.Now)
	answer := Answer{Allowed: decision.Allowed, Code: decision.Code, Rank: decision.Rank, Message: "You can use it."}
	if !decision.Allowed {
		answer.Message = actor.Names().Denial(command, decision)
	}
	return answer, nil
}

// serverOf returns an actor in the server that a question is about, which has no Server if
// the bot is not in it.
func (asker Asker) serverOf(ctx context.Context, q Question) (app.Actor, error) {
	a := asker.access
	if asker.maker != nil {
		if q.Guild != 0 && q.Guild != asker.maker.Server.ID {
			return app.Actor{}, errOtherServer
		}
		return *asker.maker, a.decisions.Take(ctx, asker.hash)
	}
	if q.Guild == 0 {
		return app.Actor{}, ErrNoGuild
	}
	server, err := a.directory.Server(ctx, q.Guild)
	if server == nil {
		return app.Actor{}, err
	}
	return a.gate.ActorIn(ctx, server, permissions.Member{}, permissions.Place{})
}
