package dbtest

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

const requireVariable = "RANKGATE_TEST_POSTGRES"

// Program returns the path of one of PostgreSQL's programs, such as "pg_dump"
// or "psql", of the same version as the servers that this package starts.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(filepath.Join(installed(tb), name))
	check(tb, err)
	return path
}

// installed returns the folder of the server's programs, or ends the test.
func installed(tb testing.TB) string {
	tb.Helper()
	return firstComplete(tb, candidates())
}

// firstComplete returns the first folder that holds a whole server.
func firstComplete(tb testing.TB, dirs []string) string {
	tb.Helper()
	if i := slices.IndexFunc(dirs, complete); i >= 0 {
		return dirs[i]
	}
	notInstalled(tb, "PostgreSQL", "Install PostgreSQL 13 or newer (apt install postgresql, brew install postgresql), or put initdb on the PATH.")
	return ""
}

// notInstalled ends a test that needs a server: it fails if those are required, and else skips.
func notInstalled(tb testing.TB, server, cure string) {
	tb.Helper()
	if os.Getenv(requireVariable) == "require" {
		tb.Fatalf("%s=require, but no %s server is installed. %s", requireVariable, server, cure)
	}
	// The Makefile repeats the line that starts with NOTICE, since
	// "go test ./..." hides what passing packages print.
	tb.Skipf("NOTICE: the %s tests were skipped. %s", server, cure)
}

func complete(dir string) bool {
	for _, name := range []string{"initdb", "postgres", "pg_ctl"} {
		if _, err := exec.LookPath(filepath.Join(dir, name)); err != nil {
			return false
		}
	}
	return true
}

// candidates lists the folders that may hold the server: the one on the PATH,
// then those of the usual installers, newest version first.
func candidates() []string {
	var dirs []string
	if path, err := exec.LookPath("initdb"); err == nil {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			dirs = append(dirs, filepath.Dir(target))
		}
	}
	for _, pattern := range []string{
		"/usr/lib/postgresql/*/bin",
		"/usr/pgsql-*/bin",
		"/opt/homebrew/opt/postgresql*/bin",
		"/usr/local/opt/postgresql*/bin",
		"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
		`C:\Program Files\PostgreSQL\*\bin`,
	} {
		found, _ := filepath.Glob(pattern) // fails only for a malformed pattern
		slices.SortFunc(found, func(a, b string) int { return cmp.Compare(b, a) })
		dirs = append(dirs, found...)
	}
	return dirs
}
