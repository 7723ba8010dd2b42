package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// mostOutput bounds each list that an import prints, in characters.
const mostOutput = 20_000

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import --guild ID [--dry-run] FILE", Short: "Replace a server's rules with those in a file", Args: cobra.ExactArgs(1),
		RunE: withServices(importFile),
	}
	require(cmd, "guild", "the server's ID")
	cmd.Flags().Bool("dry-run", false, "show the effect, but change nothing")
	return cmd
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
	t.Server = completed(cmp.Or(t.Server, &guilds.Guild{ID: t.Policy.Guild()}), o.Before, o.After)
	names := wording.Names{Guild: t.Server, Policy: o.After, Catalog: t.Catalog}.Plain()
	setting := analysis.Setting{Catalog: t.Catalog, Places: core.Places(t.Server), Now: t.Now}
	list("Changes", names.Changes(o.Changes))
	list("Effect", setting.Compare(names, o.Before, o.After))
	if dryRun(cmd) {
		say(cmd, "This was a dry run, so nothing was changed.")
	} else {
		say(cmd, "Imported as change #%d, which /config audit can undo.", o.Number)
	}
}

// completed adds to a server the roles and channels that rules mention and
// Discord did not list, each named by its ID.
func completed(guild *guilds.Guild, policies ...*permissions.Policy) *guilds.Guild {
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
