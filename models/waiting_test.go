package models_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

// begin runs a statement in a transaction that stays open.
func begin(t *testing.T, db *sql.DB, statement string) *sql.Tx {
	t.Helper()
	tx, err := db.BeginTx(t.Context(), nil)
	check(t, err)
	t.Cleanup(func() { _ = tx.Rollback() })
	_, err = tx.ExecContext(t.Context(), statement)
	check(t, err)
	return tx
}

// startOpening opens and closes a database, and reports how that went.
func startOpening(t *testing.T, url string) <-chan error {
	opened := make(chan error, 1)
	go func() {
		db, err := models.Open(t.Context(), url)
		if err == nil {
			err = db.Close()
		}
		opened <- err
	}()
	return opened
}

// awaitLockWaiter returns when a statement that began after since has waited for a table
// for at least that long, and says when it began. It gives up once opened has a result.
func awaitLockWaiter(t *testing.T, db *sql.DB, since time.Time, atLeast time.Duration, opened <-chan error) time.Time {
	t.Helper()
	const query = `SELECT max(query_start) FROM pg_stat_activity WHERE datname = current_database()
		AND wait_event = 'relation' AND query_start > $1 AND now() - query_start >= $2 * interval '1 ms'`
	var began sql.NullTime
	for poll := time.Tick(5 * time.Millisecond); !began.Valid && len(opened) == 0; <-poll {
		check(t, db.QueryRowContext(t.Context(), query, since, atLeast.Milliseconds()).Scan(&began))
	}
	return began.Time
}

func TestAnUpgradeKeepsTheWriteThatItWaitedFor(t *testing.T) {
	t.Parallel()
	url := dbtest.Postgres(t)
	migrateTo(t, url, 3)
	other, _ := unmanaged(t, url)
	_, err := other.ExecContext(t.Context(), oneCase)
	check(t, err)
	write := begin(t, other, "UPDATE cases SET reason = 'edited'")

	// Neither of the host's settings may get in the way.
	opened := startOpening(t, url+"&default_transaction_isolation=serializable&statement_timeout=1000")
	awaitLockWaiter(t, other, time.Time{}, 1500*time.Millisecond, opened)
	check(t, write.Commit())
	check(t, <-opened)
	var reason string
	check(t, other.QueryRowContext(t.Context(), "SELECT reason FROM cases").Scan(&reason))
	if reason != "edited" {
		t.Errorf("the case's reason is %q", reason)
	}
}

func TestOpenAsksAgainForAVersionThatItCouldNotReadInTime(t *testing.T) {
	t.Parallel()
	for limit, option := range map[string]string{"ours": "", "the host's": "&statement_timeout=1000"} {
		t.Run(limit, func(t *testing.T) {
			t.Parallel()
			url := dbtest.Postgres(t)
			open(t, url)
			other, _ := unmanaged(t, url)
			lock := begin(t, other, "LOCK TABLE rankgate_migrations")

			opened := startOpening(t, url+option)
			first := awaitLockWaiter(t, other, time.Time{}, 0, opened)
			awaitLockWaiter(t, other, first.Add(500*time.Millisecond), 0, opened)
			check(t, lock.Commit())
			check(t, <-opened)
		})
	}
}

func TestOpenWaitsForASQLiteFileThatItCannotEvenRead(t *testing.T) {
	t.Parallel()
	path := dbtest.SQLite(t)
	other, _ := unmanaged(t, "file:"+path+"?_txlock=exclusive")
	begin(t, other, "CREATE TABLE mine (id BIGINT)")

	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Second) // it ends within SQLite's own wait
	defer cancel()
	_, err := models.Open(ctx, path)
	if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "while waiting for the database") {
		t.Errorf("Open says %v", err)
	}
}

func TestOpenAsksAgainWhenAPoolerGivesUpOnIt(t *testing.T) {
	t.Parallel()
	url := dbtest.Pooled(t, "query_wait_timeout = 1")
	other, _ := unmanaged(t, url+"&default_query_exec_mode=exec")
	var holders []*sql.Tx
	for range 3 { // all that the pooler has
		holders = append(holders, begin(t, other, "SELECT 1"))
	}

	opened := startOpening(t, url)
	for range 4 { // more than database/sql tries by itself
		if _, err := other.ExecContext(t.Context(), "SELECT 1"); err == nil || !strings.Contains(err.Error(), "query_wait_timeout") {
			t.Fatalf("a query in the pooler's queue ended with %v", err)
		}
	}
	for _, holder := range holders {
		check(t, holder.Commit())
	}
	check(t, <-opened)
}
