package bot_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// withCommand starts a bot whose /try is open to all.
func withCommand(t *testing.T, handler bot.Handler) *bottest.World {
	t.Helper()
	t.Parallel()
	return bottest.Start(t, bottest.Options{Modules: []bot.Module{{
		Name: "fun", Permissions: []bot.Permission{{Name: "loud", Description: "Shout"}},
		Commands: []bot.Command{{
			Path: "try", Description: "Try", Run: bot.AllowUnconfigured(bot.RequiresCommandPermission(handler)),
			Options: []*discordgo.ApplicationCommandOption{{Type: discordgo.ApplicationCommandOptionUser, Name: "user", Description: "Whom"}},
		}},
	}}})
}

// public waits until everyone in #general sees just some messages.
func public(w *bottest.World, want ...string) {
	w.T.Helper()
	w.Eventually(fmt.Sprintf("everyone sees %q", want), func() bool {
		var got []string
		for _, m := range w.Discord.Messages(w.General) {
			if !m.Ephemeral() {
				got = append(got, m.Content)
			}
		}
		return slices.Equal(got, want)
	})
}

func TestRepliesAndFollowUpsArePublicOnlyIfAsked(t *testing.T) {
	w := withCommand(t, func(c *bot.Context) error {
		return errors.Join(
			c.Reply(bot.Message{Content: "first", Public: true}), c.Reply(bot.Message{Content: "edited", Public: true}),
			c.FollowUp(bot.Message{Content: "aside"}), c.Reply(bot.Message{Content: "secret"}), c.FollowUp(bot.Message{Content: "more", Public: true}),
		)
	})
	w.Join("ann").Run("try", nil)
	public(w, "edited", "more")
}

func TestASlowHandlersReplyIsPublicToo(t *testing.T) {
	release := make(chan struct{})
	w := withCommand(t, func(c *bot.Context) error {
		<-release
		return errors.Join(c.Reply(bot.Message{Content: "at last", Public: true}), c.Reply(bot.Message{Content: "edited", Public: true}))
	})
	if _, err := w.Join("ann").Actor.Start(t.Context(), "try", nil); err != nil {
		t.Fatal(err)
	}
	w.Eventually("it is deferred", func() bool {
		return slices.ContainsFunc(w.Discord.Requests(), func(r standin.Request) bool { return strings.HasSuffix(r.Route, "/callback") })
	})
	close(release)
	public(w, "edited")
}

func TestAnAnswerThroughTheSessionIsTheOnlyOne(t *testing.T) {
	w := withCommand(t, func(c *bot.Context) error {
		s := c.Session()
		return s.InteractionRespond(c.Interaction(), &discordgo.InteractionResponse{
			Type: discordgo.InteractionResponseChannelMessageWithSource, Data: &discordgo.InteractionResponseData{Content: "I am " + s.State.User.Username},
		})
	})
	w.Join("ann").Run("try", nil).Says("I am rankgate")
	w.Stop()
	callbacks := slices.DeleteFunc(w.Discord.Requests(), func(r standin.Request) bool { return !strings.Contains(r.Route, "{token}") })
	if len(callbacks) != 1 || strings.Contains(w.Log(), "level=WARN") {
		t.Errorf("there were %d answers, and the log is:\n%s", len(callbacks), w.Log())
	}
}

func TestAnAuthorsMistakesAreNamedInTheLog(t *testing.T) {
	w := withCommand(t, func(c *bot.Context) error {
		if c.Has("user") {
			_, err := c.Session().State.Guild(c.Guild().String())
			return err
		}
		return c.Reply(bot.Message{Components: []discordgo.MessageComponent{discordgo.Button{Label: "Go", CustomID: "go"}}})
	})
	ann := w.Join("ann")
	ann.Run("try", nil).Says("Something went wrong")
	ann.Run("try", bottest.Args{"user": ann.ID}).Says("Something went wrong")
	for _, hint := range []string{"discordgo.Button must be inside a row", "holds only the bot's own user"} {
		if !strings.Contains(w.Log(), hint) {
			t.Errorf("the log lacks %q", hint)
		}
	}
}

func TestAHandlerCanDemandAPermissionAndGuardATarget(t *testing.T) {
	w := withCommand(t, func(c *bot.Context) error { return cmp.Or(c.Require("fun.loud"), c.Guard(c.ID("user"))) })
	mod, ann := w.Ranked("mod", 3), w.Join("ann")
	mod.Run("try", bottest.Args{"user": ann.ID}).Denied(permissions.CodeUnconfigured).Says("loud (permission)")
	w.Owner().Run("config commands", bottest.Args{"command": "loud", "rank": 0}).Says("EVERYONE gains loud (permission)")
	mod.Run("try", bottest.Args{"user": ann.ID}).Says("Done")
	ann.Run("try", bottest.Args{"user": mod.ID}).Denied(permissions.CodeTarget)
}

func TestAListenerHearsItsEventsAndChecksAPermission(t *testing.T) {
	t.Parallel()
	codes := make(chan permissions.Code)
	w := bottest.Start(t, bottest.Options{Setup: func(b *bot.Bot) error {
		wantError(t, bot.Listen(b, 0, func(context.Context, *discordgo.Session, *discordgo.InteractionCreate) error { return nil }), "pass the gate by")
		decision, err := b.Check(t.Context(), "chat.lnks", bot.Asker{UserID: "1"})
		if wantError(t, err, "no permission or command named"); decision.Allowed {
			t.Error("an unknown permission is allowed")
		}
		listen := bot.Listen(b, discordgo.IntentGuildMessages, func(ctx context.Context, _ *discordgo.Session, m *discordgo.MessageCreate) error {
			decision, err := b.Check(ctx, "chat.links", bot.Asker{GuildID: m.GuildID, ChannelID: m.ChannelID, UserID: m.Author.ID})
			codes <- decision.Code
			return err
		})
		return errors.Join(listen, b.Add(bot.Module{Name: "chat", Permissions: []bot.Permission{{Name: "links", Description: "Post links"}}}))
	}})
	regular, ann := w.Ranked("regular", 1), w.Join("ann")
	thread := w.Discord.AddThread(w.General, standin.Channel{Name: "aside"})
	w.Put(permissions.Requirement{Pattern: "chat.links", Scope: w.General, Rank: 1})
	for author, want := range map[permissions.ID]permissions.Code{regular.ID: "", ann.ID: permissions.CodeRank} {
		w.Discord.Post(thread, standin.Post{Author: author, Content: "https://example.org"})
		if got := <-codes; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMenusAndTranslationsAreRegistered(t *testing.T) {
	t.Parallel()
	done := func(*bot.Context) error { return nil }
	german := map[discordgo.Locale]bot.Translation{discordgo.German: {Path: "würfel werfen", Description: "Wirf einen Würfel"}}
	w := bottest.Start(t, bottest.Options{Modules: []bot.Module{{Name: "fun", Commands: []bot.Command{
		{Path: "dice roll", Description: "Roll a die", Translations: german, Run: bot.RequiresCommandPermission(done)},
		{Path: "greet", Description: "Greet", Menus: []bot.Menu{
			{Name: "Say Hello", Translations: map[discordgo.Locale]string{discordgo.German: "Hallo sagen"}, Type: discordgo.UserApplicationCommand, Run: done},
		}},
	}}}})
	ann := w.Join("ann")
	ann.OnUser("Say Hello", ann.ID).Denied(permissions.CodeUnconfigured).Says("Say Hello (user menu)")
	w.Owner().OnUser("Say Hello", ann.ID).Says("Done")

	i := slices.IndexFunc(w.Discord.Requests(), func(r standin.Request) bool { return r.Method == http.MethodPut })
	registered := string(w.Discord.Requests()[i].Body)
	for _, part := range []string{`{"de":"würfel"}`, `{"de":"werfen"}`, `{"de":"Wirf einen Würfel"}`, `{"de":"Hallo sagen"}`} {
		if !strings.Contains(registered, part) {
			t.Errorf("%s is not registered", part)
		}
	}
	if strings.Contains(registered, `"greet"`) {
		t.Error("a command that is only a menu is registered as a slash command")
	}
}
