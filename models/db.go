// Package models holds rankgate's tables, and opens and migrates the database
// they live in: an embedded SQLite file, or PostgreSQL.
//
// A program that embeds rankgate needs only Open and Close. Write to the tables
// through package permissions, which checks and audits each edit.
package models

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/libtnb/sqlite"
	"golang.org/x/sync/semaphore"
	gormpostgres "gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"

	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage/postgres"
	"github.com/rankgate/rankgate/internal/storage/writable"
	"github.com/rankgate/rankgate/internal/text/dburl"
)

const (
	maxConnections = 16
	readTimeout    = 5 * time.Second
	writeTimeout   = 20 * time.Second
)

// DB is an open, migrated database. It is safe for concurrent use.
type DB struct {
	pool        *sql.DB
	orm         *gorm.DB
	postgres    *pgx.ConnConfig // nil on SQLite
	connections postgres.Connections
	// writers queues this process's transactions. SQLite takes one at a time
	// and would make the rest poll. On PostgreSQL, waiting for a lock must not
	// use up the connections that permission checks read through.
	writers *semaphore.Weighted
	// guilds keeps all but one of those who wait for a server's lock out of writers.
	guilds keylock.Mutex[snowflake.ID]

	*writeState
}

type writeState = writable.State

// Open connects to a postgres:// or postgresql:// URL, or else opens or creates
// the SQLite file at that path, and runs the migrations that are due. It leaves
// a database of a newer release untouched, or one with another program's tables of
// the same names, and says so. It waits up to two minutes for a database that another
// process has locked. No error holds a password.
func Open(ctx context.Context, location string) (*DB, error) {
	return whileBusy(ctx, func() (*DB, error) { return tryToOpen(ctx, location) })
}

func tryToOpen(ctx context.Context, location string) (*DB, error) {
	db, err := connect(ctx, location)
	if err != nil {
		return nil, err
	}
	if err := db.migrate(ctx); err != nil {
		return nil, errors.Join(writable.NoteRefusal(db, err), db.Close())
	}
	return db, nil
}

func connect(ctx context.Context, location string) (*DB, error) {
	if _, ok := dburl.Postgres(location); ok {
		return openPostgres(ctx, location)
	}
	if dburl.MayHoldPassword(location) {
		return nil, errors.New("the database must be the path of a SQLite file, or a postgres:// URL")
	}
	return openSQLite(ctx, location)
}

func openSQLite(ctx context.Context, path string) (*DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if err := createPrivate(path); err != nil {
		return nil, fmt.Errorf("cannot create the SQLite file; its folder must exist and be writable: %w", err)
	}
	pool, err := sql.Open(sqlite.DriverName, dburl.SQLite(path, url.Values{
		// Each connection has a page cache, kept small as policies have their own.
		"_pragma": {"busy_timeout(10000)", "foreign_keys(1)", "cache_size(-256)"},
		"_txlock": {"immediate"},
	}))
	if err != nil {
		return nil, err
	}
	pool.SetConnMaxIdleTime(5 * time.Second) // each takes half a megabyte, and is quick to open
	db := &DB{pool: pool, writers: semaphore.NewWeighted(1)}
	if err := db.start(ctx, sqlite.New(sqlite.Config{Conn: pool})); err != nil {
		return nil, fmt.Errorf("cannot open %s as a SQLite database: %w", path, writable.NoteRefusal(db, err))
	}
	return db, nil
}

// createPrivate creates a missing file that only its owner can read. It never
// opens an existing one, since closing that would drop SQLite's locks on it.
func createPrivate(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, os.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return file.Close()
}

func openPostgres(ctx context.Context, location string) (*DB, error) {
	config, err := postgres.Parse(location)
	if err != nil {
		return nil, fmt.Errorf("cannot read the PostgreSQL URL: %w", err)
	}
	// A pooler may pass on notices that somebody else listens for, which would pile up unread.
	config.OnNotification = func(*pgconn.PgConn, *pgconn.Notification) {}
	db := &DB{postgres: config, writers: semaphore.NewWeighted(maxConnections / 2)}
	config.AfterConnect = db.connections.Add
	db.pool = stdlib.OpenDB(*config)
	db.pool.SetConnMaxIdleTime(5 * time.Minute)
	if err := db.start(ctx, gormpostgres.New(gormpostgres.Config{Conn: db.pool})); err != nil {
		return nil, fmt.Errorf("cannot reach PostgreSQL: %w", postgres.Cause(err))
	}
	return db, nil
}

func (db *DB) start(ctx context.Context, dialect gorm.Dialector) (err error) {
	db.writeState = writable.NewState(db.pool, maxConnections)
	db.pool.SetMaxOpenConns(maxConnections)
	db.pool.SetMaxIdleConns(maxConnections)
	// Not a ping, whose error is "bad connection" whatever the cause.
	if _, err = db.pool.ExecContext(ctx, "SELECT 1"); err == nil {
		db.orm, err = gorm.Open(dialect, &gorm.Config{
			Logger:                 logger.Discard,
			SkipDefaultTransaction: true,
			DisableAutomaticPing:   true,
			CreateBatchSize:        500,
		})
	}
	if err != nil {
		return errors.Join(err, db.Close())
	}
	return nil
}

// Read starts a query outside any transaction. It must be done within five seconds.
func (db *DB) Read(ctx context.Context) *gorm.DB {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	_ = cancel // the caller runs the query, so only the timer can release it
	return db.orm.WithContext(ctx)
}

// Write runs fn in one transaction, and commits it if fn returns nil. On SQLite
// all other writers wait meanwhile, so fn must not call Write or the network.
func (db *DB) Write(ctx context.Context, fn func(tx *gorm.DB) error) error {
	ctx, cancel := context.WithTimeout(ctx, writeTimeout)
	defer cancel()
	if err := db.writers.Acquire(ctx, 1); err != nil {
		return err
	}
	defer db.writers.Release(1)
	return writable.NoteRefusal(db, db.orm.WithContext(ctx).Transaction(fn))
}

// WriteGuild is Write holding the lock on one server, in all processes. It
// creates the server's row if there is none.
func (db *DB) WriteGuild(ctx context.Context, guild snowflake.ID, fn func(tx *gorm.DB) error) error {
	ctx, cancel := context.WithTimeout(ctx, writeTimeout)
	defer cancel()
	unlock, err := db.guilds.Lock(ctx, guild)
	if err != nil {
		return err
	}
	defer unlock()
	return db.Write(ctx, func(tx *gorm.DB) error {
		if db.postgres != nil {
			// A process that freezes must not keep the server locked.
			if err := tx.Exec(fmt.Sprint("SET LOCAL idle_in_transaction_session_timeout = ", writeTimeout.Milliseconds())).Error; err != nil {
				return err
			}
		}
		// An upsert that updates takes the row's lock whether or not it existed.
		lock := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"id"})}
		if err := tx.Clauses(lock).Create(&Guild{ID: guild}).Error; err != nil {
			return fmt.Errorf("lock server %s: %w", guild, err)
		}
		return fn(tx)
	})
}
