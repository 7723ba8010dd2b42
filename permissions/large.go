package permissions

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/models"
)

// largeFrom is the number of rules from which asking for a policy's version is much
// cheaper than loading it.
const largeFrom = 200

// largePolicies spares a large policy a load while its version is unchanged. Unlike the
// cache it asks the database every time, so an edit under the server's lock can use it.
type largePolicies struct {
	lifetime time.Duration // from a policy's last use

	mu   sync.Mutex
	kept map[ID]cached
	// drops counts the calls of drop. What was read before one is not kept after it.
	drops atomic.Uint64
}

func (l *largePolicies) load(db *gorm.DB, guild ID) (policy *Policy, err error) {
	l.mu.Lock()
	policy, drops := l.kept[guild].policy, l.drops.Load()
	l.mu.Unlock()
	var version int64
	if policy != nil {
		if err := db.Model(&models.Guild{}).Where("id = ?", guild).Select("version").Scan(&version).Error; err != nil {
			return nil, fmt.Errorf("read the version of server %s: %w", guild, err)
		}
	}
	if policy == nil || policy.version != version {
		if policy, err = load(db, guild); err != nil {
			return nil, err
		}
	}
	l.keep(policy, drops)
	return policy, nil
}

// keep takes a policy that is stored, and the count of drops from before it was read.
func (l *largePolicies) keep(policy *Policy, drops uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.drops.Load() != drops {
		return
	}
	guild := policy.guild
	if l.remove(guild); len(policy.rules) < largeFrom {
		return
	}
	put(&l.kept, guild, cached{policy, time.AfterFunc(l.lifetime, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.remove(guild)
	})})
}

// drop takes server 0 for all.
func (l *largePolicies) drop(guild ID) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.drops.Add(1)
	if guild != 0 {
		l.remove(guild)
		return
	}
	for guild := range l.kept {
		l.remove(guild)
	}
}

// remove needs the lock.
func (l *largePolicies) remove(guild ID) {
	if old, found := l.kept[guild]; found {
		old.expiry.Stop()
		delete(l.kept, guild)
	}
}
