package cli

import (
	"context"
	"errors"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/wiring"
)

// gcPercent lets the heap grow by 55% between collections, where Go would let
// it double. Nearly all of it is servers and policies that stay, and a bot is
// short of memory long before it is short of CPU.
const gcPercent = 55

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
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	err = withBot(cmd, cfg, func(b *bot.Bot) error {
		health := wiring.Of(b).Health
		logger.Info("starting", "files", filesOf(report), "engine", health.DatabaseEngine(cmd.Context()), "database", health.DatabaseAddress())
		return b.Run(cmd.Context())
	})
	if errors.Is(err, context.Canceled) {
		return nil // told to stop while starting
	}
	return err
}
