package models_test

import (
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

func TestSimultaneousOpensMigrateOnce(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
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

		files, err := filepath.Glob("migrations/*.sql")
		check(t, err)
		var applied int64
		check(t, open(t, url).Read(t.Context()).Table("rankgate_migrations").Where("version_id > 0").Count(&applied).Error)
		if int(applied) != len(files) {
			t.Errorf("%d migrations are recorded, want %d", applied, len(files))
		}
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
