package overwrites

import (
	"maps"
	"slices"
	"sync"
	"time"
)

const (
	// patience is how many changes in a row are put back at once. More than that
	// is a fight, perhaps with a bot that answers every write with its own.
	patience = 3
	// firstTruce doubles with each further change, up to lastTruce.
	firstTruce = time.Minute
	lastTruce  = time.Hour
	// peace is how long after a truce a channel must be left alone to end a fight.
	peace = 15 * time.Minute
)

// watch remembers how the keeper left the channels that have layers. That tells
// someone else's change from a change of the layers, and from the echo of the
// bot's own writes. It only paces and announces syncs, so a restart may lose it.
type watch struct {
	mu       sync.Mutex
	channels map[ID]watched
}

type watched struct {
	guild   ID
	left    sheet       // as last seen in Discord, or made there
	doubted map[ID]bool // subjects whose last write was not confirmed

	strikes int       // changes put back in this fight
	truce   time.Time // until when another is not
	untold  bool      // the log channel has yet to hear of one
}

func (w *watch) get(channel ID) watched {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.channels[channel]
}

// edit changes the record of a channel, if it has one.
func (w *watch) edit(channel ID, change func(*watched)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if c, known := w.channels[channel]; known {
		change(&c)
		w.channels[channel] = c
	}
}

// begin watches a channel from how it is now, unless it is watched already.
func (w *watch) begin(guild, channel ID, live sheet) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, known := w.channels[channel]; !known {
		w.channels[channel] = watched{guild: guild, left: maps.Clone(live)}
	}
}

func (w *watch) end(channel ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.channels, channel)
}

func (w *watch) endGuild(guild ID) {
	w.mu.Lock()
	defer w.mu.Unlock()
	maps.DeleteFunc(w.channels, func(_ ID, c watched) bool { return c.guild == guild })
}

// judge counts a strike if a plan has to put back a bit that the keeper had left
// as it is wanted. live must be fresh from Discord.
func (c *watched) judge(live sheet, p plan, now time.Time) {
	putsBack := func(s step) bool {
		want := p.wanted[s.ID]
		return !c.doubted[s.ID] && difference(live[s.ID], want)&^difference(c.left[s.ID], want) != 0
	}
	if !slices.ContainsFunc(p.steps, putsBack) {
		return
	}
	if now.Sub(c.truce) > peace {
		c.strikes = 0
	}
	c.strikes++
	c.truce, c.untold = now, c.untold || c.strikes <= patience
	if c.strikes >= patience {
		c.truce = now.Add(min(firstTruce<<min(c.strikes-patience, 16), lastTruce))
	}
}
