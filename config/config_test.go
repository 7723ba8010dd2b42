package config

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"
)

func TestRequireToken(t *testing.T) {
	c := Default()
	for _, want := range []string{"discord.token", "DISCORD_TOKEN", "rankgate demo"} {
		if err := c.RequireToken(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("without a token: %v, want a mention of %s", err, want)
		}
	}
	c.Discord.Token = "abc"
	if err := c.RequireToken(); err != nil {
		t.Errorf("with a token: %v", err)
	}
}

func TestSecretsAreMasked(t *testing.T) {
	c := Default()
	c.Discord.Token, c.Database.URL = "s3cret", "postgres://me:s3cret@db"

	var out strings.Builder
	fmt.Fprintf(&out, "%v %+v %#v %q", c, c, c, c.Discord.Token)
	for _, format := range []Format{FormatText, FormatJSON} {
		Log{Format: format}.Logger(&out).Info("starting", "config", c, "token", c.Discord.Token)
	}
	if err := json.NewEncoder(&out).Encode(c); err != nil {
		t.Fatal(err)
	}
	if got := out.String(); strings.Contains(got, "s3cret") || !strings.Contains(got, mask) {
		t.Errorf("secrets are not masked in:\n%s", got)
	}
}

func TestLoggerFollowsLevelAndFormat(t *testing.T) {
	for format, want := range map[Format]string{FormatText: "msg=shown", FormatJSON: `"msg":"shown"`} {
		var out strings.Builder
		log := Log{Level: slog.LevelWarn, Format: format}.Logger(&out)
		log.Info("hidden")
		log.Warn("shown")
		if got := out.String(); !strings.Contains(got, want) || strings.Contains(got, "hidden") {
			t.Errorf("%s log = %q, want only %s", format, got, want)
		}
	}
}
