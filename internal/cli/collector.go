package cli

import (
	"context"
	"runtime/debug"
	"time"
)

const (
	// gcPercent lets the heap grow by 55% between collections, where Go would let
	// it double. Nearly all of it is servers and policies that stay, and a bot is
	// short of memory long before it is short of CPU.
	gcPercent = 55
	// firstGCPercent applies while too few servers have arrived to go by.
	firstGCPercent = 200
	// nearlyAll ends a start, in which a few servers may be in an outage.
	nearlyAll = 0.98

	gcInterval = 100 * time.Millisecond
)

// paceCollector sets how often garbage is collected, and returns once the start is over.
// Reading a server leaves many times more garbage than is kept of it, so a start may use
// from the beginning the room that the bot will need in the end. arrived returns the share of
// the servers that have come.
func paceCollector(ctx context.Context, arrived func() float64) {
	defer debug.SetGCPercent(gcPercent)
	ticker := time.NewTicker(gcInterval)
	defer ticker.Stop()
	// A shard that loses its connection keeps its servers, so the share never falls.
	for share := 0.0; share < nearlyAll; share = max(share, arrived()) {
		debug.SetGCPercent(gcPercentAt(share))
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}

// gcPercentAt lets the heap of a share of the servers grow as large as that of all will.
func gcPercentAt(share float64) int {
	return int(min((100+gcPercent)/share-100, firstGCPercent))
}
