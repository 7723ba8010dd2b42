package app

import (
	"context"

	"golang.org/x/sync/semaphore"

	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// largeWork is the number of rules from which work waits for that of other servers too.
	largeWork = 500
	// largeAtOnce bounds the memory of all large work together.
	largeAtOnce = 2
)

// HeavyWork has the work whose cost grows with a server's rules take turns: previews,
// edits, imports, exports, the audit log and the doctor. It is safe for concurrent use.
type HeavyWork struct {
	servers keylock.Mutex[permissions.ID]
	large   *semaphore.Weighted
}

// NewHeavyWork returns the turns of one process.
func NewHeavyWork() *HeavyWork { return &HeavyWork{large: semaphore.NewWeighted(largeAtOnce)} }

// turn is what a context's work already holds.
type turn struct {
	guild permissions.ID
	large bool
}

type turnKey struct{}

// Start waits until the actor's server may work on its rules and on some more, such as
// a file's, and returns the function that ends the turn. Work that is given the
// returned context is part of the same turn.
func (h *HeavyWork) Start(ctx context.Context, actor Actor, moreRules int) (inTurn context.Context, done func(), err error) {
	held, _ := ctx.Value(turnKey{}).(turn)
	rules := len(permissions.Rules[permissions.Rule](actor.Policy)) + moreRules
	wanted := turn{guild: actor.Server.ID, large: held.large || rules >= largeWork}

	unlock := func() {}
	if held.guild != wanted.guild {
		if unlock, err = h.servers.Lock(ctx, wanted.guild); err != nil {
			return nil, nil, err
		}
	}
	inTurn = context.WithValue(ctx, turnKey{}, wanted)
	if held.large == wanted.large {
		return inTurn, unlock, nil
	}
	if err := h.large.Acquire(ctx, 1); err != nil {
		unlock()
		return nil, nil, err
	}
	return inTurn, func() {
		h.large.Release(1)
		unlock()
	}, nil
}
