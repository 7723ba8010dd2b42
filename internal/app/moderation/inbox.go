package moderation

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// OutsideEvent is an entry of Discord's audit log or, where the bot may not see that, an
// event about a ban. Its JSON is a stored format.
type OutsideEvent struct {
	Entry json.RawMessage `json:"entry,omitempty"`
	Ban   *BanEvent       `json:"ban,omitempty"`
}

// inbox holds the events that have been heard and are not stored yet, by server.
type inbox struct {
	mu     sync.Mutex
	events map[permissions.ID][]string
}

// HearOutside takes an event from a shard's read loop, for StoreOutside. Opening its case
// takes requests to Discord, so in a raid that would lag too far to outlast a restart.
func (s *Sanctions) HearOutside(guild permissions.ID, event OutsideEvent) {
	content, err := json.Marshal(event)
	if err != nil {
		s.logger.Warn("cannot keep an event of Discord's", "guild", guild, "error", err)
		return
	}
	s.inbox.mu.Lock()
	defer s.inbox.mu.Unlock()
	s.inbox.events[guild] = append(s.inbox.events[guild], string(content))
}

// StoreOutside stores what has been heard of a server, and has its cases opened.
func (s *Sanctions) StoreOutside(ctx context.Context, guild permissions.ID) error {
	s.inbox.mu.Lock()
	heard := s.inbox.events[guild]
	delete(s.inbox.events, guild)
	s.inbox.mu.Unlock()
	if len(heard) == 0 {
		return nil
	}
	defer s.scheduler.Wake()
	err := s.cases.AddOutsideEvents(context.WithoutCancel(ctx), guild, heard, s.gate.Now())
	if err != nil {
		s.inbox.mu.Lock()
		defer s.inbox.mu.Unlock()
		s.inbox.events[guild] = append(heard, s.inbox.events[guild]...)
	}
	return err
}

// StoreAllOutside is StoreOutside for every server, when the bot stops.
func (s *Sanctions) StoreAllOutside(ctx context.Context) error {
	s.inbox.mu.Lock()
	guilds := slices.Collect(maps.Keys(s.inbox.events))
	s.inbox.mu.Unlock()
	for _, guild := range guilds {
		if err := s.StoreOutside(ctx, guild); err != nil {
			return err
		}
	}
	return nil
}

// FollowOutside is the job that opens the cases for a server's stored events, in order.
func (s *Sanctions) FollowOutside(ctx context.Context, job storage.Job) (again time.Time, err error) {
	const batch = 10 // lets the server's other jobs have their turn
	for range batch {
		stored, err := s.cases.OldestOutsideEvent(ctx, job.GuildID)
		if stored == nil {
			return time.Time{}, err
		}
		if err := s.openOutside(ctx, stored.Content); err != nil {
			return time.Time{}, err
		}
		if err := s.cases.DeleteOutsideEvent(ctx, *stored); err != nil {
			return time.Time{}, err
		}
	}
	return s.gate.Now(), nil
}

func (s *Sanctions) openOutside(ctx context.Context, content string) error {
	var event OutsideEvent
	if err := json.Unmarshal([]byte(content), &event); err != nil {
		return err
	}
	if event.Ban != nil {
		return s.recordBanEvent(ctx, *event.Ban)
	}
	if entry, isSanction := ParseAuditEntry(event.Entry); isSanction {
		return s.recordAuditEntry(ctx, entry)
	}
	return nil
}
