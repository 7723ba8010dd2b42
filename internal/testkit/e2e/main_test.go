//go:build unix

// Package e2e tests the built rankgate binary as its users run it: in a folder
// and an environment of its own, against the Discord stand-in and real databases.
package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
)

const (
	checkout     = "../../.."
	builtVersion = "v0.0.0-e2e"
)

// binary is the path of the program under test. TestMain sets it.
var binary string

func TestMain(m *testing.M) { os.Exit(buildAndTest(m)) }

func buildAndTest(m *testing.M) int {
	dir, err := os.MkdirTemp("", "rankgate-e2e-")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(dir)

	binary = filepath.Join(dir, "rankgate")
	if out, err := goBuild(checkout, binary, "-ldflags=-w -X main.version="+builtVersion).CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "build rankgate: %v\n%s", err, out)
		return 1
	}
	return dbtest.Main(m)
}

// goBuild returns the command that builds the program in a folder, with the race
// detector if the tests have it.
func goBuild(dir, output string, flags ...string) *exec.Cmd {
	if raceDetector() {
		flags = append(flags, "-race")
	}
	cmd := exec.Command("go", append([]string{"build", "-buildvcs=false", "-o", output}, flags...)...)
	cmd.Dir = dir
	return cmd
}

func raceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// watchSources lets go test know what the binary is built from, so that it does
// not reuse a result after a change to a package that these tests do not import.
func watchSources(t *testing.T) {
	t.Helper()
	get(os.Stat(filepath.Join(checkout, "main.go")))(t)
	for _, dir := range []string{"bot", "commands", "internal"} {
		must(t, filepath.WalkDir(filepath.Join(checkout, dir), func(_ string, _ os.DirEntry, err error) error { return err }))
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// get unwraps a result, or ends the test: get(os.ReadFile(path))(t).
func get[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		must(t, err)
		return value
	}
}
