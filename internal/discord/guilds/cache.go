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
	guilds map[snowflake.ID]entry
	// awaited holds the servers that Discord has named, but not sent yet.
	awaited map[snowflake.ID]bool
}

type entry struct {
	guild     *Guild
	available bool
}

// NewCache returns an empty cache.
func NewCache() *Cache {
	return &Cache{guilds: map[snowflake.ID]entry{}, awaited: map[snowflake.ID]bool{}}
}

// Guild returns a server's snapshot, or nil if the server is unknown or the
// bot was removed from it. During an outage the last snapshot stays.
func (c *Cache) Guild(id snowflake.ID) *Guild {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guilds[id].guild
}

// Available reports whether Discord has sent the server in the current gateway
// session and has not since announced an outage.
func (c *Cache) Available(id snowflake.ID) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guilds[id].available
}

// Absent reports whether the bot is not in a server of a shard that is ready. One
// that has yet to arrive, or is in an outage, is not absent.
func (c *Cache) Absent(id snowflake.ID) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return id != 0 && c.guilds[id].guild == nil && !c.awaited[id]
}

// All returns every snapshot, in order of ID.
func (c *Cache) All() []*Guild {
	c.mu.RLock()
	all := make([]*Guild, 0, len(c.guilds))
	for _, e := range c.guilds {
		all = append(all, e.guild)
	}
	c.mu.RUnlock()
	slices.SortFunc(all, func(a, b *Guild) int { return cmp.Compare(a.ID, b.ID) })
	return all
}

// Len returns the number of snapshots.
func (c *Cache) Len() int {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return len(c.guilds)
}
