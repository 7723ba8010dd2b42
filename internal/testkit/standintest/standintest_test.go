package standintest_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
)

// verdict is a test whose failures are collected instead of reported.
type verdict struct {
	testing.TB
	failures string
}

func (v *verdict) Errorf(format string, args ...any) { v.failures += fmt.Sprintf(format, args...) }

func TestJudgesTheBotWhenTheTestEnds(t *testing.T) {
	for name, c := range map[string]struct {
		body, want string
		needsSpec  bool
	}{
		"fine":      {body: `{"content":"hello"}`},
		"malformed": {body: `{}`, want: "50006"},
		"ping":      {body: `{"content":"@here"}`, want: "pinged @here"},
		"off spec":  {body: `{"content":"hello","tts":"loud"}`, want: "OpenAPI", needsSpec: true},
	} {
		t.Run(name, func(t *testing.T) {
			if c.needsSpec && os.Getenv("DISCORD_OPENAPI") == "" {
				t.Skip("DISCORD_OPENAPI is not set")
			}
			v := &verdict{TB: t}
			t.Cleanup(func() {
				if !strings.Contains(v.failures, c.want) || c.want == "" && v.failures != "" {
					t.Errorf("the failures are %q, want %q", v.failures, c.want)
				}
			})
			discord := standintest.New(v, standin.Options{})
			channel := discord.AddChannel(discord.AddGuild(standin.Guild{}).ID, standin.Channel{})
			bot, err := discordgo.New("Bot " + discord.Token())
			if err != nil {
				t.Fatal(err)
			}
			bot.Client = discord.Client()
			_, _ = bot.Request("POST", discordgo.EndpointChannelMessages(channel.String()), json.RawMessage(c.body))
		})
	}
}
