package dbtest

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
)

// ReadOnly makes a database from Postgres refuse writes, as a host does at its
// quota, and ends its connections. Those made before mend is called stay read-only.
func ReadOnly(tb testing.TB, location string) (mend func()) {
	tb.Helper()
	database, err := url.Parse(location)
	check(tb, err)
	name := strings.TrimPrefix(database.Path, "/")
	check(tb, shared.cluster.exec("ALTER DATABASE "+name+" SET default_transaction_read_only = on"))
	check(tb, shared.cluster.exec(fmt.Sprintf("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '%s'", name)))
	return func() {
		tb.Helper()
		check(tb, shared.cluster.exec("ALTER DATABASE "+name+" RESET default_transaction_read_only"))
	}
}
