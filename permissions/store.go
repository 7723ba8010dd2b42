package permissions

import (
	"cmp"
	"context"
	"time"

	"github.com/rankgate/rankgate/models"
)

const (
	defaultCacheTTL = 5 * time.Minute
	// checkPatience leaves time to refuse within the three seconds that Discord waits.
	checkPatience = 1500 * time.Millisecond
)

// Store keeps the policies of all servers in a database, and the recently used
// ones compiled in memory. It is safe for concurrent use.
type Store struct {
	db      *models.DB
	catalog *Catalog
	clock   Clock
	cache   *cache
	large   *largePolicies
}

// Clock tells the time by which rules expire.
type Clock interface{ Now() time.Time }

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

// StoreOptions adjusts a Store. The zero value is fine.
type StoreOptions struct {
	CacheTTL time.Duration // five minutes if zero
	Clock    Clock         // the system's if nil
}

// NewStore returns a store whose edits are checked against the commands in catalog.
// Where several processes share the database, pass Forget to its Watch.
func NewStore(db *models.DB, catalog *Catalog, options StoreOptions) *Store {
	ttl := cmp.Or(options.CacheTTL, defaultCacheTTL)
	large, prepared := &largePolicies{lifetime: 2 * ttl}, new(statements)
	return &Store{
		db: db, catalog: catalog, large: large,
		clock: cmp.Or[Clock](options.Clock, systemClock{}),
		cache: newCache(ttl, func(ctx context.Context, guild ID) (*Policy, error) {
			return large.load(prepared.use(db.Read(ctx)), guild)
		}),
	}
}

// Check decides a request by a server's current policy. If that cannot be
// loaded within 1.5 seconds, it returns the cause beside the decision that is
// possible without one. With a cached policy it neither queries nor allocates.
func (s *Store) Check(ctx context.Context, guild ID, r Request) (d Decision, err error) {
	var (
		policy *Policy
		now    time.Time
	)
	if !r.DM {
		policy, err = s.cache.get(ctx, guild, checkPatience)
	}
	if policy != nil && policy.expires { // reading the clock costs as much as deciding
		now = s.clock.Now()
	}
	policy.decide(&r, now, &d)
	return d, err
}

// Policy returns a server's current policy. Callers who find it missing from
// the cache at the same time share one load.
func (s *Store) Policy(ctx context.Context, guild ID) (*Policy, error) {
	return s.cache.get(ctx, guild, loadTimeout)
}

// Forget drops a server's cached policy, or all of them for server 0.
func (s *Store) Forget(guild ID) {
	s.large.drop(guild)
	s.cache.drop(guild)
}

// Recheck is Forget for a server that only a Store may have edited. A large policy
// is then not loaded again if its version is unchanged.
func (s *Store) Recheck(guild ID) { s.cache.drop(guild) }

// Stats describes a Store's cache.
type Stats struct {
	Cached int    // policies in it now
	Loads  uint64 // after a miss, so far
}

// Stats returns the current figures.
func (s *Store) Stats() Stats { return Stats{s.cache.policies.ItemCount(), s.cache.loads.Load()} }
