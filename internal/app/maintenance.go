package app

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rankgate/rankgate/internal/storage"
)

// Maintenance is the switch that closes the bot to all but its owners and
// sysadmins. It is stored, and shared by all processes.
type Maintenance struct {
	stored storage.Shared
	on     atomic.Bool
	mu     sync.Mutex    // keeps a slow Reload from undoing a Set
	stale  chan struct{} // holds a token while a Reload is due
}

// NewMaintenance returns the switch, which reads as off until Reload.
func NewMaintenance(stored storage.Shared) *Maintenance {
	return &Maintenance{stored: stored, stale: make(chan struct{}, 1)}
}

// On reports the last known state, without asking the database.
func (m *Maintenance) On() bool { return m.on.Load() }

// Set stores the state and tells the other processes.
func (m *Maintenance) Set(ctx context.Context, on bool) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	err := m.stored.SetMaintenance(ctx, on)
	if err == nil {
		m.on.Store(on)
	}
	return err
}

// Reload reads the stored state.
func (m *Maintenance) Reload(ctx context.Context) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	on, err := m.stored.Maintenance(ctx)
	if err == nil {
		m.on.Store(on)
	}
	return err
}

// MarkStale notes that another process may have changed the state.
func (m *Maintenance) MarkStale() {
	select {
	case m.stale <- struct{}{}:
	default:
	}
}

// Follow reloads after each MarkStale, until ctx ends. It has a goroutine to itself,
// since the switch must not queue behind any server's work.
func (m *Maintenance) Follow(ctx context.Context) {
	var retry <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-m.stale:
		case <-retry:
		}
		if m.Reload(ctx) != nil {
			retry = time.After(time.Second / 2)
		}
	}
}
