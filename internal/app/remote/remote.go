// Package remote holds the use cases for those who come over HTTP: keys, the web panel's
// sign-ins, and decisions for other programs. A key or a sign-in only says which member
// is asking. What they may do is up to the same gate and use cases as in Discord.
package remote

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Kind is what a credential is for.
type Kind string

// The kinds of credential.
const (
	ReadKey  Kind = "read"
	WriteKey Kind = "write"
	link     Kind = "link"
	signIn   Kind = "sign-in"
)

// The rates, as so many a second after a burst.
const (
	requestsPerSecond, requestBurst   = 20, 200
	decisionsPerSecond, decisionBurst = 20_000, 20_000
	strangersPerSecond, strangerBurst = 10, 100
)

// Access makes, checks and revokes credentials. It is safe for concurrent use.
type Access struct {
	gate        *app.Gate
	catalog     *permissions.Catalog
	directory   *app.Directory
	credentials storage.Credentials
	settings    config.Web
	logger      *slog.Logger

	url       atomic.Pointer[string]
	checkHash string // of web.check_token

	// stored spares a stream of decisions the database, which must still answer once a second.
	stored *app.Recent[string, *storage.Credential]
	// known holds the hashes that were valid lately, which a flood of wrong ones must not shut out.
	known                          *app.Recent[string, bool]
	requests, decisions, strangers app.Rate[string]
}

// New returns a bot's Access.
func New(
	gate *app.Gate, catalog *permissions.Catalog, directory *app.Directory, credentials storage.Credentials, settings config.Web, logger *slog.Logger,
) *Access {
	a := &Access{
		gate: gate, catalog: catalog, directory: directory, credentials: credentials, settings: settings, logger: logger,
		stored:    app.NewRecent[string, *storage.Credential](gate, time.Second),
		known:     app.NewRecent[string, bool](gate, time.Hour),
		requests:  app.NewRate[string](gate, requestsPerSecond, requestBurst),
		decisions: app.NewRate[string](gate, decisionsPerSecond, decisionBurst),
		strangers: app.NewRate[string](gate, strangersPerSecond, strangerBurst),
	}
	a.url.Store(&settings.URL)
	if settings.CheckToken != "" {
		a.checkHash = hashOf(settings.CheckToken.Reveal())
	}
	return a
}

// URL returns the address that browsers and programs use, which is empty if it is not known.
func (a *Access) URL() string { return *a.url.Load() }

// Listen returns where this process serves, which is empty for nowhere.
func (a *Access) Listen() string { return a.settings.Listen }

// SetURL supplies the address where the settings give none.
func (a *Access) SetURL(url string) { a.url.Store(&url) }

// ErrUnknown is the error for a secret that is wrong, revoked, spent or expired.
var ErrUnknown = errors.New("no valid credential")

// hashOf needs no salt and no stretching, since secrets are random.
func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// issue stores a credential, and returns its secret.
func (a *Access) issue(ctx context.Context, c storage.Credential, prefix string, accept func(keys []storage.Credential) error) (string, error) {
	secret := prefix + rand.Text() + rand.Text()
	c.Hash, c.MadeAt = hashOf(secret), models.At(a.gate.Now())
	return secret, a.credentials.Add(ctx, c, accept)
}
