package bot_test

import (
	"io"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

const roll permissions.Pattern = "fun.roll"

// world is a server with /roll, which has a handler of every kind.
type world struct {
	*bottest.World
	calls atomic.Int64 // of any of those handlers
}

func start(t *testing.T, o bottest.Options) *world {
	t.Helper()
	w := &world{}
	count := func(handler bot.Handler) bot.Handler {
		return func(c *bot.Context) error {
			w.calls.Add(1)
			return handler(c)
		}
	}
	o.Modules = append(o.Modules, bot.Module{Name: "fun", Commands: []bot.Command{{
		Path: "roll", Description: "Roll a die", Run: bot.RequiresCommandPermission(count(showDie)),
		Options:  []*discordgo.ApplicationCommandOption{{Type: discordgo.ApplicationCommandOptionString, Name: "die", Description: "Which", Autocomplete: true}},
		Controls: map[string]bot.Handler{"again": count(showDie), "ask": count(openForm(roll)), "form": count(showDie)},
		Complete: func(_ *bot.Context, _, typed string) (choices []*discordgo.ApplicationCommandOptionChoice) {
			w.calls.Add(1)
			for sides := range 30 {
				name := typed + strconv.Itoa(sides)
				choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: name, Value: name})
			}
			return choices
		},
	}}})
	w.World = bottest.Start(t, o)
	return w
}

func showDie(c *bot.Context) error {
	return c.Reply(panel("Rolled "+c.String("die")+" at rank "+strconv.Itoa(int(c.Decision().Rank)), roll, "again", "ask"))
}

func openForm(command permissions.Pattern) bot.Handler {
	return func(c *bot.Context) error {
		return c.Modal(bot.CustomID(command, "form"), "Form", discordgo.TextInput{CustomID: "die", Label: "Die", Style: discordgo.TextInputShort})
	}
}

// panel has a button for each control, labelled with its name.
func panel(text string, command permissions.Pattern, controls ...string) bot.Message {
	var row discordgo.ActionsRow
	for _, name := range controls {
		row.Components = append(row.Components, discordgo.Button{Label: name, CustomID: bot.CustomID(command, name)})
	}
	return bot.Message{Content: text, Components: []discordgo.MessageComponent{row}}
}

// open returns a module with one command, which is open to all.
func open(path string, handler bot.Handler, controls map[string]bot.Handler) []bot.Module {
	return []bot.Module{{Name: "test", Commands: []bot.Command{{
		Path: path, Description: "A test", Run: bot.AllowUnconfigured(bot.RequiresCommandPermission(handler)), Controls: controls,
	}}}}
}

// refused checks that use is refused, and that no handler of /roll ran for it.
func (w *world) refused(code permissions.Code, use func() bottest.Reply) bottest.Reply {
	w.T.Helper()
	calls := w.calls.Load()
	reply := use().Denied(code)
	if w.calls.Load() != calls || !reply.Ephemeral() {
		w.T.Fatalf("a refusal ran a handler, or was public:\n%s", reply)
	}
	return reply
}

func (w *world) cannotRoll(u bottest.User, code permissions.Code) bottest.Reply {
	w.T.Helper()
	return w.refused(code, func() bottest.Reply { return u.Run("roll", nil) })
}

func serveHTTP(c *config.Config) { c.HTTP.Listen = "127.0.0.1:0" }

// get reads a page of a bot that was configured with serveHTTP.
func (w *world) get(path string) (status int, body string) {
	w.T.Helper()
	address := regexp.MustCompile(`address=(127\.0\.0\.1:\d+)`).FindStringSubmatch(w.Log())[1]
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get("http://" + address + path)
	must(w.T, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(w.T, err)
	return response.StatusCode, string(data)
}

// metric returns the value of a series, or zero.
func (w *world) metric(series string) int {
	w.T.Helper()
	_, page := w.get("/metrics")
	match := regexp.MustCompile(`(?m)^rankgate_` + regexp.QuoteMeta(series) + ` (\d+)$`).FindStringSubmatch(page)
	if match == nil {
		return 0
	}
	n, err := strconv.Atoi(match[1])
	must(w.T, err)
	return n
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
