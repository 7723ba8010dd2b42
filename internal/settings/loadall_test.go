package settings_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/settings"
)

type history struct{ filled, firstRelease bool }

func (h history) Filled(context.Context, string) bool { return h.filled }

func (h history) FromFirstRelease(context.Context, string) (bool, error) { return h.firstRelease, nil }

type files map[string]string

// loadAll adds files to what is given, and checks that Load takes no notice of them.
func (g given) loadAll(t *testing.T, further files, h history) (config.Config, settings.Report, error) {
	t.Helper()
	before, _ := g.load(t)
	for name, text := range further {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	environment := os.Environ()
	c, report, err := settings.LoadAll(t.Context(), g.path, h, config.Default())
	if after, _ := config.Load(g.path); !cmp.Equal(before, after) || !cmp.Equal(environment, os.Environ()) {
		t.Error("the further files have changed Load or the environment")
	}
	return c, report, err
}

func TestEachSettingComesFromTheStrongestSource(t *testing.T) {
	g := given{env: []string{"RANKGATE_BOT_OWNERS=1"}, token: "right", yaml: "bot: {owners: 2, sysadmins: 2}\ndiscord: {dev_guild: '', token_file: token.txt}"}
	got, report, err := g.loadAll(t, files{
		"config.yml": "bot: {owners: 3, sysadmins: 3}\ndiscord.dev_guild: 3",
		".env":       "RANKGATE_BOT_OWNERS=4\nRANKGATE_BOT_SYSADMINS='4\nRANKGATE_DISCORD_DEV_GUILD=4\nRANKGATE_SHARDS_COUNT=4\nRANKGATE_DISCORD_TOKEN=wrong",
	}, history{})
	want := config.Default()
	want.Bot.Owners, want.Bot.Sysadmins, want.Discord.DevGuild, want.Shards.Count, want.Discord.Token = []config.ID{1}, []config.ID{2}, 3, 4, "right"
	if diff := cmp.Diff(want, got) + cmp.Diff(settings.Report{Files: []string{"config.yaml", "config.yml", ".env"}}, report); diff != "" || err != nil {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestDotenvAsPeopleSaveIt(t *testing.T) {
	const url = `postgres://me:pa$$word$HOME@db/x`
	const plain = "DISCORD_TOKEN=right\nDATABASE_URL=" + url + "\n"
	want := config.Default()
	want.Discord.Token, want.Database.URL = "right", url
	for name, text := range map[string]string{
		"plain":             plain,
		"Notepad":           savedByNotepad(t, plain),
		"byte-order mark":   "\uFEFF" + plain,
		"Latin-1 elsewhere": "# r\xe9glages\r\nCITY=K\xf6ln\r\n" + plain,
		"shell":             "export DISCORD_TOKEN='right' # the bot's\n  export\tDATABASE_URL=\"" + url + "\"",
		"spaces and colons": "discord_token\u00a0= “right”\nDATABASE_URL: " + url + "  # hosted",
		"the last one":      "DISCORD_TOKEN=wrong\n" + plain + "#DISCORD_TOKEN=wrong\nRANKGATE_LOG_LEVEL= # none",
		"only a comment":    plain + "RANKGATE_DATABASE_URL=# fill me in\nRANKGATE_LOG_LEVEL=#debug\nRANKGATE_LOG_FORMAT=#",
		"lines of others":   "[section]\nwhat is this\nOPEN=\"quote\nPGHOST=${X}\n" + plain + "KEY=\"-----\nDISCORD_TOKEN=wrong\n-----\"\n",
	} {
		t.Run(name, func(t *testing.T) {
			got, report, err := given{}.loadAll(t, files{".env": text}, history{})
			if diff := cmp.Diff(want, got); diff != "" || err != nil || len(report.Warnings) > 0 {
				t.Errorf("%v %q (-want +got):\n%s", err, report.Warnings, diff)
			}
		})
	}
}

func TestMistakesInFurtherFilesAreNamedAndNotQuoted(t *testing.T) {
	for name, test := range map[string]struct {
		files files
		want  string
		stops bool
	}{
		"open quote":      {files{".env": "A='\n'\nDISCORD_TOKEN=\"s3cret"}, "(.env, line 3): close the quote", true},
		"no equals sign":  {files{".env": "DISCORD_TOKEN s3cret"}, "NAME=value", true},
		"Latin-1":         {files{".env": "DATABASE_URL=s3cret\xe9.db"}, "UTF-8", true},
		"a reference":     {files{".env": "A=s3cret\nDISCORD_TOKEN=${A}"}, "discord.token (.env, line 2): this holds a placeholder", true},
		"a template":      {files{"config.yml": "database:\n  url: {{ s3cret }}"}, "line 2: database.url: this holds a placeholder", true},
		"misspelt key":    {files{"config.yml": "log:\n  lvel: s3cret"}, "config.yml, line 2", true},
		"misspelt name":   {files{".env": "RANKGATE_LOG_LVEL=s3cret"}, "nearest is RANKGATE_LOG_LEVEL", false},
		"no text":         {files{".env": "\x00GITCRYPT\xff s3cret and more"}, ".env is ignored", false},
		"another program": {files{"config.yml": "prefix: s3cret"}, "config.yml is ignored", false},

		"a placeholder like a comment": {files{".env": "DATABASE_URL=#{s3cret}#"}, "placeholder", true},
		"another's list":               {files{"config.yml": "- name: s3cret\n  database: x"}, "config.yml is ignored", false},
		"another's template":           {files{"config.yml": "name: {{ s3cret }}\nx: y: z\napp:\n  log: 1"}, "config.yml is ignored", false},
		"our broken file":              {files{"config.yml": "discord:\n\ttoken: s3cret"}, "not valid YAML", true},
		"another's section":            {files{"config.yml": "database:\n  adapter: s3cret"}, "another program's, rename it, or name rankgate's own file with --config", true},
		"another's value":              {files{"config.yml": "log:\n  level: s3cret"}, "If config.yml is another program's", true},
		"another's variable":           {files{".env": "DATABASE_URL=mysql://me:s3cret@db/x"}, "If .env is another program's", true},
	} {
		t.Run(name, func(t *testing.T) {
			_, report, err := given{}.loadAll(t, test.files, history{})
			said := strings.Join(report.Warnings, "\n")
			if err != nil {
				said += err.Error()
			}
			if !strings.Contains(said, test.want) || strings.Contains(said, "s3cret") || (err != nil) != test.stops {
				t.Errorf("got %q (error: %t), want %q and no secret", said, err != nil, test.want)
			}
		})
	}
}

func TestAnUpgradeTakesNoDatabaseOrPowerFromFurtherFiles(t *testing.T) {
	got, report, err := given{env: []string{"DISCORD_TOKEN=right"}}.loadAll(t, files{
		"config.yml": "bot: {owners: 1}\nshards.count: 2",
		".env":       "DISCORD_TOKEN=wrong\nDATABASE_URL=mysql://db/x\nRANKGATE_BOT_SYSADMINS=2\nRANKGATE_DISCORD_API_URL=http://127.0.0.1:1",
	}, history{filled: true, firstRelease: true})
	want := config.Default()
	want.Discord.Token, want.Shards.Count = "right", 2
	if diff := cmp.Diff(want, got); diff != "" || err != nil || len(report.Warnings) != 4 {
		t.Errorf("%v %q (-want +got):\n%s", err, report.Warnings, diff)
	}
}
