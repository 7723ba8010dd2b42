package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/insight"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/internal/policyfile"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/tux"
	"github.com/rankgate/rankgate/permissions"
)

// mostOutput bounds each list that an import prints, in characters.
const mostOutput = 20_000

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export --guild ID", Short: "Write a server's rules to standard output", Args: cobra.NoArgs,
		RunE: withServices(export),
	}
	require(cmd, "guild", "the server's ID")
	return cmd
}

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import --guild ID [--dry-run] FILE", Short: "Replace a server's rules with those in a file", Args: cobra.ExactArgs(1),
		RunE: withServices(importFile),
	}
	require(cmd, "guild", "the server's ID")
	cmd.Flags().Bool("dry-run", false, "show the effect, but change nothing")
	return cmd
}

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
	t := policyfile.Target{Catalog: s.Catalog, Now: s.Clock.Now()}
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

func importFile(cmd *cobra.Command, args []string, s *core.Services) error {
	data, err := readBounded(args[0])
	if err != nil {
		return err
	}
	t, err := target(cmd, s)
	if err != nil {
		return err
	}
	file, err := policyfile.Read(data, t)
	if err != nil {
		return fmt.Errorf("nothing was imported from %s:\n%w", args[0], err)
	}
	run := s.Policies.Apply
	if dryRun(cmd) {
		run = s.Policies.Preview
	}
	outcome, err := run(cmd.Context(), permissions.Edit{
		Guild: t.Policy.Guild(), Editor: permissions.Member{Standing: permissions.Sysadmin}, Action: permissions.ActionImport,
		Plan: func(d *permissions.Draft) error { return d.Replace(file.Rules) },
	})
	if err != nil {
		return fmt.Errorf("import %s: %w", args[0], err)
	}
	report(cmd, t, file, outcome)
	return nil
}

// readBounded reads just enough of a huge file for policyfile to refuse it.
func readBounded(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, policyfile.MaxSize+1))
}

func report(cmd *cobra.Command, t policyfile.Target, file policyfile.File, o permissions.Outcome) {
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			say(cmd, "%s:\n%s", heading, phrase.Lines(phrase.Bullets(lines), mostOutput))
		}
	}
	list("Notes", file.Notes)
	if len(o.Changes) == 0 {
		say(cmd, "Nothing to change: the server's rules already say that.")
		return
	}
	if t.Server == nil {
		t.Server = nameless(o.Before, o.After)
	}
	names := phrase.Names{Guild: t.Server, Policy: o.After, Catalog: t.Catalog}.Plain()
	setting := insight.Setting{Catalog: t.Catalog, Places: core.Places(t.Server), Now: t.Now}
	list("Changes", names.Changes(o.Changes))
	list("Effect", insight.Words(names, setting.Effect(o.Before, o.After)))
	if dryRun(cmd) {
		say(cmd, "This was a dry run, so nothing was changed.")
	} else {
		say(cmd, "Imported as change #%d, which /config audit can undo.", o.Number)
	}
}

// nameless makes up a server with the roles and channels that rules mention,
// each named by its ID.
func nameless(policies ...*permissions.Policy) *guilds.Guild {
	guild := &guilds.Guild{ID: policies[0].Guild()}
	for _, policy := range policies {
		for _, rule := range permissions.Rules[permissions.Rule](policy) {
			role, channel := core.Mentions(rule)
			if _, known := guild.Role(role); !known && role != 0 {
				guild.Roles = append(guild.Roles, guilds.Role{ID: role, Name: "role " + role.String()})
			}
			if _, known := guild.Channel(channel); !known && channel != 0 {
				guild.Channels = append(guild.Channels, guilds.Channel{ID: channel, Name: channel.String()})
			}
		}
	}
	return guild
}
