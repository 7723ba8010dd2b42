package bot_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
)

func TestAPrivateReplyStaysPrivateWhateverCameBefore(t *testing.T) {
	t.Parallel()
	respond := func(kind discordgo.InteractionResponseType, data *discordgo.InteractionResponseData) bot.Handler {
		return func(c *bot.Context) error {
			return c.Session().InteractionRespond(c.Interaction(), &discordgo.InteractionResponse{Type: kind, Data: data})
		}
	}
	for name, test := range map[string]struct {
		first  bot.Handler
		public int
	}{
		"an answer":   {respond(discordgo.InteractionResponseChannelMessageWithSource, &discordgo.InteractionResponseData{Content: "for all"}), 1},
		"a deferral":  {respond(discordgo.InteractionResponseDeferredChannelMessageWithSource, nil), 0},
		"a follow-up": {func(c *bot.Context) error { return c.FollowUp(bot.Message{Content: "for all", Public: true}) }, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			done := make(chan error, 1)
			w := bottest.Start(t, bottest.Options{Modules: []bot.Module{{Name: "fun", Commands: []bot.Command{{
				Path: "tell", Description: "Tell", Run: bot.RequiresCommandPermission(func(c *bot.Context) error {
					done <- errors.Join(test.first(c), c.Reply(bot.Message{Content: "secret"}))
					return nil
				}),
			}}}}})
			_, err := w.Owner().Actor.Start(t.Context(), "tell", nil)
			if err := errors.Join(err, <-done); err != nil {
				t.Fatal(err)
			}
			var public []string
			for _, message := range w.Discord.Messages(w.General) {
				if !message.Ephemeral() {
					public = append(public, message.Text())
				}
			}
			if len(public) != test.public || slices.Contains(public, "secret") {
				t.Errorf("everyone sees %q", public)
			}
		})
	}
}
