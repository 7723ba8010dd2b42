package cli

import (
	"context"
	"errors"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/demo"
)

func demoCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use: "demo", Short: "Try the bot in a browser, without Discord", Args: cobra.NoArgs,
		Long: "Runs the real bot in a simulated server, and serves a chat page on which to try it.\n" +
			"It needs no token or network, reads no settings, and keeps nothing.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			d, err := demo.Listen(address, config.Log{Level: slog.LevelWarn}.Logger(cmd.ErrOrStderr()))
			if err != nil {
				return err
			}
			err = d.Serve(cmd.Context(), func() {
				say(cmd, "The demo is at %s\nIt is a simulation: nothing reaches Discord, and nothing is kept. Ctrl+C ends it.", d.URL())
			})
			if errors.Is(err, context.Canceled) {
				return nil // told to stop while starting
			}
			return err
		},
	}
	cmd.Flags().StringVar(&address, "listen", "", "a loopback address and port (default: "+demo.UsualAddress+", or a free port)")
	return cmd
}
