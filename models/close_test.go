package models_test

import (
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

func TestAClosedSQLiteFileIsWholeEvenIfReadsWereRunning(t *testing.T) {
	const readers = 8
	for range 3 {
		path := filepath.Join(t.TempDir(), "rankgate.db")
		db, err := models.Open(t.Context(), path)
		check(t, err)
		check(t, db.WriteGuild(t.Context(), 1, func(*gorm.DB) error { return nil }))

		var reading, done sync.WaitGroup
		reading.Add(readers)
		for range readers {
			done.Go(func() {
				began := sync.OnceFunc(reading.Done)
				defer began()
				const slow = "WITH RECURSIVE n(i) AS (SELECT id FROM guilds UNION ALL SELECT i + 1 FROM n WHERE i < 2000) SELECT max(i) FROM n"
				for db.Read(t.Context()).Raw(slow).Scan(new(int)).Error == nil {
					began()
					runtime.Gosched()
				}
			})
		}
		reading.Wait()
		closeErr := db.Close()
		_, logErr := os.Stat(path + "-wal")
		done.Wait()
		if closeErr != nil || !os.IsNotExist(logErr) {
			t.Fatalf("Close returned %v, and looking for the write-ahead log %v", closeErr, logErr)
		}
	}
}

func TestCloseWaitsForARunningReadAndTakesNoNewOne(t *testing.T) {
	path := dbtest.SQLite(t)
	db := open(t, path)
	running, err := db.Read(t.Context()).Table("bot_state").Rows()
	check(t, err)
	defer running.Close()

	closed := make(chan error, 1)
	go func() { closed <- db.Close() }()
	for db.Read(t.Context()).Table("bot_state").Count(new(int64)).Error == nil {
		runtime.Gosched()
	}
	if !running.Next() || len(closed) > 0 {
		t.Fatalf("new reads were refused only once the running one had ended (%v) or Close had returned", running.Err())
	}
	check(t, running.Close())
	check(t, <-closed)
	if _, err := os.Stat(path + "-wal"); !os.IsNotExist(err) {
		t.Errorf("looking for the write-ahead log gives %v", err)
	}
}
