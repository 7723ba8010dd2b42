package storage

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"github.com/rankgate/rankgate/internal/storage/postgres"
	"github.com/rankgate/rankgate/internal/storage/writable"
)

// healthPatience is how long a health check waits for the database.
const healthPatience = 2 * time.Second

// Answers reports whether the database can be read within two seconds.
func (s Shared) Answers(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, healthPatience)
	defer cancel()
	return s.db.Read(ctx).Exec("SELECT 1 FROM bot_state").Error == nil
}

// CheckWrite says why the database refuses writes, if it does. One that is only busy passes.
func (s Shared) CheckWrite(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, healthPatience/2)
	defer cancel()
	if err := writable.Check(ctx, s.db); errors.Is(err, writable.ErrRefused) {
		return err
	}
	return nil
}

// Address says where a database is, without its user or password.
func Address(location string) string {
	if config, err := postgres.Parse(location); err == nil {
		return postgres.Address(&config.Config)
	}
	path, _ := filepath.Abs(location) // it has been opened by that path
	return path
}

// Engine names the kind of database: "sqlite" or "postgres".
func (s Shared) Engine(ctx context.Context) string { return s.db.Read(ctx).Name() }
