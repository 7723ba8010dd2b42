package models

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"
)

// A released migration is never edited: append a new one.
//
//go:embed migrations/*.sql
var migrations embed.FS

const (
	versionTable  = "rankgate_migrations"
	migrationLock = 0x72616e6b67617465 // "rankgate"
	migrationWait = 100 * time.Millisecond

	triesWhileBusy = 10
)

var (
	errMigrating = errors.New("another process is migrating the database")
	oneSchema    = regexp.MustCompile(`^(\w+|"[^"$]+")$`)
)

// migrate brings the schema up to date, safely among processes that start together.
func (db *DB) migrate(ctx context.Context) error {
	pause := backoff.WithBackOff(backoff.NewConstantBackOff(migrationWait))
	if db.postgres != nil {
		// To wait inside the database would take a pooler's connections from whoever has the lock.
		_, err := backoff.Retry(ctx, func() (struct{}, error) {
			err := db.migratePostgres(ctx)
			if !errors.Is(err, errMigrating) {
				err = backoff.Permanent(err)
			}
			return struct{}{}, err
		}, pause)
		return err
	}
	// SQLite has no lock that spans transactions, so processes race for each migration.
	// The loser's is rolled back, and its next try finds the work done.
	races, err := migrations.ReadDir("migrations")
	if err != nil {
		return err
	}
	_, err = backoff.Retry(ctx, func() (struct{}, error) {
		return struct{}{}, db.migrateSQLite(ctx)
	}, pause, backoff.WithMaxTries(uint(len(races)+triesWhileBusy)))
	return err
}

func (db *DB) migrateSQLite(ctx context.Context) error {
	if _, err := db.checkSchema(ctx); err != nil {
		return err
	}
	if _, err := db.pool.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil {
		return fmt.Errorf("prepare the database: %w", err)
	}
	return db.upgrade(ctx, goose.DialectSQLite3)
}

func (db *DB) migratePostgres(ctx context.Context) error {
	if due, err := db.checkSchema(ctx); err != nil || !due {
		return err
	}
	lock, err := db.pool.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = lock.Rollback() }() // only releases the lock
	var locked bool
	if err := lock.QueryRowContext(ctx, "SELECT pg_try_advisory_xact_lock($1)", int64(migrationLock)).Scan(&locked); err != nil {
		return fmt.Errorf("wait for other processes to migrate: %w", err)
	}
	if !locked {
		return errMigrating
	}
	if err := db.ensureSchema(ctx); err != nil {
		return err
	}
	return db.upgrade(ctx, goose.DialectPostgres)
}

// ensureSchema sees to it that the tables have a schema to go in. It creates a
// missing one only if the URL names just that one.
func (db *DB) ensureSchema(ctx context.Context) error {
	var (
		exists     bool
		searchPath string
	)
	if err := db.pool.QueryRowContext(ctx, "SELECT current_schema() IS NOT NULL, current_setting('search_path')").Scan(&exists, &searchPath); err != nil {
		return fmt.Errorf("find the schema: %w", err)
	}
	if exists {
		return nil
	}
	schema := db.postgres.RuntimeParams["search_path"]
	if !oneSchema.MatchString(schema) {
		return fmt.Errorf("the search path (%s) names no schema that exists and that this user may use: "+
			"create one, or put just schema=NAME in the URL to have rankgate create it", searchPath)
	}
	if _, err := db.pool.ExecContext(ctx, "CREATE SCHEMA "+schema); err != nil {
		return fmt.Errorf("create the schema that the URL names: %w", err)
	}
	return nil
}

// upgrade runs the migrations that are due.
func (db *DB) upgrade(ctx context.Context, dialect goose.Dialect) error {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	versions, err := database.NewStore(dialect, versionTable)
	if err != nil {
		return err
	}
	if dialect == goose.DialectSQLite3 {
		versions = risingVersions{versions}
	}
	provider, err := goose.NewProvider(goose.DialectCustom, db.pool, files,
		goose.WithStore(versions), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrate the database: %w", err)
	}
	return nil
}

// risingVersions refuses to record a migration that the database already has. Goose
// lists those that are due before their transactions begin, but records each inside
// its own, so the refusal rolls back one that another process ran in between.
type risingVersions struct{ database.Store }

func (v risingVersions) Insert(ctx context.Context, tx database.DBTxConn, migration database.InsertRequest) error {
	latest, err := v.GetLatestVersion(ctx, tx)
	if err != nil && !errors.Is(err, database.ErrVersionNotFound) {
		return err
	}
	if err == nil && latest >= migration.Version {
		return errMigrating
	}
	return v.Store.Insert(ctx, tx, migration)
}
