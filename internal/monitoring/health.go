package monitoring

import (
	"context"
	"fmt"
	"time"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/storage"
)

// Health tells whether a running bot is ready.
type Health struct {
	connection *connection.Connection
	database   storage.Shared
	address    string
	now        func() time.Time
}

// NewHealth returns the health of a bot's connection, and of the database that was opened at location.
func NewHealth(connection *connection.Connection, database storage.Shared, location string, now func() time.Time) *Health {
	return &Health{connection, database, storage.Address(location), now}
}

// Problems lists what keeps the bot from being ready.
func (h *Health) Problems(ctx context.Context) (problems []string) {
	for _, shard := range h.connection.Shards() {
		if !shard.Ready {
			problems = append(problems, fmt.Sprintf("shard %d is not connected", shard.ID))
		}
	}
	if !h.DatabaseAnswers(ctx) {
		problems = append(problems, "the database does not answer")
	} else if err := h.CheckWrite(ctx); err != nil {
		problems = append(problems, err.Error())
	}
	return problems
}

// DatabaseAnswers reports whether the database can be read without delay.
func (h *Health) DatabaseAnswers(ctx context.Context) bool { return h.database.Answers(ctx) }

// CheckWrite says why the database refuses writes, if it does.
func (h *Health) CheckWrite(ctx context.Context) error { return h.database.CheckWrite(ctx) }

// OverdueTimers lists the timers that have run out, and have yet to take effect.
func (h *Health) OverdueTimers(ctx context.Context) ([]storage.Timer, error) {
	return h.database.OverdueTimers(ctx, h.now())
}

// DatabaseAddress says where the database is. It holds no secret.
func (h *Health) DatabaseAddress() string { return h.address }

// DatabaseEngine names the kind of database.
func (h *Health) DatabaseEngine(ctx context.Context) string { return h.database.Engine(ctx) }
