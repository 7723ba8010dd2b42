package models_test

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, location string) *models.DB {
	t.Helper()
	db, err := models.Open(t.Context(), location)
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return db
}

// openError returns the message with which Open must fail.
func openError(t *testing.T, location string) string {
	t.Helper()
	db, err := models.Open(t.Context(), location)
	if err == nil {
		check(t, db.Close())
		t.Errorf("Open(%q) succeeded", location)
		return ""
	}
	return err.Error()
}

func count(t *testing.T, db *models.DB, table string) (n int64) {
	t.Helper()
	check(t, db.Read(t.Context()).Table(table).Count(&n).Error)
	return n
}

func TestOddSQLitePathsNameJustThatFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows forbids most of these names")
	}
	for _, name := range []string{"my data.db", "what?mode=ro", "a#b.db", "100%.db", "%41.db", "données 🦊.db", "file:x.db", ":memory:", "it's.db", "bot@2.db", "postgres.db"} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			check(t, open(t, name).Read(t.Context()).Create(&models.Guild{ID: 1}).Error)
			if n := count(t, open(t, name), "guilds"); n != 1 {
				t.Errorf("%d rows after reopening, want 1", n)
			}
			files, err := os.ReadDir(".")
			check(t, err)
			for _, file := range files {
				info, err := file.Info()
				check(t, err)
				if !strings.HasPrefix(file.Name(), name) || info.Mode().Perm()&0o077 != 0 {
					t.Errorf("found %q with mode %v, want only private files of the database", file.Name(), info.Mode())
				}
			}
		})
	}
}

func TestOpenSaysWhatIsWrong(t *testing.T) {
	const text = "These notes are not a database, and must stay as they are.\n"
	folder := t.TempDir()
	notes := filepath.Join(folder, "notes.txt")
	check(t, os.WriteFile(notes, []byte(text), 0o600))
	for location, want := range map[string]string{
		filepath.Join(folder, "missing", "a.db"): "folder must exist",
		folder:                                   folder,
		notes:                                    notes,
		"sqlite://" + notes:                      "path of a SQLite file",
	} {
		if got := openError(t, location); !strings.Contains(got, want) {
			t.Errorf("Open(%q) says %q, want it to say %q", location, got, want)
		}
	}
	if got, _ := os.ReadFile(notes); string(got) != text {
		t.Errorf("the text file now holds %q", got)
	}
}

func TestNoErrorHoldsThePassword(t *testing.T) {
	server, err := url.Parse(dbtest.Postgres(t))
	check(t, err)
	t.Chdir(t.TempDir())
	// However these are misread, the only host in them is the test's server.
	for _, form := range []string{
		"postgres://nobody:hunter2@HOST/missing",
		"POSTGRESQL://nobody:hunter2@HOST/missing",
		"postgres://nobody@HOST/missing?password=hunter2",
		"postgres://nobody:hunter2@HOST/missing?sslmode=sideways",
		"postgres://nobody:hunter2%zz@HOST/missing",
		"postgres://HOST/hunter2@HOST/missing",          // a password with a slash
		"postgres://nobody:x@HOST/hunter2@HOST/missing", // and with an at sign too
		"postgre://nobody:hunter2@HOST/missing",
		"postgres:/nobody:hunter2@HOST/missing",
		"postgres//nobody:hunter2@HOST/missing",
		"nobody:hunter2@HOST/missing",
		"user=nobody password=hunter2 dbname=missing",
	} {
		if got := openError(t, strings.ReplaceAll(form, "HOST", server.Host)); strings.Contains(got, "hunter2") {
			t.Errorf("%s gives %q", form, got)
		}
	}
}

func TestWriteGuildCommitsAllOrNothing(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db := open(t, url)
		for want, result := range []error{errors.New("abandoned"), nil} {
			err := db.WriteGuild(t.Context(), 1, func(tx *gorm.DB) error {
				return errors.Join(storage.Job{GuildID: 1, Kind: storage.JobPolicy}.Schedule(tx), result)
			})
			if guilds, jobs := count(t, db, "guilds"), count(t, db, "jobs"); !errors.Is(err, result) || guilds != int64(want) || jobs != int64(want) {
				t.Errorf("got %v with %d servers and %d jobs, want %v with %d of each", err, guilds, jobs, result, want)
			}
		}
	})
}

func TestScheduleReplacesAndCancelRemovesOneJob(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		tx := open(t, url).Read(t.Context())
		check(t, tx.Create(&models.Guild{ID: 1}).Error)
		for _, job := range []storage.Job{{TargetID: 0}, {TargetID: 7, DueAt: 10, Failures: 3}, {TargetID: 7, DueAt: 20}} {
			job.GuildID, job.Kind = 1, storage.JobPolicy
			check(t, job.Schedule(tx))
		}
		check(t, storage.Job{GuildID: 1, Kind: storage.JobPolicy}.Cancel(tx))
		var jobs []storage.Job
		check(t, tx.Find(&jobs).Error)
		if len(jobs) != 1 || fmt.Sprint(jobs[0].TargetID, jobs[0].DueAt, jobs[0].Failures) != "7 20 0" {
			t.Errorf("the jobs are %+v", jobs)
		}
	})
}

func TestOnlyTheZeroTimeMeansNone(t *testing.T) {
	moment := time.Date(2100, 1, 2, 3, 4, 5, 0, time.UTC)
	if got := models.At(moment.Add(time.Millisecond).Local()).Time(); !got.Equal(moment) {
		t.Errorf("%v comes back as %v", moment, got)
	}
	if !models.At(time.Time{}).Time().IsZero() || models.At(time.Unix(0, 0)).Time().IsZero() {
		t.Error("none and the start of 1970 are confused")
	}
}

func TestALockedServerHoldsUpNoOther(t *testing.T) {
	db := open(t, dbtest.Postgres(t))
	var waiting sync.WaitGroup
	defer waiting.Wait()
	locked, release := make(chan struct{}, 1), make(chan struct{})
	defer close(release)
	for range 20 {
		waiting.Go(func() {
			err := db.WriteGuild(t.Context(), 1, func(*gorm.DB) error {
				select {
				case locked <- struct{}{}:
				default:
				}
				<-release
				return nil
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	<-locked
	for range 20 {
		check(t, db.WriteGuild(t.Context(), 2, func(*gorm.DB) error { return nil }))
	}
}
