//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/permissions"
)

// buildDice builds the example as a stranger's module, which cannot import an
// internal package. It needs no network, as it asks for the checkout's versions.
func buildDice(t *testing.T) string {
	t.Helper()
	const module = "github.com/rankgate/rankgate"
	root, dir := get(filepath.Abs(checkout))(t), t.TempDir()
	read := func(name string) string { return string(get(os.ReadFile(filepath.Join(root, name)))(t)) }
	for name, content := range map[string]string{
		"main.go": read("examples/dice/main.go"),
		"go.sum":  read("go.sum"),
		"go.mod": strings.Replace(read("go.mod"), "module "+module, "module example.com/dice", 1) +
			fmt.Sprintf("\nrequire %[1]s v0.0.0\n\nreplace %[1]s => %[2]q\n", module, root),
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	program := filepath.Join(dir, "dice")
	build := goBuild(dir, program, "-ldflags=-w")
	build.Env = append(build.Environ(), "GOPROXY=off", "GOWORK=off")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("build the example: %v\n%s", err, out)
	}
	return program
}

func TestExampleAsASeparateModule(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	w.program = buildDice(t)
	regulars := w.Role("Regulars", 0)
	ann, bob, die := w.Join("ann", regulars), w.Join("bob"), args{"sides": 6}
	bot := w.start()
	ann.Run("roll", die).Denied(permissions.CodeUnconfigured)

	overview := w.Owner().Run("config overview", nil)
	overview.Click("Commands").Select("Choose a module", "fun").Select("Choose a command", "/roll").
		Select("Set the rank it needs", "1").Says("Saved")
	overview.Click("Roles").Pick("Or choose a role to set its rank", regulars).Select("Set its rank", "2").Says("Saved", "/roll")

	ann.Run("roll", die).Says("You rolled", "at rank 2")
	ann.Run("roll", args{"sides": 1}).Says("at least 2 sides")
	bob.Run("roll", die).Denied(permissions.CodeRank)
	ann.Run("help", nil).Says("/roll")
	bob.Run("help", nil).Lacks("/roll")
	w.Owner().Run("access who", args{"command": "roll"}).Says("Regulars (rank 2)")
	overview.Click("Audit").Says("/roll").Click("Undo #1").Says("Undone")
	ann.Run("roll", die).Denied(permissions.CodeUnconfigured)
	bot.stop()
}
