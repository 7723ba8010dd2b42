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
	// arrivalPatience ends a start whose last servers do not come, as in an outage.
	arrivalPatience = 30 * time.Second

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
	for share, lastArrival := 0.0, time.Now(); share < 1 && time.Since(lastArrival) < arrivalPatience; {
		debug.SetGCPercent(gcPercentAt(share))
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
		// A shard that loses its connection keeps its servers, so a fall does not count.
		if now := arrived(); now > share {
			share, lastArrival = now, time.Now()
		}
	}
}

// gcPercentAt lets the heap of a share of the servers grow as large as that of all will.
func gcPercentAt(share float64) int {
	return int(min((100+gcPercent)/share-100, firstGCPercent))
}
