package models

import (
	"context"
	"time"
)

// closeInterval is how often Close looks whether the running queries have ended.
const closeInterval = 5 * time.Millisecond

// Close releases the database. A SQLite file that nobody else has open is then whole
// without its write-ahead log, for which Close waits up to five seconds for running queries.
func (db *DB) Close() error {
	defer db.connections.Wait()
	if db.postgres == nil && db.pool.Stats().OpenConnections > 0 {
		closeLast := db.keepLastConnection()
		defer closeLast()
	}
	return db.pool.Close()
}

// keepLastConnection takes a connection, which closeLast closes after all others of the closed
// pool. SQLite empties its log when the last one closes, but not if the process ends first, or
// if two close at once. A failure loses nothing, since the log is read at the next start.
func (db *DB) keepLastConnection() (closeLast func()) {
	ctx, cancel := context.WithTimeout(context.Background(), readTimeout)
	last, err := db.pool.Conn(ctx)
	if err != nil {
		return cancel
	}
	_, _ = last.ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)") // a new connection has yet to open the log
	return func() {
		defer cancel()
		for db.pool.Stats().OpenConnections > 1 && ctx.Err() == nil {
			time.Sleep(closeInterval)
		}
		_ = last.Close()
	}
}
