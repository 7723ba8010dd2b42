package models

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"
)

const migrationLock = 0x72616e6b67617465 // "rankgate"

var oneSchema = regexp.MustCompile(`^(\w+|"[^"$]+")$`)

func (db *DB) migratePostgres(ctx context.Context, before schema) error {
	return db.orm.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		if err := lockPostgres(tx, before.createdBy); err != nil {
			return err
		}
		if err := ensureSchema(tx, db.postgres.RuntimeParams["search_path"]); err != nil {
			return err
		}
		if err := runDue(ctx, tx, database.DialectPostgres); err != nil {
			return err
		}
		return keepOwner(tx, before.createdBy)
	})
}

// lockPostgres shuts out other migrations, and all use of rankgate's tables: a write
// to one that is being made anew would be lost with the old copy.
func lockPostgres(tx *gorm.DB, createdBy map[string]int64) error {
	// At a stricter level the transaction would not see what it has waited for.
	// A host's limit on statements would keep a large table from ever being copied.
	// A policy that hides rows must fail the copy, and not thin it out.
	const prepare = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
		SET LOCAL lock_timeout = '10s'; SET LOCAL statement_timeout = 0; SET LOCAL row_security = off`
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
		return fmt.Errorf("the schema that the URL names is missing or closed to this user, who cannot create it: %w", err)
	}
	return nil
}

// keepOwner gives the tables that were just made to the user who has the first of them.
// Else an upgrade by a superuser would shut the bot's own user out.
func keepOwner(tx *gorm.DB, createdBy map[string]int64) error {
	const query = `SELECT format('ALTER TABLE %I OWNER TO %I', made.tablename, oldest.tableowner)
		FROM pg_tables made JOIN pg_tables oldest USING (schemaname)
		WHERE schemaname = current_schema() AND oldest.tablename = 'guilds' AND made.tablename IN ?
			AND made.tableowner = current_user AND made.tableowner <> oldest.tableowner`
	var statements []string
	if err := tx.Raw(query, slices.Collect(maps.Keys(createdBy))).Scan(&statements).Error; err != nil {
		return fmt.Errorf("find the tables' owner: %w", err)
	}
	for _, statement := range statements {
		if err := tx.Exec(statement).Error; err != nil {
			return fmt.Errorf("the database was left as it was, because the owner of its tables "+
				"cannot be given the new ones; it needs CREATE on the schema: %w", err)
		}
	}
	return nil
}
