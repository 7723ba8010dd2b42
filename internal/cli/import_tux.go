package cli

import (
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer/tux"
	"github.com/rankgate/rankgate/internal/wiring"
)

func importTuxCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import-tux --from URL [--dry-run]", Short: "Move every server over from a Tux database", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withParts(cmd, func(parts *wiring.Parts) error {
				options := parts.Tux
				options.From, options.DryRun, options.Out = cmd.Flag("from").Value.String(), dryRun(cmd), cmd.OutOrStdout()
				return tux.Import(cmd.Context(), options)
			})
		},
	}
	require(cmd, "from", "the URL of Tux's PostgreSQL database, which is only read")
	cmd.Flags().Bool("dry-run", false, "show what would be moved, but change nothing")
	return cmd
}
