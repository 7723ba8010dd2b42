//go:build unix

package e2e

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
)

func TestVersion(t *testing.T) {
	t.Parallel()
	watchSources(t)
	w := newWorld(t, "")
	w.write("config.yaml", "not: [settings")
	w.succeeds("version").prints("rankgate " + builtVersion + " (go")
	w.succeeds("--version").prints(builtVersion)
	w.succeeds("--help").prints("rankgate demo", "check", "export", "import", "import-tux", "healthcheck", "version")
}

func TestMistakesAreExplainedAndLeaveNothingBehind(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		line            string // the arguments
		variable, value string
		settings        string // config.yaml
		want            []string
	}{
		"no token":             {variable: "DISCORD_TOKEN", want: []string{"DISCORD_TOKEN", "rankgate demo"}},
		"no token to check":    {line: "check", variable: "DISCORD_TOKEN", want: []string{"DISCORD_TOKEN"}},
		"misspelt key":         {settings: "log:\n  lvel: debug\n", want: []string{"config.yaml, line 2", "log.lvel", "log.level"}},
		"misspelt variable":    {variable: "RANKGATE_LOG_LVEL", value: "debug", want: []string{"RANKGATE_LOG_LVEL", "RANKGATE_LOG_LEVEL"}},
		"bad value":            {settings: "cache: {ttl: soon}\n", want: []string{"cache.ttl"}},
		"missing settings":     {line: "--config gone.yaml", want: []string{"gone.yaml"}},
		"missing folder":       {variable: "DATABASE_URL", value: "gone/rankgate.db", want: []string{"database.url", "folder must exist"}},
		"other database":       {variable: "DATABASE_URL", value: "mysql://bot:hunter2@127.0.0.1/bot", want: []string{"database.url", "postgres://"}},
		"unknown subcommand":   {line: "chek", want: []string{`unknown command "chek"`, "check"}},
		"unheard-of word":      {line: "serve", want: []string{`unknown command "serve"`, "rankgate --help"}},
		"unknown flag":         {line: "export --server 1", want: []string{"--server", "rankgate export --help"}},
		"export of no server":  {line: "export", want: []string{"guild", "rankgate export --help"}},
		"import of no file":    {line: "import --guild 1", want: []string{"rankgate import --guild ID [--dry-run] FILE"}},
		"health without serve": {line: "healthcheck", want: []string{"http.listen is off"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, "")
			if c.variable != "" {
				w = w.with(c.variable, c.value)
			}
			if c.settings != "" {
				w.write("config.yaml", c.settings)
			}
			before := len(w.files())
			p := w.fails(strings.Fields(c.line)...).logs(c.want...)
			if p.stdout.String() != "" || !strings.HasPrefix(p.stderr.String(), "rankgate: ") {
				t.Error("want one message, on standard error")
			}
			if len(w.files()) != before || len(w.Discord.Requests()) > 0 {
				t.Errorf("it left the files %q, and made %d requests", w.files(), len(w.Discord.Requests()))
			}
		})
	}
}

func TestRejectedToken(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "").with("DISCORD_TOKEN", "an.outdated.token")
	w.fails().logs("the token was rejected by Discord", "Developer Portal")
	w.fails("check").prints("database: ok").logs("the token was rejected by Discord")
	if requests := w.Discord.Requests(); len(requests) != 2 {
		t.Errorf("two runs made %d requests with a rejected token", len(requests))
	}
}

func TestCheck(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		w := newWorld(t, database)
		w.succeeds("check").prints("settings: ok", "database: ok", "token: ok", w.Discord.Owner().String(), "shards: ok", "invite link: https://")
		for _, r := range w.Discord.Requests() {
			if r.Method != http.MethodGet {
				t.Errorf("check sent %s %s", r.Method, r.Path)
			}
		}
		if len(w.Discord.Identifies()) > 0 {
			t.Error("check went online")
		}
	})
}

func TestWrongDatabasePassword(t *testing.T) {
	t.Parallel()
	database := get(url.Parse(dbtest.Postgres(t)))(t)
	database.User = url.UserPassword(database.User.Username(), "hunter2")
	w := newWorld(t, database.String())
	w.fails().logs("database.url", "password authentication failed")
	w.fails("check").prints("settings: ok").logs("database.url")
	w.with("DATABASE_URL", "").fails("import-tux", "--from", database.String()).logs("password authentication failed")
}
