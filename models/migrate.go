package models

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage/writable"
)

const (
	migrationLock = 0x72616e6b67617465 // "rankgate"
	lockPause     = 100 * time.Millisecond
	lockPatience  = 2 * time.Minute
)

var (
	errMigrating = errors.New("it is being migrated")
	oneSchema    = regexp.MustCompile(`^(\w+|"[^"$]+")$`)
)

// migrate brings the schema up to date, and waits its turn if another process has the database locked.
func (db *DB) migrate(ctx context.Context) error {
	locked := func(err error) bool { return errors.Is(err, errMigrating) || writable.IsLocked(err) }
	_, err := backoff.Retry(ctx, func() (struct{}, error) {
		err := db.tryToMigrate(ctx)
		if !locked(err) {
			err = backoff.Permanent(err)
		}
		return struct{}{}, err
	}, backoff.WithBackOff(backoff.NewConstantBackOff(lockPause)), backoff.WithMaxElapsedTime(lockPatience))
	if locked(err) {
		return fmt.Errorf("another process has kept the database locked for %.0f minutes; "+
			"let it finish or stop it, and try again: %w", lockPatience.Minutes(), err)
	}
	return err
}

// tryToMigrate runs all the migrations that are due in one transaction. So each runs
// once among processes that start together, and after a failure the release that wrote
// the database still opens it. Goose's own runner would commit them one by one.
func (db *DB) tryToMigrate(ctx context.Context) error {
	before, err := readSchema(db.Read(ctx))
	if err != nil {
		return err
	}
	if db.postgres == nil {
		if _, err := db.pool.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil {
			return fmt.Errorf("prepare the database: %w", err)
		}
	}
	if len(before.due) == 0 {
		return nil
	}
	return db.orm.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		dialect := database.DialectSQLite3 // whose transaction locks the whole file
		if db.postgres != nil {
			dialect = database.DialectPostgres
			if err := lockPostgres(tx, before.createdBy); err != nil {
				return err
			}
			if err := ensureSchema(tx, db.postgres.RuntimeParams["search_path"]); err != nil {
				return err
			}
		}
		current, err := readSchema(tx) // another process may have been first
		if err != nil {
			return err
		}
		if err := runDue(ctx, tx.Statement.ConnPool, dialect, current); err != nil {
			return fmt.Errorf("the database could not be migrated, and was left as it was: %w", err)
		}
		return nil
	})
}

// lockPostgres shuts out other migrations, and all use of rankgate's tables: a write
// to one that is being made anew would be lost with the old copy.
func lockPostgres(tx *gorm.DB, createdBy map[string]int64) error {
	// At a stricter level the transaction would not see what it has waited for.
	if err := tx.Exec("SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '10s'").Error; err != nil {
		return fmt.Errorf("prepare the migration: %w", err)
	}
	// To wait inside the database would take a pooler's connections from whoever has the lock.
	var ours bool
	if err := tx.Raw("SELECT pg_try_advisory_xact_lock(?)", int64(migrationLock)).Scan(&ours).Error; err != nil {
		return fmt.Errorf("wait for other processes to migrate: %w", err)
	}
	if !ours {
		return errMigrating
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

// runDue runs migrations, and records them in goose's table of versions, which begins with 0.
func runDue(ctx context.Context, tx database.DBTxConn, dialect database.Dialect, s schema) error {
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
