package models_test

import (
	"errors"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

// watch runs Watch until the test ends, and returns a function that waits for
// its next report. Each report of 0 also calls onZero.
func watch(t *testing.T, db *models.DB, onZero func()) (next func() snowflake.ID) {
	reports := make(chan snowflake.ID, 1000)
	var wg sync.WaitGroup
	wg.Go(func() {
		db.Watch(t.Context(), func(guild snowflake.ID) {
			if reports <- guild; guild == 0 {
				onZero()
			}
		})
	})
	t.Cleanup(wg.Wait)
	return func() snowflake.ID {
		t.Helper()
		select {
		case guild := <-reports:
			return guild
		case <-time.After(30 * time.Second):
			t.Fatal("Watch reported nothing")
			return 0
		}
	}
}

func notify(t *testing.T, db *models.DB, guild snowflake.ID) {
	t.Helper()
	check(t, db.Write(t.Context(), func(tx *gorm.DB) error { return db.Notify(tx, guild) }))
}

func wantReport(t *testing.T, got, want snowflake.ID) {
	t.Helper()
	if got != want {
		t.Fatalf("Watch reported %d, want %d", got, want)
	}
}

func TestWatchReportsOnlyWhatIsCommitted(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		t.Parallel()
		writer := open(t, url)
		notify(t, writer, 1)
		next := watch(t, open(t, url), func() {})
		wantReport(t, next(), 0)

		// Reports keep their order, so 3 coming first shows that 2 was held back.
		notify(t, writer, 3)
		abandoned := errors.New("abandoned")
		err := writer.Write(t.Context(), func(tx *gorm.DB) error {
			check(t, writer.Notify(tx, 2))
			wantReport(t, next(), 3)
			return abandoned
		})
		if !errors.Is(err, abandoned) {
			t.Fatal(err)
		}
		for _, guild := range []snowflake.ID{3, 1<<63 - 1, 0} {
			notify(t, writer, guild)
			wantReport(t, next(), guild)
		}
	})
}

func TestWatchReportsEverythingAroundALostListener(t *testing.T) {
	t.Parallel()
	server := dbtest.NewServer(t)
	// Each 0 is answered with a notice of 7 before Watch goes on. That arrives
	// only if the 0 was reported while listening, and so left no gap.
	next := watch(t, open(t, server.URL()), func() {
		if db, err := models.Open(t.Context(), server.URL()); err == nil {
			defer db.Close()
			_ = db.Notify(db.Read(t.Context()), 7) // fails while the server is down
		}
	})
	wantReport(t, next(), 0)
	wantReport(t, next(), 7)

	server.Stop()
	wantReport(t, next(), 0)
	server.Start()
	report := next()
	for report == 0 {
		report = next()
	}
	wantReport(t, report, 7)
}
