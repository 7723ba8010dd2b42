package cli

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/wiring"
)

func serve(cmd *cobra.Command, _ []string) error {
	cfg, report, err := loadSettings(cmd, wiring.History())
	if err == nil {
		err = cfg.RequireToken() // before a database file is made for nothing
	}
	if err != nil {
		warn(cmd, report.Warnings)
		return err
	}
	logger := cfg.Log.Logger(cmd.ErrOrStderr())
	for _, warning := range report.Warnings {
		logger.Warn(warning)
	}
	err = withBot(cmd, cfg, func(b *bot.Bot) error {
		parts := wiring.Of(b)
		if os.Getenv("GOGC") == "" {
			go paceCollector(cmd.Context(), parts.ShareArrived)
		}
		health := parts.Health
		logger.Info("starting", "files", filesOf(report), "engine", health.DatabaseEngine(cmd.Context()), "database", health.DatabaseAddress())
		return b.Run(cmd.Context())
	})
	if errors.Is(err, context.Canceled) {
		return nil // told to stop while starting
	}
	return err
}
