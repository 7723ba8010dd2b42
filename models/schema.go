package models

import (
	"context"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/cenkalti/backoff/v5"
	"github.com/pressly/goose/v3"
)

var creation = regexp.MustCompile(`(?im)^CREATE\s+(?:UNIQUE\s+)?(?:TABLE|INDEX|VIEW)\s+(?:IF\s+NOT\s+EXISTS\s+)?(\w+)`)

// checkSchema refuses a database that migrating would harm, and reports whether
// a migration is due. It only reads.
func (db *DB) checkSchema(ctx context.Context) (due bool, err error) {
	// The names come first, so that the version covers those that another process is adding.
	names, err := db.relations(ctx)
	if err != nil {
		return false, fmt.Errorf("list the database's tables: %w", err)
	}
	var found int64
	if slices.Contains(names, versionTable) {
		if err := db.Read(ctx).Table(versionTable).Select("coalesce(max(version_id), 0)").Scan(&found).Error; err != nil {
			return false, fmt.Errorf("read the database's version: %w", err)
		}
	}
	createdBy, known, err := creations()
	if err != nil {
		return false, err
	}
	if found > known {
		return false, backoff.Permanent(fmt.Errorf("the database comes from a newer release of rankgate "+
			"(its schema is version %d, this release knows %d) and was left untouched: "+
			"upgrade rankgate, or restore an older backup", found, known))
	}
	if clashes := slices.DeleteFunc(names, func(name string) bool { return createdBy[name] <= found }); len(clashes) > 0 {
		return false, backoff.Permanent(fmt.Errorf("the database holds another program's tables under names that rankgate needs (%s) "+
			"and was left untouched: give rankgate a database of its own. "+
			"If this is Tux's, name it only in `rankgate import-tux --from`", strings.Join(clashes, ", ")))
	}
	return found < known, nil
}

// relations lists the names that a new table or index cannot have.
func (db *DB) relations(ctx context.Context) (names []string, err error) {
	query := "SELECT lower(name) FROM sqlite_master ORDER BY 1"
	if db.postgres != nil {
		query = `SELECT relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
			WHERE nspname = current_schema() ORDER BY 1`
	}
	err = db.Read(ctx).Raw(query).Scan(&names).Error
	return names, err
}

// creations returns the first migration that creates each table and index, and the newest of all.
func creations() (createdBy map[string]int64, newest int64, err error) {
	paths, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return nil, 0, err
	}
	createdBy = map[string]int64{}
	for _, path := range paths {
		if newest, err = goose.NumericComponent(path); err != nil {
			return nil, 0, err
		}
		text, err := migrations.ReadFile(path)
		if err != nil {
			return nil, 0, err
		}
		for _, match := range creation.FindAllStringSubmatch(string(text), -1) {
			if name := match[1]; createdBy[name] == 0 {
				createdBy[name] = newest
			}
		}
	}
	return createdBy, newest, nil
}
