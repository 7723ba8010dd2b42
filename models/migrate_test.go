package models_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pressly/goose/v3"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/text/dburl"
	"github.com/rankgate/rankgate/models"
)

// oneCase fills a database of schema 3.
const oneCase = `INSERT INTO guilds (id) VALUES (1);
	INSERT INTO cases VALUES (1, 1, 'warn', 'done', 2, 3, 0, 0, 'first', 1, 0, NULL, 0, 0, 0, 0)`

// migrateTo leaves the database as a release with that schema would.
func migrateTo(t *testing.T, location string, schema int) {
	t.Helper()
	if schema == 0 {
		return
	}
	dialect := goose.DialectSQLite3
	if _, ok := dburl.Postgres(location); ok {
		dialect = goose.DialectPostgres
	}
	db, _ := unmanaged(t, location)
	provider, err := goose.NewProvider(dialect, db, os.DirFS("migrations"), goose.WithTableName("rankgate_migrations"))
	check(t, err)
	_, err = provider.UpTo(t.Context(), int64(schema))
	check(t, err)
	check(t, db.Close())
}

func TestSimultaneousOpensMigrateOnce(t *testing.T) {
	files, err := filepath.Glob("migrations/*.sql")
	check(t, err)
	var eachOnce []int
	for i := range files {
		eachOnce = append(eachOnce, i+1)
	}
	// All the opens find the first migration due, so each migration is the first once.
	for schema := range files {
		t.Run(fmt.Sprint("from schema ", schema), func(t *testing.T) {
			dbtest.Each(t, func(t *testing.T, url string) {
				migrateTo(t, url, schema)
				var wg sync.WaitGroup
				for range 6 {
					wg.Go(func() {
						db, err := models.Open(t.Context(), url)
						if err == nil {
							err = db.Close()
						}
						if err != nil {
							t.Error(err)
						}
					})
				}
				wg.Wait()

				var applied []int
				records := open(t, url).Read(t.Context()).Table("rankgate_migrations")
				check(t, records.Where("version_id > 0").Order("id").Pluck("version_id", &applied).Error)
				if !slices.Equal(applied, eachOnce) {
					t.Errorf("migrations %v are recorded, want %v", applied, eachOnce)
				}
			})
		})
	}
}

func TestAMigrationThatIsRecordedTwiceDoesNotHoldUpTheNext(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		migrateTo(t, url, 6)
		db, _ := unmanaged(t, url)
		_, err := db.ExecContext(t.Context(), "INSERT INTO rankgate_migrations (version_id, is_applied) VALUES (6, TRUE)")
		check(t, err)
		if !open(t, url).Read(t.Context()).Migrator().HasTable("credentials") {
			t.Error("the later migrations have not run")
		}
	})
}

func TestAFailedUpgradeLeavesTheSchemaOfTheReleaseBefore(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		migrateTo(t, url, 3)
		other, tables := unmanaged(t, url)
		// The operator's view is in the way of the fourth of the migrations that are due.
		_, err := other.ExecContext(t.Context(), "CREATE VIEW mine AS SELECT number FROM cases")
		check(t, err)
		if got := openError(t, url); !strings.Contains(got, "left as it was") || !strings.Contains(got, "00007_casework.sql") ||
			!strings.Contains(got, "view mine") {
			t.Errorf("Open says %q", got)
		}
		var version int
		check(t, other.QueryRowContext(t.Context(), "SELECT max(version_id) FROM rankgate_migrations").Scan(&version))
		if version != 3 || slices.Contains(tables(), "pending_edits") {
			t.Errorf("the schema is version %d, with %q", version, tables())
		}
		_, err = other.ExecContext(t.Context(), "DROP VIEW mine")
		check(t, err)
		open(t, url)
	})
}

func TestADatabaseOfANewerReleaseIsLeftUntouched(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		// Without its older records, every migration would seem to be due.
		db := open(t, url)
		tx := db.Read(t.Context())
		check(t, tx.Exec("DELETE FROM rankgate_migrations").Error)
		check(t, tx.Exec("INSERT INTO rankgate_migrations (version_id, is_applied) VALUES (99999, TRUE)").Error)
		check(t, tx.Exec("DROP TABLE notices").Error)
		check(t, tx.Create(&models.Guild{ID: 1}).Error)

		if got := openError(t, url); !strings.Contains(got, "newer release") || !strings.Contains(got, "99999") {
			t.Errorf("Open says %q", got)
		}
		if count(t, db, "rankgate_migrations") != 1 || count(t, db, "guilds") != 1 || tx.Migrator().HasTable("notices") {
			t.Error("the database was changed")
		}
	})
}

func TestAnUpgradeKeepsTheRowsThatReferToARemadeTable(t *testing.T) {
	path := dbtest.SQLite(t)
	migrateTo(t, path, 3)
	other, _ := unmanaged(t, path)
	_, err := other.ExecContext(t.Context(), oneCase+`;
		CREATE TABLE appeals (guild BIGINT, number BIGINT, FOREIGN KEY (guild, number) REFERENCES cases ON DELETE CASCADE);
		INSERT INTO appeals VALUES (1, 1)`)
	check(t, err)

	db := open(t, path)
	if n := count(t, db, "appeals"); n != 1 {
		t.Errorf("the operator's table has %d rows after the upgrade, want 1", n)
	}
	check(t, db.Read(t.Context()).Exec("DELETE FROM guilds").Error)
	if n := count(t, db, "appeals"); n != 0 {
		t.Errorf("%d rows outlive their case, so the foreign keys no longer hold", n)
	}
}
