package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// CaseQuery picks among the cases that a reader may see: those of their server,
// but for reports about themselves.
type CaseQuery struct {
	Guild, Reader snowflake.ID

	// Each of these narrows the query, unless it is zero.
	User, Moderator snowflake.ID
	Kind            models.CaseKind
}

func (q CaseQuery) in(db *gorm.DB) *gorm.DB {
	return db.Model(&models.Case{}).
		Where("guild_id = ? AND NOT (kind = ? AND user_id = ?)", q.Guild, models.CaseReport, q.Reader).
		Where(&models.Case{UserID: q.User, ModeratorID: q.Moderator, Kind: q.Kind})
}

// Count returns how many cases match.
func (s Cases) Count(ctx context.Context, q CaseQuery) (int, error) {
	var total int64
	err := q.in(s.db.Read(ctx)).Count(&total).Error
	return int(total), err
}

// List returns some of the cases that match, newest first.
func (s Cases) List(ctx context.Context, q CaseQuery, offset, limit int) (cases []models.Case, err error) {
	err = q.in(s.db.Read(ctx)).Order("number DESC").Offset(offset).Limit(limit).Find(&cases).Error
	return cases, err
}

// Find returns the matching case with a number, or nil.
func (s Cases) Find(ctx context.Context, q CaseQuery, number int64) (*models.Case, error) {
	return first[models.Case](q.in(s.db.Read(ctx)).Where("number = ?", number))
}

// Update has change alter the matching case with a number, under the server's
// lock. It returns the case as stored, or nil if there is none.
func (s Cases) Update(ctx context.Context, q CaseQuery, number int64, change func(*models.Case) error) (c *models.Case, err error) {
	err = s.db.WriteGuild(ctx, q.Guild, func(tx *gorm.DB) error {
		if c, err = first[models.Case](q.in(tx).Where("number = ?", number)); c == nil {
			return err
		}
		if err := change(c); err != nil {
			return err
		}
		return tx.Select("reason", "edited_by", "edited_at").Updates(c).Error
	})
	return c, err
}
