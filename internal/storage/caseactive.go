package storage

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// untilClosed is the ActiveUntil of what only another case, or the staff, can end.
const untilClosed models.Unix = 1 << 40

// LastingKind returns the kind of sanction that a kind of case starts, replaces or lifts.
// It is empty for one that is over at once.
func LastingKind(kind models.CaseKind) models.CaseKind {
	switch kind {
	case models.CaseBan, models.CaseUnban:
		return models.CaseBan
	case models.CaseTimeout, models.CaseUntimeout:
		return models.CaseTimeout
	case models.CaseSuspend, models.CaseUnsuspend:
		return models.CaseSuspend
	}
	return ""
}

// activeUntil returns how long a case that has just taken effect stays active. A timed
// ban does until its timer has lifted it, however late that is.
func activeUntil(c models.Case) models.Unix {
	switch {
	case LastingKind(c.Kind) != c.Kind:
		return 0
	case c.Kind == models.CaseBan, c.ExpiresAt == 0:
		return untilClosed
	}
	return c.ExpiresAt
}

// takeEffect makes a stored case the active one of its kind, or ends the one that it lifts.
func takeEffect(tx *gorm.DB, c *models.Case) error {
	if LastingKind(c.Kind) == "" {
		return nil
	}
	if err := sameSanction(tx, *c).Where("active_until > 0").Update("active_until", 0).Error; err != nil {
		return err
	}
	return tx.Model(c).Update("active_until", activeUntil(*c)).Error
}

func sameSanction(db *gorm.DB, c models.Case) *gorm.DB {
	return db.Model(&models.Case{}).Where("guild_id = ? AND user_id = ?", c.GuildID, c.UserID).
		Where("kind = ? AND channel_id = ?", LastingKind(c.Kind), c.ChannelID)
}

// InForce returns the sanction that a new case would replace or lift, or nil.
func (s Cases) InForce(ctx context.Context, c models.Case, now time.Time) (*models.Case, error) {
	return first[models.Case](sameSanction(s.db.Read(ctx), c).Where("active_until > ?", models.At(now)).Order("number DESC"))
}

// EndOutside records that a sanction is found to be gone from Discord.
func (s Cases) EndOutside(ctx context.Context, c models.Case) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return endOutside(tx, c) })
}

func endOutside(tx *gorm.DB, c models.Case) error {
	c.ActiveUntil, c.EndedOutside = 0, true
	return tx.Select("active_until", "ended_outside").Updates(&c).Error
}

// Recorded reports whether something from outside the bot has its case.
func (s Cases) Recorded(ctx context.Context, guild snowflake.ID, source caseinfo.Source, id int64) (bool, error) {
	known, err := first[models.Case](s.db.Read(ctx).Where("guild_id = ? AND source = ? AND source_id = ? AND source_id <> 0", guild, source, id))
	return known != nil, err
}

// Record stores what was done without the bot, with the job that posts it. overtaken
// says that a later action has come first, and must stay the one in force.
func (s Cases) Record(ctx context.Context, c *models.Case, overtaken bool, now time.Time) error {
	c.State = models.CaseDone
	return s.db.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) error {
		if err := c.Open(tx); err != nil {
			return err
		}
		if !overtaken {
			if err := takeEffect(tx, c); err != nil {
				return err
			}
		}
		return caseJob(*c, now).Schedule(tx)
	})
}
