package models

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage/writable"
)

const migrationLock = 0x72616e6b67617465 // "rankgate"

var oneSchema = regexp.MustCompile(`^(\w+|"[^"$]+")$`)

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

func (db *DB) migratePostgres(ctx context.Context, before schema) error {
	return db.orm.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		if err := lockPostgres(tx, before.createdBy); err != nil {
			return err
		}
		if err := ensureSchema(tx, db.postgres.RuntimeParams["search_path"]); err != nil {
			return err
		}
		return runDue(ctx, tx, database.DialectPostgres)
	})
}

// lockPostgres shuts out other migrations, and all use of rankgate's tables: a write
// to one that is being made anew would be lost with the old copy.
func lockPostgres(tx *gorm.DB, createdBy map[string]int64) error {
	// At a stricter level the transaction would not see what it has waited for.
	// A host's limit on statements would keep a large table from ever being copied.
	const prepare = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
		SET LOCAL lock_timeout = '10s'; SET LOCAL statement_timeout = 0`
	if err := tx.Exec(prepare).Error; err != nil {
		return fmt.Errorf("prepare the migration: %w", err)
	}
	// To wait inside the database would take a pooler's connections from whoever has the lock.
	var ours bool
	if err := tx.Raw("SELECT pg_try_advisory_xact_lock(?)", int64(migrationLock)).Scan(&ours).Error; err != nil {
		return fmt.Errorf("wait for other processes to migrate: %w", err)
	}
	if !ours {
		return fmt.Errorf("%w with another migration", errBusy)
	}
	tables, err := tx.Migrator().GetTables()
	if err != nil {
		return fmt.Errorf("list the database's tables: %w", err)
	}
	if tables = slices.DeleteFunc(tables, func(name string) bool { return createdBy[name] == 0 }); len(tables) == 0 {
		return nil
	}
	if err := tx.Exec("LOCK TABLE " + strings.Join(tables, ", ")).Error; err != nil {
		return fmt.Errorf("lock the tables to migrate them: %w", err)
	}
	return nil
}

// ensureSchema sees to it that the tables have a schema to go in. It creates a
// missing one only if the URL names just that one.
func ensureSchema(tx *gorm.DB, named string) error {
	var found struct {
		HasSchema  bool
		SearchPath string
	}
	const query = "SELECT current_schema() IS NOT NULL AS has_schema, current_setting('search_path') AS search_path"
	if err := tx.Raw(query).Scan(&found).Error; err != nil {
		return fmt.Errorf("find the schema: %w", err)
	}
	if found.HasSchema {
		return nil
	}
	if !oneSchema.MatchString(named) {
		return fmt.Errorf("the search path (%s) names no schema that exists and that this user may use: "+
			"create one, or put just schema=NAME in the URL to have rankgate create it", found.SearchPath)
	}
	if err := tx.Exec("CREATE SCHEMA " + named).Error; err != nil {
		return fmt.Errorf("create the schema that the URL names: %w", err)
	}
	return nil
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
			return fmt.Errorf("%s: %w", m.file, err)
		}
		if err := versions.Insert(ctx, tx, database.InsertRequest{Version: m.version}); err != nil {
			return err
		}
	}
	return nil
}
