package settings_test

import (
	"strings"
	"testing"
)

func TestMistakesNameTheKeyAndTheCure(t *testing.T) {
	yaml := func(text string) given { return given{yaml: text} }
	env := func(pairs ...string) given { return given{env: pairs} }
	for name, test := range map[string]struct {
		given       given
		cause, cure string
	}{
		"misspelt key":       {yaml("log:\n  lvel: info"), `config.yaml, line 2: "log.lvel"`, "nearest is log.level"},
		"misspelt empty key": {yaml("discord:\n  tokn:"), `"discord.tokn"`, "nearest is discord.token"},
		"misspelt section":   {yaml("discrod:\n  token: " + secret), `"discrod"`, "nearest is discord"},
		"key not indented":   {yaml("discord:\ntoken: " + secret), `line 2: "token"`, "nearest is discord.token"},
		"wrong section":      {yaml("discord:\n  owners: 1"), `"discord.owners"`, "nearest is bot.owners"},
		"key set twice":      {yaml("log:\n  level: info\n  Level: warn"), "line 3: log.level", "on line 2"},
		"value for section":  {yaml("database: " + secret), "line 1", `"url: ..."`},
		"no space":           {yaml("discord:\n  token:" + secret), "line 2", "space after the colon"},
		"no space in braces": {yaml("discord: {token:" + secret + "}"), "line 1", "not a setting"},
		"only a token":       {yaml(secret), "line 1", `"token: ..."`},
		"list for one value": {yaml("discord.dev_guild: [1, 2]"), "discord.dev_guild", "plain text"},
		"a YAML tag":         {yaml("discord.token: !env " + secret), "discord.token", "single quotes"},
		"tabs":               {yaml("discord:\n\ttoken: " + secret), "near line 2", "not tabs"},
		"unknown anchor":     {yaml("discord.token: *s3cret"), "config.yaml", "single quotes"},
		"Latin-1":            {yaml("log:\n# r\xe9glages"), "config.yaml: line 2", "UTF-8"},
		"huge file":          {yaml(strings.Repeat("#", 2<<20)), "config.yaml", "1 MiB"},
		"missing file":       {given{path: "other.yaml"}, "other.yaml", "correct the path"},
		"folder for file":    {given{path: "."}, "--config", "name a"},

		"misspelt variable":  {env("RANKGATE_LOG_LVEL=info"), "RANKGATE_LOG_LVEL", "nearest is RANKGATE_LOG_LEVEL"},
		"shortened variable": {env("RANKGATE_TOKEN=" + secret), "RANKGATE_TOKEN", "nearest is RANKGATE_DISCORD_TOKEN"},
		"not from a cluster": {env("RANKGATE_HTTP_PORT=80"), "RANKGATE_HTTP_PORT", "nearest is RANKGATE_HTTP_LISTEN"},

		"broken token":       {env("DISCORD_TOKEN=s3cret s3cret"), "discord.token (from DISCORD_TOKEN)", "token alone"},
		"only the prefix":    {env("DISCORD_TOKEN=Bot "), "discord.token", "token alone"},
		"two tokens":         {yaml("discord: {token: s3cret, token_file: a}"), "discord.token_file", "remove one"},
		"missing token file": {yaml("discord.token_file: a.txt"), "discord.token_file (config.yaml, line 1): a.txt", "create it"},
		"blank token file":   {given{yaml: "discord.token_file: token.txt", token: "\n"}, "token.txt", "token alone"},
		"token as a path":    {yaml("discord.token_file: " + secret), "discord.token_file", "move it to discord.token"},
		"URL as a path":      {yaml("discord.token_file: postgres://me:s3cret@db/x"), "discord.token_file", "path of a file"},
		"libpq as a path":    {yaml("discord.token_file: host=db password=s3cret"), "discord.token_file", "path of a file"},

		"origin with path":     {yaml("discord.api_url: https://proxy/api/v10"), "discord.api_url", "without /api"},
		"origin with password": {yaml("discord.api_url: https://me:s3cret@proxy"), "discord.api_url", "scheme and a host"},
		"origin with no host":  {yaml("discord.api_url: discord.com"), "discord.api_url", "scheme and a host"},
		"rounded ID":           {yaml("discord.dev_guild: 1.23457e+18"), "discord.dev_guild", "copy its ID"},
		"secret for an ID":     {yaml("bot.owners: [1, " + secret + "]"), "bot.owners (config.yaml, line 1): item 2", "copy its ID"},
		"bad switch":           {yaml("bot.require_subscription: maybe"), "bot.require_subscription", "true or false"},
		"other database":       {env("DATABASE_URL=mysql://me:s3cret@db/x"), "database.url (from DATABASE_URL)", "postgres://"},
		"token as a database":  {env("DATABASE_URL=" + secret), "database.url", "move it to discord.token"},
		"database in memory":   {env("DATABASE_URL=:memory:"), "database.url", "path of a SQLite file"},
		"SQLite URI":           {env("DATABASE_URL=file:x.db"), "database.url", "path of a SQLite file"},
		"one slash":            {env("DATABASE_URL=postgres:/db/x"), "database.url", "postgres://"},
		"no scheme":            {env("DATABASE_URL=me:s3cret@db/x"), "database.url", "postgres://"},
		"libpq form":           {env("DATABASE_URL=host=db password=s3cret"), "database.url", "postgres://"},
		"bare percent":         {env("DATABASE_URL=postgres://me:s3cret%zz@db/x"), "database.url", "percent-encode"},
		"bare slash":           {env("DATABASE_URL=postgres://me:12/s3cret@db/x"), "database.url", "percent-encode"},
		"no unit":              {yaml("cache.ttl: 300"), "cache.ttl", "Add s, m, h"},
		"negative count":       {yaml("shards.count: -1"), "shards.count", "whole number"},
		"shards with no count": {yaml("shards.ids: 0"), "shards.ids", "set shards.count"},
		"shard out of range":   {yaml("shards: {count: 2, ids: [1, 2]}"), "shards.ids", "from 0 to 1"},
		"plain http":           {yaml("web.url: http://gate.example.org"), "web.url", "must be https"},
		"short check token":    {yaml("web.check_token: s3cret"), "web.check_token", "at least 16"},
		"built-in module":      {yaml("external.commands: [music.play, Moderation.jail]"), "external.commands", "moderation is a built-in module"},
		"no command's name":    {yaml("external.commands: [music/play]"), "external.commands", "such as music.play"},
		"URL as a command":     {yaml("external.commands: [music.play, 'postgres://me:s3cret@db/x']"), "item 2", "such as music.play"},
		"only a port":          {yaml("http.listen: 8080"), "http.listen", "host:port"},
		"port out of range":    {yaml("http.listen: :80800"), "http.listen", "host:port"},
		"bad level":            {yaml("log.level: loud"), "log.level", "debug, info, warn or error"},
		"bad format":           {env("RANKGATE_LOG_FORMAT=xml"), "log.format (from RANKGATE_LOG_FORMAT)", "text or json"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := test.given.load(t)
			if err == nil {
				t.Fatal("Load succeeded")
			}
			message := err.Error()
			if !strings.Contains(message, test.cause) || !strings.Contains(message, test.cure) {
				t.Errorf("got %q, want %q and %q", message, test.cause, test.cure)
			}
			if strings.Contains(message, "s3cret") || strings.Contains(message, "\n") {
				t.Errorf("got %q, want one line and no secret", message)
			}
		})
	}
}
