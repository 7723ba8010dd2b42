package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/snowflake"
)

func require(cmd *cobra.Command, flag, usage string) {
	cmd.Flags().String(flag, "", usage)
	cobra.CheckErr(cmd.MarkFlagRequired(flag))
}

func dryRun(cmd *cobra.Command) bool { return cmd.Flag("dry-run").Value.String() == "true" }

// target returns the server that --guild names: its policy and, if Discord can
// be asked, its roles and channels.
func target(cmd *cobra.Command, s *core.Services) (policyfile.Target, error) {
	id, err := snowflake.Parse(strings.TrimSpace(cmd.Flag("guild").Value.String()))
	if err != nil {
		return policyfile.Target{}, fmt.Errorf("--guild: %w; copy it with Developer Mode on, from the server's menu", err)
	}
	t := policyfile.Target{Catalog: s.Catalog, Now: s.Clock.Now(), Partial: true}
	if t.Policy, err = s.Policies.Policy(cmd.Context(), id); err != nil {
		return t, err
	}
	if s.Config.RequireToken() != nil {
		note(cmd, "there is no token, so the names of roles and channels are unknown")
	} else if t.Server, err = s.REST.Guild(cmd.Context(), id); err != nil {
		note(cmd, "the names of roles and channels are unknown, as Discord did not give them: %v", err)
	}
	return t, nil
}
