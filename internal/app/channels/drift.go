package channels

import (
	"maps"
	"slices"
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
// bot's own writes. It only paces and announces syncs, so a restart may lose it.
type driftTracker struct {
	mu       sync.Mutex
	channels map[ID]drift
}

type drift struct {
	guild       ID
	left        overwrites.Set // as last seen in Discord, or made there
	unconfirmed map[ID]bool    // subjects whose last write was not confirmed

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
	}
}

func (w *driftTracker) end(channel ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.channels, channel)
}

func (w *driftTracker) endGuild(guild ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	maps.DeleteFunc(w.channels, func(_ ID, c drift) bool { return c.guild == guild })
}

// judge counts a repair if a plan has to put back a bit that the syncer had left
// as it is wanted. live must be fresh from Discord.
func (c *drift) judge(live overwrites.Set, p overwrites.Plan, now time.Time) {
	putsBack := func(s overwrites.Step) bool {
		want := p.Wanted[s.ID]
		return !c.unconfirmed[s.ID] && overwrites.Difference(live[s.ID], want)&^overwrites.Difference(c.left[s.ID], want) != 0
	}
	if !slices.ContainsFunc(p.Steps, putsBack) {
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
