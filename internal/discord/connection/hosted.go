package connection

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/discord/gateway"
)

// replayLength is how long after a reconnection events may be replayed ones, should the
// end of the replay be missed.
const replayLength = 30 * time.Second

// CheckHostSession refuses a session that cannot be followed from its first event.
func CheckHostSession(s *discordgo.Session, needs discordgo.Intent) error {
	switch {
	case s == nil:
		return errors.New("the session is nil")
	case sessionID(s) != "":
		return errors.New("the session has been opened, so its servers have gone by unseen: call Attach before Open")
	case s.Identify.Intents&discordgo.IntentGuilds == 0:
		return errors.New("the session lacks the Guilds intent, without which no server's roles and channels are known: " +
			"add discordgo.IntentGuilds to its Identify.Intents before Attach")
	case s.Identify.Intents&needs != needs:
		return fmt.Errorf("the session lacks intents (%d) that were given to Listen: add them to its Identify.Intents", needs&^s.Identify.Intents)
	}
	return nil
}

func sessionID(s *discordgo.Session) string {
	if s.State == nil {
		return ""
	}
	s.State.RLock()
	defer s.State.RUnlock()
	return s.State.SessionID
}

// AdoptHost has the connection call Discord as the host of a session does: with its token
// and, unless the settings name an address, through its transport. Call it before any
// other method.
func (c *Connection) AdoptHost(ctx context.Context, s *discordgo.Session) (Identity, error) {
	var transport http.RoundTripper
	if s.Client != nil && c.settings.Discord.APIURL == config.Default().Discord.APIURL {
		transport = s.Client.Transport
	}
	if err := c.client.Adopt(s.Token, transport); err != nil {
		return Identity{}, err
	}
	c.settings.Discord.Token = config.Secret(s.Token)
	identity, err := c.Identify(ctx)
	c.time.start(clockwork.FromContext(ctx), c.client.Date())
	return identity, err
}

// HostSession is a gateway session that another program opens, reconnects and closes.
type HostSession struct {
	remove []func()

	// delivery is held while an event is delivered.
	delivery sync.Mutex
	detached bool

	mu                    sync.Mutex
	shard                 int
	readies               int
	connects, disconnects int       // counted, since they may come in any order
	interrupted           time.Time // the last news of a reconnection whose replay has not ended
}

// Follow hands a host's events to onEvent, in order and one at a time, until Detach.
// onEvent must not block, nor read an event's Struct, which the host shares.
func (c *Connection) Follow(s *discordgo.Session, onEvent func(h *HostSession, e *discordgo.Event)) *HostSession {
	h := &HostSession{shard: s.ShardID}
	events := newSequencer(func(e *discordgo.Event) {
		h.delivery.Lock()
		defer h.delivery.Unlock()
		if h.detached {
			return
		}
		if e.Type == "READY" || e.Type == "RESUMED" {
			c.caughtUp(h, e)
		}
		onEvent(h, e)
	})
	h.remove = []func(){
		s.AddHandler(func(s *discordgo.Session, e *discordgo.Event) { events.add(sessionID(s), e) }),
		s.AddHandler(func(s *discordgo.Session, _ *discordgo.Connect) {
			h.count(&h.connects, false)
			if s.Identify.Intents&discordgo.IntentGuilds == 0 {
				c.log.Error("the session has lost the Guilds intent since Attach, so every command is refused: keep discordgo.IntentGuilds in its Identify.Intents")
			}
		}),
		s.AddHandler(func(*discordgo.Session, *discordgo.Disconnect) { h.count(&h.disconnects, true) }),
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.hosted = append(c.hosted, h)
	return h
}

func (h *HostSession) count(counter *int, interrupts bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	*counter++
	if interrupts || !h.interrupted.IsZero() {
		h.interrupted = time.Now()
	}
}

// caughtUp takes the shards from Discord's word, and not from the host's settings.
func (c *Connection) caughtUp(h *HostSession, e *discordgo.Event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.interrupted = time.Time{}
	if e.Type == "READY" {
		var ready struct {
			Shard [2]int `json:"shard"`
		}
		_ = json.Unmarshal(e.RawData, &ready) // a failure leaves it unsharded
		h.shard = ready.Shard[0]
		h.readies++
		c.hostShards.Store(int64(ready.Shard[1]))
	}
}

// Shard returns the session's shard.
func (h *HostSession) Shard() int { return h.status().ID }

func (h *HostSession) status() gateway.Status {
	h.mu.Lock()
	defer h.mu.Unlock()
	return gateway.Status{ID: h.shard, Ready: h.readies > 0 && h.connects > h.disconnects, Reconnects: h.disconnects, Identifies: h.readies}
}

// Replaying reports whether the event being delivered may have waited for a connection.
func (h *HostSession) Replaying() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return time.Since(h.interrupted) < replayLength
}

// Detach waits for an event that is being delivered, and leaves the session to its host.
func (c *Connection) Detach(h *HostSession) {
	h.delivery.Lock()
	h.detached = true
	h.delivery.Unlock()
	for _, remove := range h.remove {
		remove()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.hosted = slices.DeleteFunc(c.hosted, func(other *HostSession) bool { return other == h })
}

// hostedShards describes the newest session of each shard, as a host may replace one.
func (c *Connection) hostedShards() []gateway.Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	byShard := map[int]gateway.Status{}
	for _, h := range c.hosted {
		status := h.status()
		byShard[status.ID] = status
	}
	return slices.SortedFunc(maps.Values(byShard), func(a, b gateway.Status) int { return a.ID - b.ID })
}
