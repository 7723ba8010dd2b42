package models

import (
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// A released migration is never edited: append a new one. Its version is its place in the
// folder. The whole file is run, so it must have no part for going back.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

const versionTable = "rankgate_migrations"

var creation = regexp.MustCompile(`(?im)^CREATE\s+(?:UNIQUE\s+)?(?:TABLE|INDEX|VIEW)\s+(?:IF\s+NOT\s+EXISTS\s+)?(\w+)`)

type migration struct {
	version   int64
	file, sql string
}

// schema is how a database stands to this release's migrations.
type schema struct {
	hasVersions bool // it has the versionTable
	due         []migration
	createdBy   map[string]int64 // the first migration that creates each table and index
}

// readSchema refuses a database that migrating would harm. It only reads.
func readSchema(db *gorm.DB) (schema, error) {
	all, err := readMigrations()
	if err != nil {
		return schema{}, err
	}
	// The names come first, so that the version covers those that another process is adding.
	names, err := relations(db)
	if err != nil {
		return schema{}, fmt.Errorf("list the database's tables: %w", err)
	}
	s := schema{hasVersions: slices.Contains(names, versionTable), createdBy: creations(all)}
	var found int64
	if s.hasVersions {
		if err := db.Table(versionTable).Select("coalesce(max(version_id), 0)").Where("version_id > 0").Scan(&found).Error; err != nil {
			return schema{}, fmt.Errorf("read the database's version: %w", err)
		}
	}
	if known := int64(len(all)); found > known {
		return schema{}, fmt.Errorf("the database comes from a newer release of rankgate "+
			"(its schema is version %d, this release knows %d) and was left untouched: "+
			"upgrade rankgate, or restore an older backup", found, known)
	}
	if clashes := slices.DeleteFunc(names, func(name string) bool { return s.createdBy[name] <= found }); len(clashes) > 0 {
		return schema{}, fmt.Errorf("the database holds another program's tables under names that rankgate needs (%s) "+
			"and was left untouched: give rankgate a database of its own, or rename them if you made them yourself. "+
			"If this is Tux's, name it only in `rankgate import-tux --from`", strings.Join(clashes, ", "))
	}
	s.due = all[found:]
	return s, nil
}

// relations lists the names that a new table or index cannot have.
func relations(db *gorm.DB) (names []string, err error) {
	query := "SELECT lower(name) FROM sqlite_master ORDER BY 1"
	if db.Name() == "postgres" {
		query = `SELECT relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
			WHERE nspname = current_schema() ORDER BY 1`
	}
	err = db.Raw(query).Scan(&names).Error
	return names, err
}

func readMigrations() (all []migration, err error) {
	files, err := fs.Glob(migrationFiles, "migrations/*.sql")
	if err != nil {
		return nil, err
	}
	for i, file := range files {
		text, err := migrationFiles.ReadFile(file)
		if err != nil {
			return nil, err
		}
		all = append(all, migration{version: int64(i + 1), file: file, sql: string(text)})
	}
	return all, nil
}

func creations(all []migration) map[string]int64 {
	createdBy := map[string]int64{}
	for _, m := range all {
		for _, match := range creation.FindAllStringSubmatch(m.sql, -1) {
			if name := match[1]; createdBy[name] == 0 {
				createdBy[name] = m.version
			}
		}
	}
	return createdBy
}
