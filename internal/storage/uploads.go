package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// PendingImport is the file that a user last uploaded to a server, kept until
// they confirm it.
type PendingImport struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	UserID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ID      snowflake.ID // tells this upload from the user's earlier ones
	Content string
}

// Uploads keeps the imports that wait for Confirm.
type Uploads struct{ db *models.DB }

// NewUploads returns the uploads in db.
func NewUploads(db *models.DB) Uploads { return Uploads{db} }

// Put stores an upload, in place of the user's earlier one in that server.
func (s Uploads) Put(ctx context.Context, upload PendingImport) error {
	return s.db.WriteGuild(ctx, upload.GuildID, func(tx *gorm.DB) error { return upsert(tx, &upload) })
}

// Get returns an upload, or nil if it was used or replaced.
func (s Uploads) Get(ctx context.Context, guild, user, id snowflake.ID) (*PendingImport, error) {
	return first[PendingImport](s.db.Read(ctx).Where("guild_id = ? AND user_id = ? AND id = ?", guild, user, id))
}

// Delete removes an upload, unless a later one has taken its place.
func (s Uploads) Delete(ctx context.Context, upload PendingImport) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Where("id = ?", upload.ID).Delete(&upload).Error })
}
