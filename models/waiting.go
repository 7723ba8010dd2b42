package models

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/rankgate/rankgate/internal/storage/postgres"
	"github.com/rankgate/rankgate/internal/storage/writable"
)

const (
	busyPause    = 250 * time.Millisecond
	busyPatience = 2 * time.Minute
)

// errBusy marks a failure to open the database that may pass by itself.
var errBusy = errors.New("it is busy")

// whileBusy repeats try for as long as it fails because others are using the database.
func whileBusy(ctx context.Context, try func() (*DB, error)) (*DB, error) {
	var busy bool
	db, err := backoff.Retry(ctx, func() (*DB, error) {
		db, err := try()
		if busy = errors.Is(err, errBusy) || writable.IsLocked(err) || postgres.IsPoolFull(err); !busy {
			err = backoff.Permanent(err)
		}
		return db, err
	}, backoff.WithBackOff(backoff.NewConstantBackOff(busyPause)), backoff.WithMaxElapsedTime(busyPatience))
	switch {
	case !busy:
		return db, err
	case ctx.Err() != nil:
		return nil, fmt.Errorf("stopped while waiting for the database, which is locked or busy: %w", ctx.Err())
	case postgres.IsPoolFull(err):
		return nil, fmt.Errorf("the pooler has had no connection to spare for %.0f minutes; "+
			"its pool is in use, or it cannot reach PostgreSQL: %w", busyPatience.Minutes(), err)
	default:
		return nil, fmt.Errorf("the database has been locked or busy for %.0f minutes; "+
			"let the process that is using it finish, or stop it, and try again: %w", busyPatience.Minutes(), err)
	}
}
