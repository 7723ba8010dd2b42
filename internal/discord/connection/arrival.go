package connection

import (
	"encoding/json"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// An Arrival is an interaction as it came off the gateway.
type Arrival struct {
	*discordgo.Interaction
	Raw json.RawMessage
	At  time.Time

	// Replayed is true if it came with a resume. It may then be of any age.
	Replayed bool
	// Age estimates how long it was on its way, as over a stalled
	// connection. It does not count on this machine's clock being set right.
	Age time.Duration

	time    *discordTime
	reading reading
}

// Receive notes the arrival of an interaction. Call it on the shard's read loop.
func (c *Connection) Receive(in *discordgo.Interaction, raw json.RawMessage, replayed bool) Arrival {
	a := Arrival{Interaction: in, Raw: raw, At: time.Now(), Replayed: replayed, time: &c.time}
	a.reading, a.Age = c.time.observe(snowflake.From(in.ID).Time(), replayed)
	return a
}

// WasLive says that Discord took an answer to an interaction that looked old. The
// estimate was wrong then, and later ones start from this interaction.
func (a Arrival) WasLive() {
	if !a.Replayed {
		a.time.correct(a.reading)
	}
}

const (
	// Two clocks drift apart by less than one part in driftRatio.
	driftRatio = 1000
	// maxDrift is the most delay that is ever put down to drift.
	maxDrift = time.Second
)

// reading is what two clocks said at about one moment.
type reading struct{ discord, local time.Time }

// discordTime follows Discord's clock, which every ID holds a reading of. Of the
// local clock it uses only the time that has passed.
type discordTime struct {
	mu      sync.Mutex
	clock   clockwork.Clock
	started time.Time // by Discord's clock
	best    reading   // the recent one that took least time to get here
}

// start takes a first reading. If Discord's time is zero, the local one stands in.
func (t *discordTime) start(clock clockwork.Clock, discord time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now := clock.Now()
	if discord.IsZero() {
		discord = now
	}
	t.clock, t.started, t.best = clock, discord, reading{discord, now}
}

// observe returns the age of something that Discord made at a time, and has just arrived.
// What is replayed says nothing about the clocks.
func (t *discordTime) observe(made time.Time, replayed bool) (reading, time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	r := reading{made, t.clock.Now()}
	passed := r.local.Sub(t.best.local)
	age := passed - made.Sub(t.best.discord)
	if replayed {
		return r, age
	}
	// Nothing that arrives was made before the start, so then the first reading
	// was off, as a proxy's Date may be.
	firstWasOff := made.Before(t.started)
	if firstWasOff {
		t.started = time.Time{}
	}
	if firstWasOff || age <= min(passed/driftRatio, maxDrift) {
		t.best = r
		return r, 0
	}
	return r, age
}

func (t *discordTime) correct(r reading) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !r.local.Before(t.best.local) {
		t.best = r
	}
}
