package connection

import (
	"encoding/json"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
)

// gapPatience is how long events wait for an earlier one. discordgo loses none, so that
// runs out only if the machine stalls.
const gapPatience = time.Second

// sequencer puts back in order the events that discordgo hands to goroutines of their
// own. It makes no caller wait for another: whoever finds an event due delivers it.
type sequencer struct {
	deliver func(*discordgo.Event)

	mu         sync.Mutex
	session    string // whose events are being delivered
	next       int64
	waiting    map[string]map[int64]*discordgo.Event // by session and sequence number
	due        []*discordgo.Event
	delivering bool
	gap        *time.Timer // runs while events wait
}

func newSequencer(deliver func(*discordgo.Event)) *sequencer {
	return &sequencer{deliver: deliver, waiting: map[string]map[int64]*discordgo.Event{}}
}

// add takes an event, with the ID of the session that discordgo has now. Numbers start
// again at each READY, and discordgo learns the new ID before it reads on, so an event
// that has overtaken its READY is known by that ID.
func (q *sequencer) add(session string, e *discordgo.Event) {
	q.mu.Lock()
	switch {
	case e.Type == "READY":
		q.start(e)
	case e.Sequence == 0:
		q.due = append(q.due, e)
	case session == q.session && e.Sequence < q.next: // the wait for it was given up
		q.due, q.next = append(q.due, e), e.Sequence+1
	default:
		if q.waiting[session] == nil {
			q.waiting[session] = map[int64]*discordgo.Event{}
		}
		q.waiting[session][e.Sequence] = e
	}
	q.advance()
}

// start drops what is left of the last session, since Discord sends every server anew.
func (q *sequencer) start(ready *discordgo.Event) {
	var data struct {
		Session string `json:"session_id"`
	}
	_ = json.Unmarshal(ready.RawData, &data) // a failure leaves it as empty as discordgo's
	if data.Session != q.session {
		delete(q.waiting, q.session)
	}
	q.session, q.next, q.due = data.Session, ready.Sequence+1, append(q.due, ready)
}

// advance delivers all that is due, and releases the lock that its caller holds.
func (q *sequencer) advance() {
	waiting, moved := q.waiting[q.session], false
	for e := waiting[q.next]; e != nil; e = waiting[q.next] {
		delete(waiting, q.next)
		q.due, q.next, moved = append(q.due, e), q.next+1, true
	}
	if q.gap != nil && (moved || len(waiting) == 0) {
		q.gap.Stop()
		q.gap = nil
	}
	if q.gap == nil && len(waiting) > 0 {
		session, missing := q.session, q.next
		q.gap = time.AfterFunc(gapPatience, func() { q.skip(session, missing) })
	}
	if !q.delivering {
		q.delivering = true
		for len(q.due) > 0 {
			due := q.due
			q.due = nil
			q.mu.Unlock()
			for _, e := range due {
				q.deliver(e)
			}
			q.mu.Lock()
		}
		q.delivering = false
	}
	q.mu.Unlock()
}

// skip gives up the wait for an event, if it is still missing.
func (q *sequencer) skip(session string, missing int64) {
	q.mu.Lock()
	if waiting := q.waiting[q.session]; session == q.session && missing == q.next && len(waiting) > 0 {
		q.next = slices.Min(slices.Collect(maps.Keys(waiting)))
	}
	if q.gap != nil {
		q.gap.Stop()
		q.gap = nil
	}
	q.advance()
}
