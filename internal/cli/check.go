package cli

import (
	"strings"

	"github.com/bwmarrin/discordgo"
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

func checkCommand() *cobra.Command {
	return &cobra.Command{
		Use: "check", Short: "Try the settings, the database and the token", Args: cobra.NoArgs,
		Long: "Try the settings, the database and the token. It asks Discord about the bot, but does not connect it or register commands.\n" +
			"Like a start of the bot, it creates or migrates the database.",
		RunE: check,
	}
}

func check(cmd *cobra.Command, _ []string) error {
	cfg, err := settings(cmd)
	if err != nil {
		return err
	}
	if err := cfg.RequireToken(); err != nil {
		return err // before a database file is made for nothing
	}
	say(cmd, "settings: ok")
	return withBot(cmd, cfg, func(b *bot.Bot) error {
		s := core.Of(b)
		say(cmd, "database: ok (%s)", s.DB.Read(cmd.Context()).Name())
		self, err := s.Identify(cmd.Context())
		if err != nil {
			return err
		}
		say(cmd, "token: ok (the bot is %s, owned by %s)", self.Name, strings.Join(phrase.Each(s.Owners, snowflake.ID.String), ", "))
		shards, err := gateway.New(cmd.Context(), gateway.Options{
			REST: s.REST, Count: cfg.Shards.Count, IDs: cfg.Shards.IDs, OnEvent: func(int, *discordgo.Event) {}, // it is never run
		})
		if err != nil {
			return err
		}
		say(cmd, "shards: ok (this process runs %d of %d)", len(shards.Shards()), shards.Count())
		say(cmd, "invite link: %s", s.InviteLink())
		return nil
	})
}
