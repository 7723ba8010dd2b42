package cli

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/settings"
	"github.com/rankgate/rankgate/internal/wiring"
)

func loadSettings(cmd *cobra.Command, history settings.History) (config.Config, settings.Report, error) {
	return settings.LoadAll(cmd.Context(), cmd.Flag("config").Value.String(), history, config.Default())
}

// subcommandSettings reads the settings for a subcommand, and warns of what it leaves out.
func subcommandSettings(cmd *cobra.Command) (config.Config, settings.Report, error) {
	cfg, report, err := loadSettings(cmd, wiring.History())
	warn(cmd, report.Warnings)
	return cfg, report, err
}

// filesOf names the files that settings were read from.
func filesOf(report settings.Report) string {
	return cmp.Or(strings.Join(report.Files, ", "), "none")
}

// unopened is the history for a subcommand that needs no database. It has the
// settings that depend on one left out.
type unopened struct{}

func (unopened) Filled(context.Context, string) bool { return true }

func (unopened) FromFirstRelease(context.Context, string) (bool, error) { return true, nil }
