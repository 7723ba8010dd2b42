package storage

import (
	"context"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// CaseQuery picks among the cases that a reader may see: those of their server,
// but for the reports, notes and silent cases about themselves.
type CaseQuery struct {
	Guild, Reader snowflake.ID

	// Each of these narrows the query, unless it is zero.
	User, Moderator snowflake.ID
	Kind            models.CaseKind
	ActiveAt        models.Unix // only what is in force or open then
	NoReports       bool
}

func (q CaseQuery) in(db *gorm.DB) *gorm.DB {
	return q.matching(db).Where("NOT (user_id = ? AND notice = '')", q.Reader)
}

func (q CaseQuery) matching(db *gorm.DB) *gorm.DB {
	db = db.Model(&models.Case{}).Where("guild_id = ?", q.Guild).Where(&models.Case{UserID: q.User, ModeratorID: q.Moderator, Kind: q.Kind})
	if q.NoReports {
		db = db.Where("kind <> ?", models.CaseReport)
	}
	if q.ActiveAt != 0 {
		return db.Where("active_until > ?", q.ActiveAt)
	}
	return db
}

// Count returns how many cases match. It counts all, and then those that are hidden
// from the reader, since an index answers each of those by itself.
func (s Cases) Count(ctx context.Context, q CaseQuery) (int, error) {
	var all, hidden int64
	if err := q.matching(s.db.Read(ctx)).Count(&all).Error; err != nil {
		return 0, err
	}
	err := q.matching(s.db.Read(ctx)).Where("user_id = ? AND notice = ''", q.Reader).Count(&hidden).Error
	return int(all - hidden), err
}

// Totals counts by kind the matching cases that took effect and are not void.
func (s Cases) Totals(ctx context.Context, q CaseQuery) (map[models.CaseKind]int, error) {
	// Grouping in SQL would have SQLite walk the index of kinds, not that of users.
	var kinds []models.CaseKind
	err := q.in(s.db.Read(ctx)).Where("state = ? AND closure <> ?", models.CaseDone, caseinfo.Voided).Pluck("kind", &kinds).Error
	totals := map[models.CaseKind]int{}
	for _, kind := range kinds {
		totals[kind]++
	}
	return totals, err
}

// ToldWarnings returns the warnings whose DM reached a user and that are not void, newest first.
func (s Cases) ToldWarnings(ctx context.Context, guild, user snowflake.ID) (cases []models.Case, err error) {
	err = s.about(ctx, guild, user).Where("kind = ? AND state = ?", models.CaseWarn, models.CaseDone).
		Where("notice = ? AND closure = ''", caseinfo.NoticeArrived).Order("number DESC").Find(&cases).Error
	return cases, err
}

// List returns some of the cases that match, newest first.
func (s Cases) List(ctx context.Context, q CaseQuery, offset, limit int) (cases []models.Case, err error) {
	query := q.in(s.db.Read(ctx))
	if q.ActiveAt != 0 {
		query = query.Order("kind <> 'report'") // what waits for the staff comes first
	}
	err = query.Order("number DESC").Offset(offset).Limit(limit).Find(&cases).Error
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
		return tx.Select("reason", "edited_by", "edited_at", "active_until", "closure", "closed_by", "closed_at", "closing_reason").Updates(c).Error
	})
	return c, err
}
