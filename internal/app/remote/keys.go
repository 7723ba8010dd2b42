package remote

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// The limits on a server's keys.
const (
	maxKeys    = 25
	MaxKeyName = 32
)

// Key describes an API key, without its secret.
type Key struct {
	ID     string // tells it from a later one of the same name
	Name   string
	Access Kind
	Maker  permissions.ID
	MadeAt time.Time
}

func keyOf(c storage.Credential) Key {
	return Key{ID: phrase.Digest(c.Hash), Name: c.Name, Access: Kind(c.Kind), Maker: c.UserID, MadeAt: c.MadeAt.Time()}
}

// Keys lists a server's keys, oldest first.
func (a *Access) Keys(ctx context.Context, actor app.Actor) (keys []Key, err error) {
	if err := a.gate.Require(actor, analysis.ConfigAPI); err != nil {
		return nil, err
	}
	stored, err := a.credentials.Keys(ctx, actor.Server.ID)
	for _, c := range stored {
		keys = append(keys, keyOf(c))
	}
	return keys, err
}

// Serving reports whether the bot's owner has turned the API on.
func (a *Access) Serving() bool { return a.settings.Listen != "" || a.settings.URL != "" }

// MakeKey returns the secret of a new key, which acts as the actor.
func (a *Access) MakeKey(ctx context.Context, actor app.Actor, name string, access Kind) (secret string, err error) {
	if err := a.requireEverywhere(actor, analysis.ConfigAPI); err != nil {
		return "", err
	}
	name = strings.Join(strings.Fields(phrase.Tidy(name)), " ")
	switch {
	case !a.Serving():
		return "", app.Errorf("The HTTP API is off. The bot's owner can turn it on with the setting `web.listen`.")
	case name == "" || phrase.Length(name) > MaxKeyName:
		return "", app.Errorf("Give the key a `name` of 1 to %d characters, such as that of the program that will use it.", MaxKeyName)
	case access != ReadKey && access != WriteKey:
		return "", app.Errorf("A key's `access` is `read` or `write`.")
	}
	key := storage.Credential{GuildID: actor.Server.ID, UserID: actor.ID, Kind: string(access), Name: name}
	secret, err = a.issue(ctx, key, "rg_", func(keys []storage.Credential) error {
		if slices.ContainsFunc(keys, func(other storage.Credential) bool { return phrase.Fold(other.Name) == phrase.Fold(name) }) {
			return app.Errorf("There already is a key named “%s”. Choose another name, or revoke that key first.", phrase.Escape(name))
		}
		if len(keys) >= maxKeys {
			return app.Errorf("This server has %d keys, which is the most. Revoke one first.", maxKeys)
		}
		return nil
	})
	if err != nil {
		return "", err
	}
	a.logger.Info("an API key was made", "guild", actor.Server.ID, "user", actor.ID, "name", name, "access", access)
	return secret, nil
}

// requireEverywhere gates a command where the actor is, and also in no channel, which is
// where every request over HTTP comes from.
func (a *Access) requireEverywhere(actor app.Actor, command permissions.Pattern) error {
	if err := a.gate.Require(actor, command); err != nil {
		return err
	}
	actor.Place = permissions.Place{}
	if a.gate.Require(actor, command) != nil {
		return app.Refuse(permissions.CodeAuthority, "A request over HTTP comes from no channel, so you need %s in the whole server, and not only here.",
			actor.Names().Plain().Pattern(command))
	}
	return nil
}

// RevokeKey ends a key of the actor's, or of someone below them.
func (a *Access) RevokeKey(ctx context.Context, actor app.Actor, id string) (Key, error) {
	if err := a.gate.Require(actor, analysis.ConfigAPI); err != nil {
		return Key{}, err
	}
	keys, err := a.credentials.Keys(ctx, actor.Server.ID)
	if err != nil {
		return Key{}, err
	}
	at := slices.IndexFunc(keys, func(c storage.Credential) bool { return keyOf(c).ID == id })
	if at < 0 {
		return Key{}, app.Errorf("That key has been revoked already.")
	}
	key := keys[at]
	if err := a.checkAbove(ctx, actor, key.UserID); err != nil {
		return Key{}, err
	}
	if err := a.revoke(ctx, key.Hash); err != nil {
		return Key{}, err
	}
	a.logger.Info("an API key was revoked", "guild", actor.Server.ID, "user", actor.ID, "name", key.Name)
	return keyOf(key), nil
}

func (a *Access) revoke(ctx context.Context, hash string) error {
	defer a.stored.Forget(ctx, hash)
	_, err := a.credentials.Delete(ctx, hash)
	return err
}

// checkAbove goes by ranks as edits do: a temporary one neither empowers the actor nor
// exposes the maker.
func (a *Access) checkAbove(ctx context.Context, actor app.Actor, user permissions.ID) error {
	maker := a.gate.Member(actor.Server, user, nil)
	if user == actor.ID || actor.Standing > maker.Standing {
		return nil
	}
	found, err := a.directory.MemberNow(ctx, actor.Server.ID, user)
	if err != nil {
		return err
	}
	if found != nil {
		maker.Roles = found.Roles
	}
	own := min(actor.Rank(), analysis.PermanentRank(actor.Policy, actor.Member))
	theirs := max(actor.Policy.Rank(maker, actor.Now), analysis.PermanentRank(actor.Policy, maker))
	if maker.Standing != permissions.Ordinary || own <= theirs {
		return app.Refuse(permissions.CodeAuthority, "Only a key's maker, or someone above them, can revoke it.")
	}
	return nil
}
