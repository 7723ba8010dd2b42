package overwrites

import (
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Planner is the keeper's pure part, with its ledger in memory.
type Planner struct {
	Guild  *guilds.Guild
	Bot    ID
	Roles  func(member ID) []ID
	ledger ledger
}

// Held returns how many overwrites have a baseline.
func (p *Planner) Held() int { return len(p.ledger) }

// Sync offers each step to send, and stops as a crash would if that returns
// false. A zero locker means no lock.
func (p *Planner) Sync(channel guilds.Channel, policy *permissions.Policy, locker ID, send func(o guilds.Overwrite, remove bool) bool) {
	member := func(_ *guilds.Guild, id ID, roles []ID) permissions.Member {
		return permissions.Member{ID: id, Roles: roles}
	}
	v := (&survey{guild: p.Guild, policy: policy, now: time.Now(), bot: p.Bot, member: member}).sort()
	live := sheetOf(channel)
	var lock *storage.Lock
	if locker != 0 {
		lock = &storage.Lock{LockerID: locker, Roles: map[ID][]ID{locker: p.Roles(locker)}}
		for _, id := range v.singledOut(channel, p.ledger.original(live)) {
			if id != p.Bot {
				lock.Roles[id] = p.Roles(id)
			}
		}
	}
	plan := v.layers(channel, lock).plan(live, p.ledger)
	p.ledger = plan.ledger
	for _, step := range plan.steps {
		if !send(step.Overwrite, step.remove) {
			return
		}
		live.take(step)
	}
	p.ledger = plan.ledger.releasing(live, plan.original, nil)
}
