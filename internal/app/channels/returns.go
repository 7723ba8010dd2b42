package channels

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
)

// returnTracker remembers the members whose return matters to a channel: those whom
// Discord did not know at its last sync, and those whom the bot mutes there. Without
// a privileged intent, the bot learns that a member is back only when they use it.
type returnTracker struct {
	mu     sync.Mutex
	guilds map[ID]map[ID]*awaitedMember // by server and member
}

type awaitedMember struct {
	absent map[ID]bool // by channel: whether a change there waits for them
	joined time.Time   // when they had joined, as of their last interaction
}

// track goes by a channel's baselines, in place of those that it had.
func (t *returnTracker) track(guild, channel ID, baselines overwrites.Baselines) {
	t.mu.Lock()
	defer t.mu.Unlock()
	members := t.guilds[guild]
	if members == nil {
		members = map[ID]*awaitedMember{}
	}
	for _, member := range members {
		delete(member.absent, channel)
	}
	for id, row := range baselines {
		if !row.IsMember || !row.Absent && row.Imposed == 0 {
			continue
		}
		if members[id] == nil {
			members[id] = &awaitedMember{absent: map[ID]bool{}}
		}
		members[id].absent[channel] = row.Absent
	}
	maps.DeleteFunc(members, func(_ ID, member *awaitedMember) bool { return len(member.absent) == 0 })
	if len(members) == 0 {
		delete(t.guilds, guild)
	} else {
		t.guilds[guild] = members
	}
}

func (t *returnTracker) forget(guild ID) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.guilds, guild)
}

// AwaitingMember notes that a member was seen, and returns the channels to pass to
// SyncSoon because they may have been away. It does not block.
func (s *Syncer) AwaitingMember(guild, id ID, joined time.Time) (channels []ID) {
	s.returns.mu.Lock()
	defer s.returns.mu.Unlock()
	member := s.returns.guilds[guild][id]
	if member == nil {
		return nil
	}
	for channel, absent := range member.absent {
		if absent || !joined.Equal(member.joined) {
			channels = append(channels, channel)
		}
	}
	member.joined = joined
	return channels
}

// SyncSoon has a channel synced in the background, whatever it was waiting for.
func (s *Syncer) SyncSoon(ctx context.Context, guild, channel ID) error {
	return s.schedule(ctx, guild, s.gate.Now(), map[ID]int{channel: 0})
}
