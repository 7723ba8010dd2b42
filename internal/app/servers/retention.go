package servers

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/permissions"
)

// retention is how long a server's data outlasts the bot's removal.
const retention = 30 * 24 * time.Hour

// compareShard catches up with the servers that a shard left or joined while offline.
// A server in an outage is listed like any other. One that this application was
// never in has not removed it: its rules were imported ahead of the invitation,
// or the token is another bot's.
func (t *Tracker) compareShard(ctx context.Context, shard int, listed []permissions.ID) error {
	application := t.connection.Application()
	served, err := t.stored.Served(ctx, application, shard, t.connection.ShardCount())
	if err != nil {
		return err
	}
	joined := make(map[permissions.ID]bool, len(listed))
	for _, id := range listed {
		joined[id] = true
	}
	var left []permissions.ID
	for _, id := range served {
		if !joined[id] {
			gone, err := t.isGone(ctx, id)
			if err != nil {
				return err
			}
			if gone {
				left = append(left, id)
			}
		}
		delete(joined, id)
	}
	if err := t.stored.MarkServed(ctx, application, slices.Sorted(maps.Keys(joined))...); err != nil {
		return err
	}
	if err := t.stored.MarkRemoved(ctx, application, t.clock.Now(), left...); err != nil {
		return err
	}
	// These writes may have covered up a removal or a return that came meanwhile.
	for _, id := range listed {
		if t.cache.Absent(id) {
			t.CameOrWent(id)
		}
	}
	for _, id := range left {
		if !t.cache.Absent(id) {
			t.CameOrWent(id)
		}
	}
	t.compared.Store(shard, true)
	return t.deleteOverdue(ctx)
}

// isGone takes Discord's word for it, since a server's data is at stake, and the idea
// of which shard should have it may be wrong.
func (t *Tracker) isGone(ctx context.Context, id permissions.ID) (bool, error) {
	if t.cache.Has(id) {
		return false, nil
	}
	return t.connection.IsGone(ctx, id)
}

// Run deletes what is past its retention every hour, until ctx ends.
func (t *Tracker) Run(ctx context.Context) {
	ticker := t.clock.NewTicker(time.Hour)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.Chan():
			t.queue.Add(jobs.Lane{Kind: "retention"}, 0, t.deleteOverdue)
		}
	}
}

// deleteOverdue deletes the data of servers that the bot was removed from long enough ago.
func (t *Tracker) deleteOverdue(ctx context.Context) error {
	cutoff := t.clock.Now().Add(-retention)
	overdue, err := t.stored.RemovedBy(ctx, cutoff)
	if err != nil {
		return err
	}
	for _, id := range overdue {
		if _, ours := t.compared.Load(id.Shard(t.connection.ShardCount())); !ours {
			continue
		}
		gone, err := t.isGone(ctx, id)
		if err != nil {
			return err
		}
		if !gone {
			continue
		}
		if err := t.stored.DeleteIfRemovedBy(ctx, id, cutoff); err != nil {
			return err
		}
		t.policies.Forget(id)
		t.logger.Info("deleted the data of a server that removed the bot", "guild", id)
	}
	return nil
}
