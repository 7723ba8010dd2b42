package permissions

import (
	"context"
	"database/sql"
	"sync"

	"gorm.io/gorm"
)

// statements keeps the queries that load a policy prepared, since SQLite spends a quarter of
// a small policy's load on parsing. GORM's own cache of statements would hand one caller's
// time-out to all who wait with it. They close with the database.
type statements struct {
	byQuery sync.Map // of *sql.Stmt
}

// use makes a new session's queries prepared ones, on SQLite. On PostgreSQL that
// is left to pgx, since a pooler may not keep them.
func (s *statements) use(session *gorm.DB) *gorm.DB {
	if pool, err := session.DB(); err == nil && session.Name() == "sqlite" {
		session.Statement.ConnPool = preparingPool{pool, s}
	}
	return session
}

type preparingPool struct {
	*sql.DB
	kept *statements
}

func (p preparingPool) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	statement, found := p.kept.byQuery.Load(query)
	if !found {
		fresh, err := p.PrepareContext(ctx, query)
		if err != nil {
			return nil, err
		}
		if statement, found = p.kept.byQuery.LoadOrStore(query, fresh); found {
			_ = fresh.Close() // another load was quicker
		}
	}
	return statement.(*sql.Stmt).QueryContext(ctx, args...)
}
