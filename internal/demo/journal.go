package demo

import (
	"maps"
	"slices"
	"sync"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// keptExchanges bounds the journal. Older ephemeral replies vanish, as they do
// in a real client.
const keptExchanges = 200

// journal holds what a chat client remembers and the stand-in does not list:
// whose each reply is, and which form is open. It also keeps the guide's ticks.
type journal struct {
	mu        sync.Mutex
	exchanges []exchange
	forms     map[seat]*standin.Reply
	done      map[step]bool
	changed   chan struct{}
}

// exchange is something that a persona did, and that the bot has responded to.
type exchange struct {
	seat
	command string // empty for a control or a form
	reply   *standin.Reply
}

func newJournal() *journal {
	return &journal{forms: map[seat]*standin.Reply{}, done: map[step]bool{}, changed: make(chan struct{})}
}

// write takes the lock, and returns the release that also wakes the watchers.
func (j *journal) write() (done func()) {
	j.mu.Lock()
	return func() {
		close(j.changed)
		j.changed = make(chan struct{})
		j.mu.Unlock()
	}
}

// next returns a channel that closes at the next change.
func (j *journal) next() <-chan struct{} {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.changed
}

func (j *journal) record(e exchange) {
	defer j.write()()
	if e.reply.Modal != nil {
		j.forms[e.seat] = e.reply
		return
	}
	j.exchanges = append(j.exchanges[max(0, len(j.exchanges)-keptExchanges+1):], e)
}

func (j *journal) all() []exchange {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.exchanges)
}

// form returns the latest reply that opened a form in a seat, or nil.
func (j *journal) form(at seat) *standin.Reply {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.forms[at]
}

func (j *journal) tick(steps []step) {
	defer j.write()()
	for _, s := range steps {
		j.done[s] = true
	}
}

func (j *journal) ticked() map[step]bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return maps.Clone(j.done)
}
