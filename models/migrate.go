package models

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/pressly/goose/v3"
)

// A released migration is never edited: append a new one.
//
//go:embed migrations/*.sql
var migrations embed.FS

const (
	versionTable  = "rankgate_migrations"
	migrationLock = 0x72616e6b67617465 // "rankgate"
)

// migrate brings the schema up to date, safely among processes that start together.
func (db *DB) migrate(ctx context.Context) error {
	if db.postgres != nil {
		return db.migratePostgres(ctx)
	}
	// SQLite has no lock that spans transactions. The loser of a race fails
	// without effect, and then finds the work done.
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		return struct{}{}, db.upgrade(ctx, goose.DialectSQLite3, "PRAGMA journal_mode = WAL")
	}, backoff.WithBackOff(backoff.NewConstantBackOff(100*time.Millisecond)), backoff.WithMaxTries(10))
	return err
}

func (db *DB) migratePostgres(ctx context.Context) error {
	lock, err := db.pool.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = lock.Rollback() }() // only releases the lock
	if _, err := lock.ExecContext(ctx, "SELECT pg_advisory_xact_lock($1)", int64(migrationLock)); err != nil {
		return fmt.Errorf("wait for other processes to migrate: %w", err)
	}
	return db.upgrade(ctx, goose.DialectPostgres)
}

// upgrade checks that the schema is one it knows, and only then runs the setup
// statements and the migrations that are due.
func (db *DB) upgrade(ctx context.Context, dialect goose.Dialect, setup ...string) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, db.pool, files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	if err := db.refuseNewer(ctx, sources[len(sources)-1].Version); err != nil {
		return err
	}
	for _, statement := range setup {
		if _, err := db.pool.ExecContext(ctx, statement); err != nil {
			return fmt.Errorf("prepare the database: %w", err)
		}
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrate the database: %w", err)
	}
	return nil
}

func (db *DB) refuseNewer(ctx context.Context, known int64) error {
	if !db.Read(ctx).Migrator().HasTable(versionTable) {
		return nil
	}
	var found int64
	if err := db.Read(ctx).Table(versionTable).Select("coalesce(max(version_id), 0)").Scan(&found).Error; err != nil {
		return fmt.Errorf("read the database's version: %w", err)
	}
	if found > known {
		return backoff.Permanent(fmt.Errorf("the database comes from a newer release of rankgate "+
			"(its schema is version %d, this release knows %d) and was left untouched: "+
			"upgrade rankgate, or restore an older backup", found, known))
	}
	return nil
}
