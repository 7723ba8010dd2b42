package bot_test

import (
	"fmt"
	"log/slog"
	"reflect"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/permissions"
)

func newBot(t *testing.T, cfg config.Config) *bot.Bot {
	t.Helper()
	b, err := bot.New(t.Context(), cfg, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(func() { must(t, b.Close()) })
	return b
}

func command(path string, options ...*discordgo.ApplicationCommandOption) bot.Command {
	return bot.Command{Path: path, Description: "A test", Options: options, Run: bot.RequiresCommandPermission(showDie)}
}

func option(name string, required bool) *discordgo.ApplicationCommandOption {
	return &discordgo.ApplicationCommandOption{Type: discordgo.ApplicationCommandOptionString, Name: name, Description: "An option", Required: required}
}

func TestAddRefusesABadCommandAndKeepsNothingOfIt(t *testing.T) {
	t.Parallel()
	b := newBot(t, bottest.New(t, bottest.Options{}).Config)
	add := func(module string, c bot.Command) error {
		return b.Add(bot.Module{Name: module, Commands: []bot.Command{c}})
	}
	var many []*discordgo.ApplicationCommandOption
	for i := range 25 {
		must(t, add("fun", command(fmt.Sprint("full sub", i))))
		must(t, add("fun", command(fmt.Sprint("deep group sub", i))))
		many = append(many, option(fmt.Sprint("o", i), false))
	}
	must(t, add("fun", command("roll", many...)))
	refuses := func(module string, c bot.Command, why string) {
		t.Helper()
		s := wiring.Of(b)
		size := func() [3]int { return [3]int{len(s.Catalog.Patterns()), len(s.Usage), len(s.Slash)} }
		before := size()
		if err := add(module, c); err == nil || !strings.Contains(err.Error(), why) || size() != before {
			t.Errorf("/%s in %q: got %v, want %q; sizes went from %v to %v", c.Path, module, err, why, before, size())
		}
	}
	with := func(change func(*bot.Command)) bot.Command {
		c := command("new")
		change(&c)
		return c
	}

	refuses("fun", with(func(c *bot.Command) { c.Run = bot.Gated{} }), "RequiresCommandPermission")
	refuses("fun", with(func(c *bot.Command) { c.Run = bot.AllowUnconfigured(bot.Gated{}) }), "RequiresCommandPermission")
	refuses("fun", with(func(c *bot.Command) { c.Description = "" }), "description")
	refuses("fun", with(func(c *bot.Command) { c.Description = strings.Repeat("x", 101) }), "description")
	refuses("fun", with(func(c *bot.Command) { c.Suggested = 11 }), "no rank 11")
	refuses("", command("new"), "needs a name")
	refuses("a.b", command("new"), "dots")
	refuses("two words", command("new"), "lowercase")
	refuses("fun", command("New"), "lowercase")
	refuses("fun", command(" "), "1 to 3 words")
	refuses("fun", command("a b c d"), "1 to 3 words")
	refuses("fun", command(strings.Repeat("x", 33)), "at most 32")
	refuses("other", command("roll"), "clashes with /roll")
	refuses("other", command("roll twice"), "clashes with /roll")
	refuses("other", command("deep group"), "clashes with /deep group")
	refuses("fun", command("fun"), "clashes")
	refuses("fun", command("full more"), "25 subcommands")
	refuses("fun", command("deep group more"), "25 subcommands")
	refuses("fun", command("new1", append(many, option("more", false))...), "25 options")
	refuses("fun", command("new2", option("a", false), option("b", true)), "required options come first")
	refuses("fun", command("new3", option("a", false), option("a", false)), "twice")
	refuses("fun", command("new4", option("Big", false)), "lowercase")
	refuses("fun", command("new5", &discordgo.ApplicationCommandOption{Type: discordgo.ApplicationCommandOptionUser, Name: "a"}), "description")
	refuses("fun", command("new6", &discordgo.ApplicationCommandOption{Type: discordgo.ApplicationCommandOptionSubCommand, Name: "a", Description: "A"}), "Path")
	offering := func(choices int, autocomplete bool) *discordgo.ApplicationCommandOption {
		o := &discordgo.ApplicationCommandOption{Type: discordgo.ApplicationCommandOptionString, Name: "a", Description: "A", Autocomplete: autocomplete}
		for i := range choices {
			o.Choices = append(o.Choices, &discordgo.ApplicationCommandOptionChoice{Name: fmt.Sprint("c", i), Value: fmt.Sprint("c", i)})
		}
		return o
	}
	must(t, add("fun", command("pick", offering(25, false))))
	refuses("fun", command("new7", offering(26, false)), "25 choices")
	refuses("fun", command("new8", offering(1, true)), "not both")
	refuses("fun", command("new9", offering(0, true)), "needs Complete")
	refuses("fun", with(func(c *bot.Command) { c.Controls = map[string]bot.Handler{"a/b": nil} }), "no slash")
	for i := len(wiring.Of(b).Slash); i < 100; i++ {
		must(t, add("fun", command(fmt.Sprint("top", i))))
	}
	refuses("fun", command("more"), "100 top-level")
}

func TestSubcommandsAreRoutedAndNamed(t *testing.T) {
	t.Parallel()
	name := bot.RequiresCommandPermission(func(c *bot.Context) error {
		return c.Reply(bot.Message{Content: fmt.Sprintf("%s got %q", c.Request().Command.Name, c.String("text"))})
	})
	want := map[string]permissions.Pattern{"shop buy": "shop.buy", "shop stock add": "shop.stock.add", "till open": "shop.till.open", "pay": "shop.pay"}
	module := bot.Module{Name: "shop"}
	for path := range want {
		c := command(path, option("text", false))
		c.Run = name
		module.Commands = append(module.Commands, c)
	}
	w := start(t, bottest.Options{Modules: []bot.Module{module}})
	for path, name := range want {
		w.Owner().Run(path, bottest.Args{"text": "x"}).Says(string(name) + ` got "x"`)
	}
}

func TestAnUngatedHandlerDoesNotCompile(t *testing.T) {
	run := reflect.TypeOf(bot.Command{}.Run)
	for _, handler := range []any{showDie, bot.Handler(showDie)} {
		if reflect.TypeOf(handler).ConvertibleTo(run) {
			t.Errorf("a %T can be a command's Run", handler)
		}
	}
	for _, field := range reflect.VisibleFields(run) {
		if field.IsExported() {
			t.Errorf("other packages can set %s.%s", run, field.Name)
		}
	}
}

func TestRunSaysWhyItCannotStart(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{})
	for why, change := range map[string]func(*config.Config){
		"token":             func(c *config.Config) { c.Discord.Token = "not.the.token" },
		"discord.dev_guild": func(c *config.Config) { c.Discord.DevGuild = w.Guild + 1 },
		"http.listen":       func(c *config.Config) { c.HTTP.Listen = strings.TrimPrefix(w.Discord.URL(), "http://") },
	} {
		cfg := w.Config
		change(&cfg)
		if err := newBot(t, cfg).Run(t.Context()); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want an error that names %s", err, why)
		}
	}
}
