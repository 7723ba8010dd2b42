package settings_test

import (
	"log/slog"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/rankgate/rankgate/config"
)

// secret has the shape of a token, and stands for passwords too.
var secret = strings.Repeat("s3cret", 4) + ".s3cret." + strings.Repeat("s3cret", 5)

// given is what an operator has set up.
type given struct {
	yaml  string // config.yaml, if not empty
	token string // token.txt, if not empty
	env   []string
	path  string
}

// load calls Load in an empty folder, with no settings but those given.
func (g given) load(t *testing.T) (config.Config, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if strings.HasPrefix(name, "RANKGATE_") || name == "DISCORD_TOKEN" || name == "DATABASE_URL" {
			t.Setenv(name, "")
		}
	}
	for _, pair := range g.env {
		name, value, _ := strings.Cut(pair, "=")
		t.Setenv(name, value)
	}
	for name, text := range map[string]string{"config.yaml": g.yaml, "token.txt": g.token} {
		if text == "" {
			continue
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return config.Load(g.path)
}

func (g given) expect(t *testing.T, want config.Config) {
	t.Helper()
	got, err := g.load(t)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("Load (-want +got):\n%s", diff)
	}
}

func savedByNotepad(t *testing.T, text string) string {
	t.Helper()
	saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

const everyKey = `
discord:
  token: abc.def
  api_url: http://127.0.0.1:9000/
  dev_guild: 9007199254740993
bot:
  owners: [1234567890123456789, "1234567890123456781"]
  sysadmins: 1234567890123456783
  require_subscription: yes
database:
  url: postgres://me:p%2Fw@db/rankgate
cache:
  ttl: 1h 30m
shards:
  count: 4
  ids:
    - 0
    - 3
http:
  listen: :8080
log:
  level: warn
  format: json
`

func TestEveryWayOfWritingGivesTheSameSettings(t *testing.T) {
	want := config.Config{
		Discord: config.Discord{Token: "abc.def", APIURL: "http://127.0.0.1:9000", DevGuild: 9007199254740993},
		Bot: config.Bot{
			Owners:              []config.ID{1234567890123456789, 1234567890123456781},
			Sysadmins:           []config.ID{1234567890123456783},
			RequireSubscription: true,
		},
		Database: config.Database{URL: "postgres://me:p%2Fw@db/rankgate"},
		Cache:    config.Cache{TTL: 90 * time.Minute},
		Shards:   config.Shards{Count: 4, IDs: []int{0, 3}},
		HTTP:     config.HTTP{Listen: ":8080"},
		Log:      config.Log{Level: slog.LevelWarn, Format: config.FormatJSON},
	}
	capitals := strings.NewReplacer("log", "Log", "level", "LEVEL", "warn", "Warn", "json", "JSON", "yes", "YES", "postgres", "Postgres")
	for name, g := range map[string]given{
		"plain":           {yaml: everyKey},
		"named":           {yaml: everyKey, path: "./config.yaml"},
		"byte-order mark": {yaml: "\uFEFF" + everyKey},
		"UTF-16 and CRLF": {yaml: savedByNotepad(t, everyKey)},
		"capitals":        {yaml: capitals.Replace(everyKey)},
		"dotted keys":     {yaml: strings.Replace(everyKey, "cache:\n  ttl", "cache.ttl", 1)},
		"document marks":  {yaml: "---" + everyKey + "---\n"},
		"no-break spaces": {yaml: strings.ReplaceAll(everyKey, " ", "\u00a0")},
		"environment": {env: []string{
			"RANKGATE_DISCORD_TOKEN=abc.def",
			"RANKGATE_DISCORD_API_URL=http://127.0.0.1:9000",
			"RANKGATE_DISCORD_DEV_GUILD=9007199254740993",
			"RANKGATE_BOT_OWNERS=1234567890123456789, 1234567890123456781,",
			"RANKGATE_BOT_SYSADMINS=1234567890123456783\r",
			"RANKGATE_BOT_REQUIRE_SUBSCRIPTION=1",
			`DATABASE_URL="postgres://me:p%2Fw@db/rankgate"`,
			"RANKGATE_CACHE_TTL=90m",
			"RANKGATE_SHARDS_COUNT=4",
			"RANKGATE_SHARDS_IDS=0,3,3",
			"RANKGATE_HTTP_LISTEN=:8080",
			"RANKGATE_LOG_LEVEL=warning",
			"RANKGATE_LOG_FORMAT=json",
		}},
	} {
		t.Run(name, func(t *testing.T) { g.expect(t, want) })
	}
}

func TestDefaultsApply(t *testing.T) {
	example, err := os.ReadFile("../../config.example.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for name, g := range map[string]given{
		"no file":              {},
		"the example":          {yaml: string(example)},
		"only comments":        {yaml: "# nothing yet\n"},
		"empty values":         {yaml: "discord:\nlog:\n  level:\n  format: ~\n"},
		"the environment wins": {yaml: "http:\n  listen: :80\n", env: []string{"RANKGATE_HTTP_LISTEN=off"}},
		"foreign variables": {env: []string{
			"RANKGATE_TEST_POSTGRES=require",
			"RANKGATE_SERVICE_HOST=10.0.0.1",
			"RANKGATE_SERVICE_PORT_METRICS=80",
			"RANKGATE_PORT=tcp://10.0.0.1:80",
			"RANKGATE_DATABASE_PORT_5432_TCP_ADDR=10.0.0.2",
		}},
	} {
		t.Run(name, func(t *testing.T) { g.expect(t, config.Default()) })
	}
}

func TestTokenSources(t *testing.T) {
	want := config.Default()
	want.Discord.Token = "right"
	for name, g := range map[string]given{
		"pasted carelessly":     {env: []string{"DISCORD_TOKEN= “Bot  'right'”\u200b\n"}},
		"the prefixed variable": {env: []string{"DISCORD_TOKEN=wrong", "RANKGATE_DISCORD_TOKEN=right"}},
		"an empty variable":     {yaml: "discord.token: right", env: []string{"DISCORD_TOKEN="}},
		"a file from Notepad":   {yaml: "discord.token_file: token.txt", token: savedByNotepad(t, "right\n")},
		"variable over file":    {yaml: "discord.token_file: missing.txt", env: []string{"DISCORD_TOKEN=right"}},
		"file variable over key": {
			yaml: "discord.token: wrong", token: "right", env: []string{"RANKGATE_DISCORD_TOKEN_FILE=token.txt"},
		},
	} {
		t.Run(name, func(t *testing.T) { g.expect(t, want) })
	}
}

func TestDatabaseURLsAreKept(t *testing.T) {
	for _, url := range []config.Secret{
		`C:\Users\me@work\rankgate.db`,
		"/var/lib/rank gate/postgres.db",
		"postgresql:///rankgate?host=/run/postgresql",
		"postgres://me:pw@one:5432,two:5432/rankgate?sslmode=require",
	} {
		want := config.Default()
		want.Database.URL = url
		given{yaml: "database:\n  url: " + url.Reveal()}.expect(t, want)
	}
}

func TestWebSettingsAndExternalCommandsReachTheirFields(t *testing.T) {
	want := config.Default()
	want.Web = config.Web{Listen: "127.0.0.1:8081", URL: "https://gate.example.org", CheckToken: config.Secret(secret)}
	want.External.Commands = []string{"music.play", "music.skip"}
	given{
		yaml: "web: {listen: '127.0.0.1:8081', url: 'https://gate.example.org/'}\nexternal.commands: [Music.Play, music.skip]",
		env:  []string{"RANKGATE_WEB_CHECK_TOKEN=" + secret},
	}.expect(t, want)
}

func TestFromEnvironmentLeavesAHostsOwnSettingsAlone(t *testing.T) {
	host := given{yaml: "prefix: '!'\n", env: []string{"DATABASE_URL=mysql://host/music", "DISCORD_TOKEN=theirs", "RANKGATE_LOG_LEVEL=debug"}}
	if _, err := host.load(t); err == nil {
		t.Fatal("Load took the host's settings")
	}
	want := config.Default()
	want.Log.Level = slog.LevelDebug
	got, err := config.FromEnvironment()
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("FromEnvironment: %v (-want +got):\n%s", err, diff)
	}
}
