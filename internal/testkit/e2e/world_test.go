//go:build unix

package e2e

import (
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// patience bounds the waits for a reply and for a process to end, generously, as the machine may be loaded.
const patience = time.Minute

type args = bottest.Args

// world is Discord with one server, and a folder and an environment to run the
// binary in. Of bottest.World it uses the members, and never the built-in bot.
type world struct {
	*bottest.World
	program string
	dir     string
	env     map[string]string
}

// newWorld returns a world whose bot uses a database, or with "" the default one.
func newWorld(t *testing.T, database string) *world {
	t.Helper()
	return emptyWorld(t, database, standin.Options{}).withServer("Gophers")
}

// emptyWorld returns a world that has no server yet.
func emptyWorld(t *testing.T, database string, o standin.Options) *world {
	t.Helper()
	o.ResponseWindow, o.Timeout, o.MaxConcurrency = patience, patience, 16
	discord := standintest.New(t, o)
	return &world{World: &bottest.World{T: t, Discord: discord}, program: binary, dir: t.TempDir(), env: map[string]string{
		"DISCORD_TOKEN": discord.Token(), "DATABASE_URL": database,
	}}
}

// withServer adds a server, on the next shard, and returns the world as seen from there.
func (w *world) withServer(name string) *world {
	other := *w
	other.World = &bottest.World{T: w.T, Discord: w.Discord, Guild: w.Discord.AddGuild(standin.Guild{Name: name}).ID}
	other.General = other.Channel("general")
	return &other
}

// with returns the world with one more variable, or with "" one less.
func (w *world) with(name, value string) *world {
	other := *w
	other.env = maps.Clone(w.env)
	other.env[name] = value
	return &other
}

// environment is all that a process inherits. It always points at the stand-in.
func (w *world) environment() []string {
	env := []string{"RANKGATE_DISCORD_API_URL=" + w.Discord.URL(), "GORACE=atexit_sleep_ms=0"}
	for name, value := range w.env {
		if value != "" {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// secrets lists what a process with these arguments must never print.
func (w *world) secrets(arguments []string) []string {
	secrets := []string{w.Discord.Token()}
	if token := w.env["DISCORD_TOKEN"]; token != "" {
		secrets = append(secrets, token)
	}
	for _, text := range append([]string{w.env["DATABASE_URL"]}, arguments...) {
		if u, err := url.Parse(text); err == nil {
			if password, ok := u.User.Password(); ok {
				secrets = append(secrets, password)
			}
		}
	}
	return secrets
}

// write puts a file in the working folder, and returns its name.
func (w *world) write(name, content string) string {
	w.T.Helper()
	must(w.T, os.WriteFile(filepath.Join(w.dir, name), []byte(content), 0o600))
	return name
}

// files lists the working folder.
func (w *world) files() (names []string) {
	w.T.Helper()
	for _, entry := range get(os.ReadDir(w.dir))(w.T) {
		names = append(names, entry.Name())
	}
	return names
}

// open opens the bot's database from the test.
func (w *world) open() (*models.DB, *permissions.Store) {
	w.T.Helper()
	db := get(models.Open(w.T.Context(), w.env["DATABASE_URL"]))(w.T)
	w.T.Cleanup(func() { must(w.T, db.Close()) })
	return db, permissions.NewStore(db, &permissions.Catalog{}, permissions.StoreOptions{})
}

// within waits for a condition that the product promises within a limit. Only a
// try that began after the limit can fail it, so a slow answer does not.
func (w *world) within(limit time.Duration, what string, condition func() bool) {
	w.T.Helper()
	start := time.Now()
	w.Eventually(what, func() bool {
		late := time.Since(start) > limit
		holds := condition()
		if !holds && late {
			w.T.Fatalf("it took more than %s until %s", limit, what)
		}
		return holds
	})
}

// answers returns the condition that /ping gets a user a refusal, or with "" none.
func answers(user bottest.User, code permissions.Code) func() bool {
	return func() bool {
		return strings.TrimPrefix(user.Run("ping", nil).Footer(), "denied: ") == string(code)
	}
}

// contains checks that a text has each part.
func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q is missing from:\n%s", part, text)
		}
	}
}
