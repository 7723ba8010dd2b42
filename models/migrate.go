package models

import (
	"context"
	"fmt"

	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage/postgres"
	"github.com/rankgate/rankgate/internal/storage/writable"
)

// migrate brings the schema up to date.
func (db *DB) migrate(ctx context.Context) error {
	before, err := readSchema(db.Read(ctx))
	if writable.TimedOut(err) { // behind a lock, or in the queue of a pooler
		return fmt.Errorf("%w: %w", errBusy, err)
	}
	if err != nil {
		return err
	}
	if db.postgres == nil {
		if _, err := db.pool.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil {
			return fmt.Errorf("prepare the database: %w", err)
		}
	}
	switch {
	case len(before.due) == 0:
		return nil
	case db.postgres == nil:
		return db.migrateSQLite(ctx)
	default:
		return db.migratePostgres(ctx, before)
	}
}

// migrateSQLite turns foreign keys off meanwhile. Else, to make a table anew would
// delete the rows of an operator's table that refers to it.
func (db *DB) migrateSQLite(ctx context.Context) error {
	return db.orm.WithContext(ctx).Connection(func(conn *gorm.DB) error {
		conn = conn.Session(&gorm.Session{})
		if err := conn.Exec("PRAGMA foreign_keys = OFF").Error; err != nil {
			return fmt.Errorf("prepare the migration: %w", err)
		}
		// The transaction locks the whole file.
		err := conn.Transaction(func(tx *gorm.DB) error { return runDue(ctx, tx, database.DialectSQLite3) })
		if err != nil {
			return err
		}
		return conn.Exec("PRAGMA foreign_keys = ON").Error
	})
}

// runDue runs all the migrations that are due in one transaction, which has the database
// locked. So each runs once among processes that start together, and after a failure the
// release that wrote the database still opens it. Goose's own runner would commit them one by one.
func runDue(ctx context.Context, tx *gorm.DB, dialect database.Dialect) error {
	current, err := readSchema(tx) // another process may have been first
	if err != nil {
		return err
	}
	if err := runAndRecord(ctx, tx.Statement.ConnPool, dialect, current); err != nil {
		return fmt.Errorf("the database could not be migrated, and was left as it was: %w", err)
	}
	return nil
}

// runAndRecord notes each migration in goose's table of versions, which begins with 0.
func runAndRecord(ctx context.Context, tx database.DBTxConn, dialect database.Dialect, s schema) error {
	versions, err := database.NewStore(dialect, versionTable)
	if err != nil {
		return err
	}
	if !s.hasVersions {
		if err := versions.CreateVersionTable(ctx, tx); err != nil {
			return err
		}
		if err := versions.Insert(ctx, tx, database.InsertRequest{Version: 0}); err != nil {
			return err
		}
	}
	for _, m := range s.due {
		if _, err := tx.ExecContext(ctx, m.sql); err != nil {
			return fmt.Errorf("%s: %w", m.file, postgres.WithDetail(err))
		}
		if err := versions.Insert(ctx, tx, database.InsertRequest{Version: m.version}); err != nil {
			return err
		}
	}
	return nil
}
