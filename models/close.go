package models

import "context"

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

// keepLastConnection waits until it has the only connection. SQLite empties its log when the
// last one closes, but not if the process ends first, or if two close at once. A failure
// loses nothing, since the log is read at the next start.
func (db *DB) keepLastConnection() (closeLast func()) {
	ctx, cancel := context.WithTimeout(context.Background(), readTimeout)
	defer cancel()
	db.pool.SetMaxOpenConns(1)
	db.pool.SetMaxIdleConns(0)
	last, err := db.pool.Conn(ctx)
	if err != nil {
		return func() {}
	}
	_, _ = last.ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE)") // a new connection has yet to open the log
	return func() { _ = last.Close() }
}
