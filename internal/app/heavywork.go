package app

import (
	"context"

	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/permissions"
)

// HeavyWork has the work whose cost grows with a server's rules take turns: previews,
// edits, imports, exports and the doctor. It is safe for concurrent use.
type HeavyWork struct {
	servers keylock.Mutex[permissions.ID]
}

type turnKey struct{}

// Start waits for a server's turn, and returns the function that ends it. Work that is
// given the returned context is part of the same turn.
func (h *HeavyWork) Start(ctx context.Context, guild permissions.ID) (inTurn context.Context, done func(), err error) {
	if ctx.Value(turnKey{}) == guild {
		return ctx, func() {}, nil
	}
	done, err = h.servers.Lock(ctx, guild)
	return context.WithValue(ctx, turnKey{}, guild), done, err
}
