package models

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"
	"gorm.io/gorm"
)

// ErrNotWritable is in the error of a write that the database refused because it
// is read-only or out of space.
var ErrNotWritable = errors.New("the database cannot be written")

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

// noteRefusal marks the error of a write with ErrNotWritable, if that is its cause.
func (db *DB) noteRefusal(err error) error {
	why := refusalIn(err)
	if why == "" {
		return err
	}
	db.hasRoom.Store(false)
	if why == readOnly {
		// A connection stays read-only when the database no longer is, so start afresh.
		db.pool.SetMaxIdleConns(0)
		db.pool.SetMaxIdleConns(maxConnections)
	}
	return fmt.Errorf("%w, as %s: %w", ErrNotWritable, why, err)
}

// CheckWrite tries a write that changes no data. It returns an error with
// ErrNotWritable if that is refused, and another if it is not answered.
func (db *DB) CheckWrite(ctx context.Context) error {
	// SQLite's wait for a lock outlasts ctx, so callers share one try and may leave it.
	try := db.checks.DoChan("", func() (any, error) { return nil, db.tryWrite(context.WithoutCancel(ctx)) })
	select {
	case result := <-try:
		return result.Err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (db *DB) tryWrite(ctx context.Context) error {
	if db.postgres != nil {
		return db.noteRefusal(db.Read(ctx).Exec("UPDATE bot_state SET maintenance = maintenance").Error)
	}
	// A full disk often has room for one more page, so at first and after a refusal
	// the try is as large as an edit. SQLite would skip an update that changes nothing.
	statement := "PRAGMA user_version = 0"
	if !db.hasRoom.Load() {
		statement = "CREATE TABLE rankgate_write_check AS SELECT zeroblob(65536); DROP TABLE rankgate_write_check"
	}
	err := db.Write(ctx, func(tx *gorm.DB) error { return tx.Exec(statement).Error })
	if err == nil {
		db.hasRoom.Store(true)
	}
	return err
}
