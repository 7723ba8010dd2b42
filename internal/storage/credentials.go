package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Credential lets whoever has its secret act as a member, over HTTP.
type Credential struct {
	Hash      string `gorm:"primaryKey"`
	GuildID   snowflake.ID
	UserID    snowflake.ID
	Kind      string
	Name      string // of a key
	MadeAt    models.Unix
	ExpiresAt models.Unix // zero for a key
}

// Credentials keeps API keys, and the web panel's links and sign-ins.
type Credentials struct{ db *models.DB }

// NewCredentials returns the credentials in db.
func NewCredentials(db *models.DB) Credentials { return Credentials{db} }

// Add stores a credential unless accept, which sees its server's keys, fails. It drops
// that server's expired ones.
func (s Credentials) Add(ctx context.Context, c Credential, accept func(keys []Credential) error) error {
	return s.db.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) error {
		keys, err := keysOf(tx, c.GuildID)
		if err != nil {
			return err
		}
		if err := accept(keys); err != nil {
			return err
		}
		if err := tx.Where("guild_id = ? AND expires_at BETWEEN 1 AND ?", c.GuildID, c.MadeAt).Delete(&Credential{}).Error; err != nil {
			return err
		}
		return tx.Create(&c).Error
	})
}

// Keys returns a server's keys, oldest first.
func (s Credentials) Keys(ctx context.Context, guild snowflake.ID) ([]Credential, error) {
	return keysOf(s.db.Read(ctx), guild)
}

func keysOf(db *gorm.DB, guild snowflake.ID) (keys []Credential, err error) {
	err = db.Where("guild_id = ? AND expires_at = 0", guild).Order("made_at, name").Find(&keys).Error
	return keys, err
}

// Find returns the credential with a hash, expired or not, or nil.
func (s Credentials) Find(ctx context.Context, hash string) (*Credential, error) {
	return first[Credential](s.db.Read(ctx).Where("hash = ?", hash))
}

// Delete removes a credential. Of several callers, only one is told that it was there.
func (s Credentials) Delete(ctx context.Context, hash string) (found bool, err error) {
	err = s.db.Write(ctx, func(tx *gorm.DB) error {
		deleted := tx.Where("hash = ?", hash).Delete(&Credential{})
		found = deleted.RowsAffected > 0
		return deleted.Error
	})
	return found, err
}
