package storage_test

import (
	"database/sql"
	"errors"
	"path/filepath"
	"testing"

	"github.com/libtnb/sqlite"

	"github.com/rankgate/rankgate/internal/storage"
)

func TestOnlyRulesCasesOrAuditEntriesFillAFile(t *testing.T) {
	for table, want := range map[string]bool{"guilds": false, "rules": true, "cases": true, "audit_entries": true} {
		path := filepath.Join(t.TempDir(), "rankgate.db")
		db, err := sql.Open(sqlite.DriverName, path)
		if err != nil {
			t.Fatal(err)
		}
		_, err = db.ExecContext(t.Context(), "CREATE TABLE "+table+" AS SELECT 1 AS id; CREATE TABLE IF NOT EXISTS rules (id BIGINT)")
		if err := errors.Join(err, db.Close()); err != nil {
			t.Fatal(err)
		}
		if got := (storage.History{}).Filled(t.Context(), path); got != want {
			t.Errorf("with a row in %s, Filled is %t", table, got)
		}
	}
}
