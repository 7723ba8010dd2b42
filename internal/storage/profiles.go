package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Profiles keeps the names with which moderators sign their DMs.
type Profiles struct{ db *models.DB }

// NewProfiles returns the profiles in db.
func NewProfiles(db *models.DB) Profiles { return Profiles{db} }

// Name returns a moderator's name, which is empty if they have set none.
func (s Profiles) Name(ctx context.Context, guild, moderator snowflake.ID) (string, error) {
	var profile models.ModProfile
	err := s.db.Read(ctx).Where("guild_id = ? AND user_id = ?", guild, moderator).Find(&profile).Error
	return profile.Name, err
}

// SetName stores a moderator's name. An empty one removes it.
func (s Profiles) SetName(ctx context.Context, guild, moderator snowflake.ID, name string) error {
	profile := models.ModProfile{GuildID: guild, UserID: moderator, Name: name}
	return s.db.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		if name == "" {
			return tx.Delete(&profile).Error
		}
		return upsert(tx, &profile)
	})
}
