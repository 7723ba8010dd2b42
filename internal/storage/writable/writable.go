// Package writable tells when a database refuses writes, and why.
package writable

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/jackc/pgx/v5/pgconn"
	"golang.org/x/sync/singleflight"
	"gorm.io/gorm"
)

// ErrRefused is in the error of a write that the database refused because it
// is read-only or out of space.
var ErrRefused = errors.New("the database cannot be written")

// State is what is known of one database's writes. The public models.DB embeds it under an
// unexported alias, so it must have no exported field or method.
type State struct {
	pool    *sql.DB
	maxIdle int
	checks  singleflight.Group
	hasRoom atomic.Bool // a check has passed, and no write was refused since
}

// NewState returns the state of a pool that keeps up to maxIdle connections open.
func NewState(pool *sql.DB, maxIdle int) *State { return &State{pool: pool, maxIdle: maxIdle} }

func (s *State) state() *State { return s }

// holder is whatever embeds a State.
type holder interface{ state() *State }

// Database is a *models.DB, which this package cannot import.
type Database interface {
	Read(ctx context.Context) *gorm.DB
	Write(ctx context.Context, fn func(tx *gorm.DB) error) error
	holder
}

// refusal is why a database takes no writes, in words for its operator.
type refusal string

const (
	readOnly  refusal = "it is read-only"
	forbidden refusal = "its user may not write"
	diskFull  refusal = "its disk is full"
	diskFault refusal = "its disk is full or failing"
)

var (
	postgresRefusals = map[string]refusal{"25006": readOnly, "42501": forbidden, "53100": diskFull, "58030": diskFault}
	sqliteRefusals   = map[int]refusal{8: readOnly, 10: diskFault, 13: diskFull}
)

type sqliteError interface {
	error
	Code() int
}

func refusalIn(err error) refusal {
	if cause, ok := errors.AsType[*pgconn.PgError](err); ok {
		return postgresRefusals[cause.Code]
	}
	if cause, ok := errors.AsType[sqliteError](err); ok {
		return sqliteRefusals[cause.Code()&0xff] // the higher bits only add detail
	}
	return ""
}

// IsLocked reports whether a statement gave up waiting for another connection's lock.
func IsLocked(err error) bool {
	const lockNotAvailable, deadlock, sqliteBusy = "55P03", "40P01", 5
	if cause, ok := errors.AsType[*pgconn.PgError](err); ok {
		return cause.Code == lockNotAvailable || cause.Code == deadlock
	}
	cause, ok := errors.AsType[sqliteError](err)
	return ok && cause.Code()&0xff == sqliteBusy
}

// TimedOut reports whether a statement outlasted its context, or PostgreSQL's statement_timeout.
func TimedOut(err error) bool {
	const queryCanceled = "57014"
	cause, ok := errors.AsType[*pgconn.PgError](err)
	return ok && cause.Code == queryCanceled || errors.Is(err, context.DeadlineExceeded)
}

// NoteRefusal marks the error of a write with ErrRefused, if that is its cause.
func NoteRefusal(db holder, err error) error {
	why := refusalIn(err)
	if why == "" {
		return err
	}
	s := db.state()
	s.hasRoom.Store(false)
	if why == readOnly {
		// A connection stays read-only when the database no longer is, so start afresh.
		s.pool.SetMaxIdleConns(0)
		s.pool.SetMaxIdleConns(s.maxIdle)
	}
	return fmt.Errorf("%w, as %s: %w", ErrRefused, why, err)
}

// Check tries a write that changes no data. It returns an error with
// ErrRefused if that is refused, and another if it is not answered.
func Check(ctx context.Context, db Database) error {
	// SQLite's wait for a lock outlasts ctx, so callers share one try and may leave it.
	try := db.state().checks.DoChan("", func() (any, error) { return nil, tryWrite(context.WithoutCancel(ctx), db) })
	select {
	case result := <-try:
		return result.Err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func tryWrite(ctx context.Context, db Database) error {
	if query := db.Read(ctx); query.Name() == "postgres" {
		return NoteRefusal(db, query.Exec("UPDATE bot_state SET maintenance = maintenance").Error)
	}
	// A full disk often has room for one more page, so at first and after a refusal
	// the try is as large as an edit. SQLite would skip an update that changes nothing.
	statement := "PRAGMA user_version = 0"
	if !db.state().hasRoom.Load() {
		statement = "CREATE TABLE rankgate_write_check AS SELECT zeroblob(65536); DROP TABLE rankgate_write_check"
	}
	err := db.Write(ctx, func(tx *gorm.DB) error { return tx.Exec(statement).Error })
	if err == nil {
		db.state().hasRoom.Store(true)
	}
	return err
}
