package guilds

import (
	"cmp"
	"slices"
	"sync"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Cache holds the latest snapshot of each server. An event replaces a snapshot
// and never changes one. It is safe for concurrent use.
type Cache struct {
	mu     sync.RWMutex
	bot    snowflake.ID
	guilds map[snowflake.ID]*packed
	// awaited holds the servers that Discord has named but not sent yet, or that are in an outage.
	awaited map[snowflake.ID]bool
}

// Summary is a server without its roles and channels.
type Summary struct {
	ID, Owner   snowflake.ID
	Name        string
	MemberCount int
	Bot         snowflake.ID // the bot's user
}

// NewCache returns an empty cache.
func NewCache() *Cache {
	return &Cache{guilds: map[snowflake.ID]*packed{}, awaited: map[snowflake.ID]bool{}}
}

func (c *Cache) find(id snowflake.ID) *packed {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guilds[id]
}

// Guild returns a server's snapshot, or nil if the server is unknown or the
// bot was removed from it. During an outage the last snapshot stays.
//
// It may have to unpack the whole server, which Has, Summary and Channel never do.
func (c *Cache) Guild(id snowflake.ID) *Guild {
	if server := c.find(id); server != nil {
		return server.guild()
	}
	return nil
}

// Has reports whether Guild would return a server.
func (c *Cache) Has(id snowflake.ID) bool { return c.find(id) != nil }

// Summary describes the server that Guild would return, if there is one.
func (c *Cache) Summary(id snowflake.ID) (Summary, bool) {
	if server := c.find(id); server != nil {
		return server.Summary, true
	}
	return Summary{}, false
}

// Channel returns one channel or category of the server that Guild would return.
func (c *Cache) Channel(guild, id snowflake.ID) (Channel, bool) {
	if server := c.find(guild); server != nil {
		return server.channel(id)
	}
	return Channel{}, false
}

// Available reports whether Discord has sent the server in the current gateway
// session and has not since announced an outage.
func (c *Cache) Available(id snowflake.ID) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guilds[id] != nil && !c.awaited[id]
}

// Absent reports whether the bot is not in a server of a shard that is ready. One
// that has yet to arrive, or is in an outage, is not absent.
func (c *Cache) Absent(id snowflake.ID) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return id != 0 && c.guilds[id] == nil && !c.awaited[id]
}

// All describes every server, in order of ID.
func (c *Cache) All() []Summary {
	c.mu.RLock()
	all := make([]Summary, 0, len(c.guilds))
	for _, server := range c.guilds {
		all = append(all, server.Summary)
	}
	c.mu.RUnlock()
	slices.SortFunc(all, func(a, b Summary) int { return cmp.Compare(a.ID, b.ID) })
	return all
}

// Len returns the number of servers.
func (c *Cache) Len() int {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return len(c.guilds)
}

// ShareArrived returns what share of the servers that Discord has named are in the
// cache, which is 1 if it has named none.
func (c *Cache) ShareArrived() float64 {
	c.mu.RLock()
	defer c.mu.RUnlock()
	missing := 0
	for id := range c.awaited {
		if c.guilds[id] == nil {
			missing++
		}
	}
	if missing == 0 {
		return 1
	}
	return float64(len(c.guilds)) / float64(len(c.guilds)+missing)
}
