package storage

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/libtnb/sqlite"

	"github.com/rankgate/rankgate/internal/text/dburl"
	"github.com/rankgate/rankgate/models"
)

// History tells what earlier runs have left, before any database is chosen.
type History struct{}

// Filled reports whether a SQLite file holds rules, cases or audit entries. It neither
// creates nor migrates it. One that cannot be read counts as filled.
func (History) Filled(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return false
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return true
	}
	db, err := sql.Open(sqlite.DriverName, dburl.SQLite(path, url.Values{"mode": {"rw"}, "_pragma": {"busy_timeout(10000)"}}))
	if err != nil {
		return true
	}
	defer db.Close()
	for _, table := range []string{"rules", "cases", "audit_entries"} {
		if filled, err := hasRows(ctx, db, table); filled || err != nil {
			return true
		}
	}
	return false
}

// hasRows allows for a SQLite file that is older than the table.
func hasRows(ctx context.Context, db *sql.DB, table string) (found bool, err error) {
	err = db.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM sqlite_master WHERE name = ?)", table).Scan(&found)
	if found {
		err = db.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM "+table+")").Scan(&found)
	}
	return found, err
}

// FromFirstRelease reports whether the first release has used a database. It
// migrates that, but creates no file.
func (History) FromFirstRelease(ctx context.Context, location string) (used bool, err error) {
	if _, isURL := dburl.Postgres(location); !isURL {
		if _, err := os.Stat(location); errors.Is(err, fs.ErrNotExist) {
			return false, nil
		}
	}
	db, err := models.Open(ctx, location)
	if err != nil {
		return false, err
	}
	err = db.Read(ctx).Model(&BotState{}).Select("from_first_release").Scan(&used).Error
	return used, errors.Join(err, db.Close())
}
