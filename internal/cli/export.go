package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/core"
)

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export --guild ID", Short: "Write a server's rules to standard output", Args: cobra.NoArgs,
		RunE: withServices(export),
	}
	require(cmd, "guild", "the server's ID")
	return cmd
}

func export(cmd *cobra.Command, _ []string, s *core.Services) error {
	t, err := target(cmd, s)
	if err != nil {
		return err
	}
	if t.Policy.Version() == 0 && t.Server == nil {
		return fmt.Errorf("this database holds no rules for server %s: check --guild and database.url", t.Policy.Guild())
	}
	data, err := policyfile.Write(t.Policy, t.Server)
	if err != nil {
		return err
	}
	if len(data) > policyfile.MaxSize {
		note(cmd, "this export is larger than the 2 MiB that an import accepts; shorten its reasons or remove rules first")
	}
	_, err = cmd.OutOrStdout().Write(data)
	return err
}
