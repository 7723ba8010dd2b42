package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/monitoring"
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
	cfg, report, err := subcommandSettings(cmd)
	if err != nil {
		return err
	}
	if err := cfg.RequireToken(); err != nil {
		return err // before a database file is made for nothing
	}
	say(cmd, "settings: ok (files read: %s)", filesOf(report))
	return withBot(cmd, cfg, func(b *bot.Bot) error {
		parts := wiring.Of(b)
		if err := checkDatabase(cmd, parts.Health); err != nil {
			return err
		}
		if err := checkDiscord(cmd, parts.Connection); err != nil {
			return err
		}
		say(cmd, "invite link: %s", parts.Operator.InviteLink())
		return nil
	})
}

func checkDatabase(cmd *cobra.Command, health *monitoring.Health) error {
	if err := health.CheckWrite(cmd.Context()); err != nil {
		return fmt.Errorf("database.url (%s): %w", health.DatabaseAddress(), err)
	}
	say(cmd, "database: ok (%s) at %s", health.DatabaseEngine(cmd.Context()), health.DatabaseAddress())
	timers, err := health.OverdueTimers(cmd.Context())
	for _, timer := range timers {
		say(cmd, "overdue timer: the %s of %s in server %s, due %s, ends when the bot runs",
			timer.Ends, timer.TargetID, timer.GuildID, timer.DueAt.Time().Format(time.RFC3339))
	}
	return err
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
	shards, err := conn.NewGateway(cmd.Context(), 0, func(int, *discordgo.Event) {}) // it is never run
	if err != nil {
		return err
	}
	say(cmd, "shards: ok (this process runs %d of %d)", len(shards.Shards()), shards.Count())
	return nil
}
