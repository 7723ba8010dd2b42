package remote

import (
	"cmp"
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// How long a link to the panel works, and how long its sign-in lasts.
const (
	linkLifetime   = 5 * time.Minute
	SignInLifetime = time.Hour
)

// SignInPath is the page that a link opens.
const SignInPath = "/sign-in"

// Link returns an address at which the actor signs in to the panel, once. Its token is in
// the fragment, which browsers do not send, so it reaches no proxy's log.
func (a *Access) Link(ctx context.Context, actor app.Actor) (string, error) {
	if err := a.requireEverywhere(actor, analysis.ConfigWeb); err != nil {
		return "", err
	}
	if a.URL() == "" {
		return "", app.Errorf("The web panel is off. The bot's owner can turn it on with the settings `web.listen` and `web.url`.")
	}
	token, err := a.issueBrief(ctx, link, actor.Server.ID, actor.ID, linkLifetime)
	return a.URL() + SignInPath + "#" + token, err
}

// SignIn spends a link's token, and returns the secret of a sign-in to its server.
func (a *Access) SignIn(ctx context.Context, token Presented) (secret string, guild permissions.ID, err error) {
	c, err := a.find(ctx, token, link)
	if err != nil {
		return "", 0, err
	}
	if unspent, err := a.credentials.Delete(ctx, c.Hash); !unspent {
		return "", 0, cmp.Or(err, ErrUnknown)
	}
	secret, err = a.issueBrief(ctx, signIn, c.GuildID, c.UserID, SignInLifetime)
	return secret, c.GuildID, err
}

// SignOut ends a sign-in, whatever its member may still do.
func (a *Access) SignOut(ctx context.Context, secret Presented) error {
	c, err := a.find(ctx, secret, signIn)
	if err != nil {
		return err
	}
	return a.revoke(ctx, c.Hash)
}

func (a *Access) issueBrief(ctx context.Context, kind Kind, guild, user permissions.ID, lifetime time.Duration) (string, error) {
	c := storage.Credential{GuildID: guild, UserID: user, Kind: string(kind), ExpiresAt: models.At(a.gate.Now().Add(lifetime))}
	return a.issue(ctx, c, "", func([]storage.Credential) error { return nil })
}
