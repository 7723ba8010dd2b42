package cli

import (
	"strings"

	"github.com/bwmarrin/discordgo"
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wiring"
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
		parts := wiring.Of(b)
		say(cmd, "database: ok (%s)", parts.Health.DatabaseEngine(cmd.Context()))
		if err := checkDiscord(cmd, parts.Connection); err != nil {
			return err
		}
		say(cmd, "invite link: %s", parts.Console.InviteLink())
		return nil
	})
}

func checkDiscord(cmd *cobra.Command, conn *connection.Connection) error {
	identity, err := conn.Identify(cmd.Context())
	if err != nil {
		return err
	}
	owners := strings.Join(phrase.Each(conn.Owners(), snowflake.ID.String), ", ")
	say(cmd, "token: ok (the bot is %s, owned by %s)", identity.Bot.Name, owners)
	if err := identity.CheckEndpoint(); err != nil {
		return err
	}
	shards, err := conn.NewGateway(cmd.Context(), func(int, *discordgo.Event) {}) // it is never run
	if err != nil {
		return err
	}
	say(cmd, "shards: ok (this process runs %d of %d)", len(shards.Shards()), shards.Count())
	return nil
}
