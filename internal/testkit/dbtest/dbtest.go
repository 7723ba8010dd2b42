// Package dbtest gives tests real, empty databases: SQLite files, and
// databases on a throwaway PostgreSQL server that listens on loopback.
//
// Where PostgreSQL's server programs or PgBouncer are not installed, the tests that
// need them are skipped. With RANKGATE_TEST_POSTGRES=require they fail instead.
package dbtest

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

// shared is the server behind Postgres. It is a global because it must outlive
// the test that first needs it.
var shared struct {
	once    sync.Once
	cluster *cluster
	err     error
}

// Main runs the tests, stops the server if they started it, and returns the
// exit code:
//
//	func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }
func Main(m *testing.M) int {
	code := m.Run()
	if shared.cluster != nil {
		if err := shared.cluster.destroy(); err != nil {
			fmt.Fprintln(os.Stderr, "dbtest:", err)
			return 1
		}
	}
	return code
}

// Each runs test in the subtests "sqlite" and "postgres", each with an empty
// database of its own. The test may call t.Parallel.
func Each(t *testing.T, test func(t *testing.T, url string)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns the path of a database file that does not exist yet, in a
// folder that is removed when the test ends.
func SQLite(tb testing.TB) string {
	tb.Helper()
	return filepath.Join(tb.TempDir(), "rankgate.db")
}

// Postgres returns the postgres:// URL of an empty database that is dropped
// when the test ends. All such databases of a process share one server.
func Postgres(tb testing.TB) string {
	tb.Helper()
	programs := installed(tb)
	shared.once.Do(func() { shared.cluster, shared.err = newCluster(programs) })
	check(tb, shared.err)

	c := shared.cluster
	name, err := c.createDatabase()
	check(tb, err)
	tb.Cleanup(func() { check(tb, c.exec("DROP DATABASE "+name+" WITH (FORCE)")) })
	return c.url(c.addr, name)
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatalf("dbtest: %v", err)
	}
}
