package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/internal/wording"
)

// mostOutput bounds each list that an import prints, in characters.
const mostOutput = 20_000

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import --guild ID [--dry-run] FILE", Short: "Replace a server's rules with those in a file", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := readBounded(args[0])
			if err != nil {
				return err // before the database is made or migrated for nothing
			}
			return withParts(cmd, func(parts *wiring.Parts) error { return importFile(cmd, parts.CommandLine, args[0], data) })
		},
	}
	require(cmd, "guild", "the server's ID")
	cmd.Flags().Bool("dry-run", false, "show the effect, but change nothing")
	return cmd
}

func importFile(cmd *cobra.Command, files *transfer.CommandLine, path string, data []byte) error {
	server, err := openServer(cmd, files)
	if err != nil {
		return err
	}
	result, names, err := files.Import(cmd.Context(), server, data, dryRun(cmd))
	if _, unreadable := errors.AsType[transfer.FileError](err); unreadable {
		return fmt.Errorf("nothing was imported from %s:\n%w", path, err)
	}
	if err != nil {
		return fmt.Errorf("import %s: %w", path, err)
	}
	showImport(cmd, names.Plain(), result)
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

func showImport(cmd *cobra.Command, names wording.Names, result transfer.Import) {
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			say(cmd, "%s:\n%s", heading, phrase.Lines(phrase.Bullets(lines), mostOutput))
		}
	}
	list("Notes", result.Notes)
	if result.Status == rules.Unchanged {
		say(cmd, "Nothing to change: the server's rules already say that.")
		return
	}
	list("Changes", names.Changes(result.Changes))
	list("Effect", names.Effect(result.Effect))
	list("Mind", names.Caveats(result.Effect))
	if result.Status == rules.Saved {
		say(cmd, "Imported as change #%d, which /config audit can undo.", result.Number)
	} else {
		say(cmd, "This was a dry run, so nothing was changed.")
	}
}
