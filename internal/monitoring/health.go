package monitoring

import (
	"context"
	"fmt"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/storage"
)

// Health tells whether a running bot is ready.
type Health struct {
	connection *connection.Connection
	database   storage.Shared
}

// NewHealth returns the health of a bot's connection and database.
func NewHealth(connection *connection.Connection, database storage.Shared) *Health {
	return &Health{connection, database}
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
	}
	return problems
}

// DatabaseAnswers reports whether the database can be read without delay.
func (h *Health) DatabaseAnswers(ctx context.Context) bool { return h.database.Answers(ctx) }

// DatabaseEngine names the kind of database.
func (h *Health) DatabaseEngine(ctx context.Context) string { return h.database.Engine(ctx) }
