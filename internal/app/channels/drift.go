package channels

import (
	"maps"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
)

const (
	// maxQuickRepairs is how many changes in a row are put back at once. More than that
	// is a fight, perhaps with a bot that answers every write with its own.
	maxQuickRepairs = 3
	// firstPause doubles with each further change, up to lastPause.
	firstPause = time.Minute
	lastPause  = time.Hour
	// quietPeriod is how long after a pause a channel must be left alone to end a fight.
	quietPeriod = 15 * time.Minute
)

// driftTracker remembers how the syncer left the channels that have layers. That tells
// someone else's change from a change of the layers, and from the echo of the
// bot's own writes. It only paces, announces and foresees syncs, so a restart may lose it.
type driftTracker struct {
	mu       sync.Mutex
	channels map[ID]drift
	byGuild  map[ID]map[ID]bool // the keys of channels
}

type drift struct {
	guild       ID
	left        overwrites.Set // as last seen in Discord, or made there
	unconfirmed map[ID]bool    // subjects whose last write was not confirmed
	refused     []overwrites.Obstacle

	repairs     int       // changes put back in this fight
	pausedUntil time.Time // when the next may be put back
	unposted    bool      // the log channel has yet to hear of one
}

func (w *driftTracker) get(channel ID) drift {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.channels[channel]
}

// edit changes the record of a channel, if it has one.
func (w *driftTracker) edit(channel ID, change func(*drift)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if c, known := w.channels[channel]; known {
		change(&c)
		w.channels[channel] = c
	}
}

// begin watches a channel from how it is now, unless it is watched already.
func (w *driftTracker) begin(guild, channel ID, live overwrites.Set) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, known := w.channels[channel]; !known {
		w.channels[channel] = drift{guild: guild, left: maps.Clone(live)}
		if w.byGuild[guild] == nil {
			w.byGuild[guild] = map[ID]bool{}
		}
		w.byGuild[guild][channel] = true
	}
}

func (w *driftTracker) end(channel ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.byGuild[w.channels[channel].guild], channel)
	delete(w.channels, channel)
}

func (w *driftTracker) endGuild(guild ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for channel := range w.byGuild[guild] {
		delete(w.channels, channel)
	}
	delete(w.byGuild, guild)
}

// refused returns what Discord refused at the last sync of each of a server's channels.
func (w *driftTracker) refused(guild ID) map[ID][]overwrites.Obstacle {
	w.mu.Lock()
	defer w.mu.Unlock()
	refused := map[ID][]overwrites.Obstacle{}
	for channel := range w.byGuild[guild] {
		refused[channel] = w.channels[channel].refused
	}
	return refused
}

// countRepair counts a sync that has put back a bit which the syncer had left as it is
// wanted. What Discord refused was not put back, and does not count.
func (c *drift) countRepair(r overwrites.Resolution, after overwrites.Set, now time.Time) {
	repaired := false
	for id, wanted := range r.Wanted {
		changedByOthers := overwrites.Difference(r.Live[id], wanted) &^ overwrites.Difference(c.left[id], wanted)
		repaired = repaired || !c.unconfirmed[id] && changedByOthers&^overwrites.Difference(after[id], wanted) != 0
	}
	if !repaired {
		return
	}
	if now.Sub(c.pausedUntil) > quietPeriod {
		c.repairs = 0
	}
	c.repairs++
	c.pausedUntil = now
	c.unposted = c.unposted || c.repairs <= maxQuickRepairs
	if c.repairs >= maxQuickRepairs {
		c.pausedUntil = now.Add(min(firstPause<<min(c.repairs-maxQuickRepairs, 16), lastPause))
	}
}
