package cli

import (
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer/tux"
	"github.com/rankgate/rankgate/internal/core"
)

func importTuxCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import-tux --from URL [--dry-run]", Short: "Move every server over from a Tux database", Args: cobra.NoArgs,
		RunE: withServices(func(cmd *cobra.Command, _ []string, s *core.Services) error {
			return tux.Import(cmd.Context(), tux.Options{
				From: cmd.Flag("from").Value.String(), DryRun: dryRun(cmd), Store: s.Policies, Catalog: s.Catalog, Out: cmd.OutOrStdout(),
			})
		}),
	}
	require(cmd, "from", "the URL of Tux's PostgreSQL database, which is only read")
	cmd.Flags().Bool("dry-run", false, "show what would be moved, but change nothing")
	return cmd
}
