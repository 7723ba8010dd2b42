package permissions

import (
	"context"
	"encoding/binary"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	gocache "github.com/patrickmn/go-cache"
)

// loadTimeout ends a load that the database never answers, so that a later
// caller starts a new one.
const loadTimeout = 5 * time.Second

// cache holds one compiled policy per server.
type cache struct {
	policies *gocache.Cache
	ttl      time.Duration
	load     func(context.Context, ID) (*Policy, error)
	loads    atomic.Uint64

	// flights are the loads whose result is still wanted. A drop strikes a load
	// from here, so that it can neither fill the cache nor gain new waiters.
	mu      sync.Mutex
	flights map[ID]*flight
}

// cached is a policy in the cache. A timer ends it, because go-cache's own expiry reads
// the clock at every look-up, which takes about as long as a decision.
type cached struct {
	policy *Policy
	expiry *time.Timer
}

type flight struct {
	done   chan struct{}
	policy *Policy
	err    error
}

func newCache(ttl time.Duration, load func(context.Context, ID) (*Policy, error)) *cache {
	return &cache{policies: gocache.New(gocache.NoExpiration, 0), ttl: ttl, load: load, flights: map[ID]*flight{}}
}

// cacheKey is inlined, which keeps a look-up's key off the heap.
func cacheKey(guild ID) string {
	var key [8]byte
	binary.LittleEndian.PutUint64(key[:], uint64(guild))
	return string(key[:])
}

// peek returns a cached policy, or nil.
func (c *cache) peek(guild ID) *Policy {
	if found, ok := c.policies.Get(cacheKey(guild)); ok {
		return found.(*cached).policy
	}
	return nil
}

// get returns a policy, and waits at most patience for it to load.
func (c *cache) get(ctx context.Context, guild ID, patience time.Duration) (*Policy, error) {
	if policy := c.peek(guild); policy != nil {
		return policy, nil
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return c.await(ctx, guild)
}

func (c *cache) await(ctx context.Context, guild ID) (*Policy, error) {
	c.mu.Lock()
	if policy := c.peek(guild); policy != nil {
		c.mu.Unlock()
		return policy, nil
	}
	f := c.flights[guild]
	if f == nil {
		f = &flight{done: make(chan struct{})}
		c.flights[guild] = f
		go c.fly(guild, f)
	}
	c.mu.Unlock()

	select {
	case <-f.done:
		return f.policy, f.err
	case <-ctx.Done():
		return nil, fmt.Errorf("wait for the policy of server %s: %w", guild, ctx.Err())
	}
}

// fly loads on behalf of all waiters, so it does not end with the first one's context.
func (c *cache) fly(guild ID, f *flight) {
	defer close(f.done)
	ctx, cancel := context.WithTimeout(context.Background(), loadTimeout)
	defer cancel()
	c.loads.Add(1)
	f.policy, f.err = c.load(ctx, guild)

	c.mu.Lock()
	defer c.mu.Unlock()
	if c.flights[guild] != f {
		return
	}
	delete(c.flights, guild)
	if f.err == nil {
		key := cacheKey(guild)
		c.policies.SetDefault(key, &cached{f.policy, time.AfterFunc(c.ttl, func() { c.evict(key) })})
	}
}

func (c *cache) drop(guild ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if guild == 0 {
		clear(c.flights)
		for key := range c.policies.Items() {
			c.remove(key)
		}
		return
	}
	delete(c.flights, guild)
	c.remove(cacheKey(guild))
}

func (c *cache) evict(key string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.remove(key)
}

// remove needs the lock.
func (c *cache) remove(key string) {
	if found, ok := c.policies.Get(key); ok {
		found.(*cached).expiry.Stop()
		c.policies.Delete(key)
	}
}
