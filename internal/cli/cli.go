// Package cli is rankgate's command line.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/text/bottoken"
	"github.com/rankgate/rankgate/internal/wiring"
)

// Main runs the command that the process's arguments name, and returns its exit code.
func Main(version string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	return run(ctx, root(version))
}

// run prints a command's error, which may quote an argument, and so a token
// that was pasted as one.
func run(ctx context.Context, root *cobra.Command) int {
	if err := execute(ctx, root); err != nil {
		root.PrintErrln("rankgate:", bottoken.Redact(err.Error()))
		return 1
	}
	return 0
}

// execute runs a command line. If the line itself is wrong, the error says how
// to write it.
func execute(ctx context.Context, root *cobra.Command) error {
	understood := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateRequiredFlags() // cobra would leave this check until later
		understood = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil || understood {
		return err
	}
	return fmt.Errorf("%s\nUsage: %s\nFor more, run: %s --help", strings.TrimSpace(err.Error()), cmd.UseLine(), cmd.CommandPath())
}

func root(version string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rankgate",
		Short: "A Discord bot that decides who may run which slash command",
		Long: "A Discord bot that decides who may run which slash command.\n\n" +
			"Without a subcommand it runs the bot, which needs DISCORD_TOKEN.\n" +
			"To try it without Discord, run: rankgate demo",
		Version:           describe(version),
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE:              serve,
	}
	cmd.PersistentFlags().String("config", "", "the settings file (default: config.yaml and config.yml, if they exist)")
	cmd.AddCommand(demoCommand(), checkCommand(), exportCommand(), importCommand(), importTuxCommand(), healthcheckCommand(), &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { say(cmd, "rankgate %s", cmd.Root().Version) },
	})
	return cmd
}

func describe(version string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		version = cmp.Or(version, info.Main.Version)
	}
	return fmt.Sprintf("%s (%s, %s/%s)", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// withBot builds the whole bot without connecting it.
func withBot(cmd *cobra.Command, cfg config.Config, use func(*bot.Bot) error) (err error) {
	b, err := bot.New(cmd.Context(), cfg, cfg.Log.Logger(cmd.ErrOrStderr()))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	if err := commands.AddAll(b); err != nil {
		return err
	}
	return use(b)
}

// withParts reads the settings, and has a subcommand use the parts of a whole bot.
func withParts(cmd *cobra.Command, use func(*wiring.Parts) error) error {
	cfg, _, err := subcommandSettings(cmd)
	if err != nil {
		return err
	}
	return withBot(cmd, cfg, func(b *bot.Bot) error { return use(wiring.Of(b)) })
}

// say writes a line to standard output.
func say(cmd *cobra.Command, format string, args ...any) {
	_, _ = fmt.Fprintf(cmd.OutOrStdout(), format+"\n", args...)
}

// warn writes lines to standard error.
func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", warning)
	}
}

// note writes a line to standard error, to keep it out of redirected output.
func note(cmd *cobra.Command, format string, args ...any) {
	_, _ = fmt.Fprintf(cmd.ErrOrStderr(), "note: "+format+"\n", args...)
}
