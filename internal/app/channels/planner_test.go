package channels_test

import (
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// memorySyncer is the syncer's pure part, with its baselines in memory.
type memorySyncer struct {
	Guild     *guilds.Guild
	Bot       ID
	Roles     func(member ID) []ID
	baselines overwrites.Baselines
}

// Held returns how many overwrites have a baseline.
func (p *memorySyncer) Held() int { return len(p.baselines) }

// Sync offers each step to send, and stops as a crash would if that returns
// false. A zero locker means no lock.
func (p *memorySyncer) Sync(channel guilds.Channel, policy *permissions.Policy, locker ID, send func(o guilds.Overwrite, remove bool) bool) {
	ordinary := func(*guilds.Guild, ID) permissions.Standing { return permissions.Ordinary }
	planner := overwrites.NewPlanner(p.Guild, policy, time.Now(), ordinary)
	stored := overwrites.Channel{Channel: channel, Baselines: p.baselines}
	if locker != 0 {
		stored.Lock = &storage.Lock{LockerID: locker, Roles: map[ID][]ID{locker: p.Roles(locker)}}
		for _, id := range planner.MembersToLookUp(stored) {
			if id != p.Bot {
				stored.Lock.Roles[id] = p.Roles(id)
			}
		}
	}
	r := planner.Resolve(stored)
	plan, live := r.Plan(), overwrites.Of(channel)
	p.baselines = plan.Baselines
	for _, step := range plan.Steps {
		if !send(step.Overwrite, step.Remove) {
			return
		}
		live.Apply(step)
	}
	p.baselines = r.Recorded(live, func(ID) bool { return false })
}
