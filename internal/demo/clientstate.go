package demo

import (
	"maps"
	"slices"
	"sync"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// keptExchanges bounds what is remembered. Older ephemeral replies vanish, as they do
// in a real client.
const keptExchanges = 200

// clientState holds what a chat client remembers and the stand-in does not list:
// whose each reply is, and which form is open. It also keeps the guide's ticks.
type clientState struct {
	mu        sync.Mutex
	exchanges []exchange
	forms     map[viewer]*standin.Reply
	done      map[step]bool
	changed   chan struct{}
}

// exchange is something that a persona did, and that the bot has responded to.
type exchange struct {
	viewer
	command string // as "/kick" or "Report message"; empty for a control or a form
	reply   *standin.Reply
}

func newClientState() *clientState {
	return &clientState{forms: map[viewer]*standin.Reply{}, done: map[step]bool{}, changed: make(chan struct{})}
}

// write takes the lock, and returns the release that also wakes the watchers.
func (c *clientState) write() (done func()) {
	c.mu.Lock()
	return func() {
		close(c.changed)
		c.changed = make(chan struct{})
		c.mu.Unlock()
	}
}

// next returns a channel that closes at the next change.
func (c *clientState) next() <-chan struct{} {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.changed
}

func (c *clientState) record(e exchange) {
	defer c.write()()
	if e.reply.Modal != nil {
		c.forms[e.viewer] = e.reply
		return
	}
	c.exchanges = append(c.exchanges[max(0, len(c.exchanges)-keptExchanges+1):], e)
}

func (c *clientState) all() []exchange {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.exchanges)
}

// form returns the latest reply that opened a form for a viewer, or nil.
func (c *clientState) form(who viewer) *standin.Reply {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.forms[who]
}

func (c *clientState) tick(steps []step) {
	defer c.write()()
	for _, s := range steps {
		c.done[s] = true
	}
}

func (c *clientState) ticked() map[step]bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.done)
}
