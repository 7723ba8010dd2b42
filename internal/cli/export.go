package cli

import (
	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/wiring"
)

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export --guild ID", Short: "Write a server's rules to standard output", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withParts(cmd, func(parts *wiring.Parts) error { return export(cmd, parts.CommandLine) })
		},
	}
	require(cmd, "guild", "the server's ID")
	return cmd
}

func export(cmd *cobra.Command, files *transfer.CommandLine) error {
	server, err := openServer(cmd, files)
	if err != nil {
		return err
	}
	data, err := files.Export(cmd.Context(), server)
	if err != nil {
		return err
	}
	if len(data) > policyfile.MaxSize {
		note(cmd, "this export is larger than the 2 MiB that an import accepts; shorten its reasons or remove rules first")
	}
	_, err = cmd.OutOrStdout().Write(data)
	return err
}
