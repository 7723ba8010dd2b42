package storage

import (
	"context"
	"fmt"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// BotState is the single row of what holds for all servers.
type BotState struct {
	ID          int
	Maintenance bool
}

// TableName tells GORM that the name has no plural.
func (BotState) TableName() string { return "bot_state" }

// Shared is what all of a bot's processes have in common.
type Shared struct{ db *models.DB }

// NewShared returns the shared state in db.
func NewShared(db *models.DB) Shared { return Shared{db} }

// Maintenance reads the maintenance switch.
func (s Shared) Maintenance(ctx context.Context) (on bool, err error) {
	var state BotState
	if err := s.db.Read(ctx).Take(&state).Error; err != nil {
		return false, fmt.Errorf("read the maintenance switch: %w", err)
	}
	return state.Maintenance, nil
}

// SetMaintenance stores the maintenance switch, and tells the other processes.
func (s Shared) SetMaintenance(ctx context.Context, on bool) error {
	err := s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := tx.Model(&BotState{ID: 1}).Update("maintenance", on).Error; err != nil {
			return err
		}
		return s.db.Notify(tx, 0)
	})
	if err != nil {
		return fmt.Errorf("store the maintenance switch: %w", err)
	}
	return nil
}

// Notify has every process read a server's rules afresh, or with zero those of all.
func (s Shared) Notify(ctx context.Context, guild snowflake.ID) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return s.db.Notify(tx, guild) })
}
