package commands_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

func TestTheManualListsTheRegisteredCommands(t *testing.T) {
	t.Parallel()
	s := bottest.Start(t, bottest.Options{}).Parts
	page, err := os.ReadFile("../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	listed := slices.DeleteFunc(strings.Split(strings.ReplaceAll(string(page), "\r", ""), "\n"), func(line string) bool {
		return !strings.HasPrefix(line, "| `/")
	})

	for _, command := range s.Catalog.Commands(permissions.Everything) {
		usage, typed, rank := s.Usage[command.Name], "/"+command.Path, fmt.Sprint(command.Suggested)
		for _, option := range usage.Options {
			if option.Required {
				typed += " " + option.Name
			} else {
				typed += " [" + option.Name + "]"
			}
		}
		if command.Suggested == 0 {
			rank = "–"
		}
		needs := ""
		if usage.Needs != 0 {
			needs = usage.Needs.String()
		}
		row := fmt.Sprintf("| `%s` | %s | %s | %s |", typed, strings.ReplaceAll(usage.Description, "*", `\*`), rank, cmp.Or(needs, "–"))
		if i := slices.Index(listed, row); i >= 0 {
			listed = slices.Delete(listed, i, i+1)
		} else {
			t.Errorf("the manual lacks this row for %s:\n%s", command.Name, row)
		}
	}
	for _, row := range listed {
		t.Errorf("the manual has a row that no command matches:\n%s", row)
	}
	if want := fmt.Sprintf("permissions=%d", int64(s.Needs())); !strings.HasSuffix(s.Operator.InviteLink(), want) || !strings.Contains(string(page), s.Needs().String()) {
		t.Errorf("the manual and the invite link should ask for %s", s.Needs())
	}
}
