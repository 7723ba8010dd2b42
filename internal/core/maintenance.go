package core

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
)

// Maintenance is the switch that closes the bot to all but its owners and
// sysadmins. It is stored, and shared by all processes.
type Maintenance struct {
	db      *models.DB
	on      atomic.Bool
	mu      sync.Mutex    // keeps a slow Reload from undoing a Set
	doubted chan struct{} // holds a token while a Reload is due
}

// On reports the last known state, without asking the database.
func (m *Maintenance) On() bool { return m.on.Load() }

// Set stores the state and tells the other processes.
func (m *Maintenance) Set(ctx context.Context, on bool) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	err := m.db.Write(ctx, func(tx *gorm.DB) error {
		if err := tx.Model(&storage.BotState{ID: 1}).Update("maintenance", on).Error; err != nil {
			return err
		}
		return m.db.Notify(tx, 0)
	})
	if err != nil {
		return fmt.Errorf("store the maintenance switch: %w", err)
	}
	m.on.Store(on)
	return nil
}

// Reload reads the stored state.
func (m *Maintenance) Reload(ctx context.Context) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	var state storage.BotState
	if err := m.db.Read(ctx).Take(&state).Error; err != nil {
		return fmt.Errorf("read the maintenance switch: %w", err)
	}
	m.on.Store(state.Maintenance)
	return nil
}

// Doubt notes that another process may have changed the state.
func (m *Maintenance) Doubt() {
	select {
	case m.doubted <- struct{}{}:
	default:
	}
}

// Follow reloads after each Doubt, until ctx ends. It has a goroutine to itself,
// since the switch must not queue behind any server's work.
func (m *Maintenance) Follow(ctx context.Context) {
	var retry <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-m.doubted:
		case <-retry:
		}
		if m.Reload(ctx) != nil {
			retry = time.After(time.Second / 2)
		}
	}
}
