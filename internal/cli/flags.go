package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/snowflake"
)

func require(cmd *cobra.Command, flag, usage string) {
	cmd.Flags().String(flag, "", usage)
	cobra.CheckErr(cmd.MarkFlagRequired(flag))
}

func dryRun(cmd *cobra.Command) bool { return cmd.Flag("dry-run").Value.String() == "true" }

// openServer reads the server that --guild names.
func openServer(cmd *cobra.Command, files *transfer.CommandLine) (transfer.Server, error) {
	id, err := snowflake.Parse(strings.TrimSpace(cmd.Flag("guild").Value.String()))
	if err != nil {
		return transfer.Server{}, fmt.Errorf("--guild: %w; copy it with Developer Mode on, from the server's menu", err)
	}
	server, err := files.Open(cmd.Context(), id)
	if errors.Is(server.DiscordErr, transfer.ErrNoToken) {
		note(cmd, "there is no token, so the names of roles and channels are unknown")
	} else if server.DiscordErr != nil {
		note(cmd, "the names of roles and channels are unknown, as Discord did not give them: %v", server.DiscordErr)
	}
	return server, err
}
