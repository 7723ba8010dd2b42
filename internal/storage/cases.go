package storage

import (
	"context"
	"fmt"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Cases keeps the cases, with the jobs that see each to its end.
type Cases struct{ db *models.DB }

// NewCases returns the cases in db.
func NewCases(db *models.DB) Cases { return Cases{db} }

// Get returns a case that is known to exist.
func (s Cases) Get(ctx context.Context, guild snowflake.ID, number int64) (models.Case, error) {
	c := models.Case{GuildID: guild, Number: number}
	err := s.db.Read(ctx).Take(&c).Error
	return c, err
}

// OpenPending stores a case as pending, with its job. A case that has a number
// already is being tried again.
func (s Cases) OpenPending(ctx context.Context, c *models.Case, jobDue time.Time) error {
	c.State = models.CasePending
	return s.db.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) (err error) {
		if c.Number == 0 {
			err = c.Open(tx)
		} else {
			err = tx.Model(c).Update("state", c.State).Error
		}
		if err != nil {
			return fmt.Errorf("open a case: %w", err)
		}
		return caseJob(*c, jobDue).Schedule(tx)
	})
}

// Close gives a case its final state, and makes its job due. A ban or unban that
// is done also sets or cancels the user's unban timer.
func (s Cases) Close(ctx context.Context, c *models.Case, state models.CaseState, now time.Time) error {
	return s.db.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) error {
		if err := tx.Model(c).Update("state", state).Error; err != nil {
			return err
		}
		if state == models.CaseDone {
			if err := takeEffect(tx, c); err != nil {
				return err
			}
		}
		if state == models.CaseDone && (c.Kind == models.CaseBan || c.Kind == models.CaseUnban) {
			if err := unbanTimer(c.GuildID, c.UserID).scheduleOrCancel(tx, c.ExpiresAt); err != nil {
				return err
			}
		}
		return caseJob(*c, now).Schedule(tx)
	})
}

// OpenReport stores a report, if allow accepts the reporter's other reports since
// a time, which come oldest first.
func (s Cases) OpenReport(ctx context.Context, c *models.Case, since time.Time, allow func(recent []models.Case) error) error {
	return s.db.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) error {
		var recent []models.Case
		err := tx.Where("guild_id = ? AND moderator_id = ?", c.GuildID, c.ModeratorID).
			Where("kind = ? AND opened_at > ?", models.CaseReport, models.At(since)).
			Order("number").Find(&recent).Error
		if err != nil {
			return err
		}
		if err := allow(recent); err != nil {
			return err
		}
		c.ActiveUntil = untilClosed
		return c.Open(tx)
	})
}

// SaveDM stores what became of a case's DM, and its address.
func (s Cases) SaveDM(ctx context.Context, c models.Case) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		return tx.Select("notice", "dm_channel_id", "dm_message_id").Updates(&c).Error
	})
}

// SavePost stores the address of a case's post.
func (s Cases) SavePost(ctx context.Context, c models.Case) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error { return tx.Select("post_channel_id", "post_message_id").Updates(&c).Error })
}

// Pending returns a user's pending cases, oldest first.
func (s Cases) Pending(ctx context.Context, guild, user snowflake.ID) (cases []models.Case, err error) {
	err = s.about(ctx, guild, user).Where("state = ?", models.CasePending).Order("number").Find(&cases).Error
	return cases, err
}

// Next returns the first later case of some kinds that took effect on the same
// user in the same channel, or nil.
func (s Cases) Next(ctx context.Context, c models.Case, kinds ...models.CaseKind) (*models.Case, error) {
	return first[models.Case](s.about(ctx, c.GuildID, c.UserID).
		Where("number > ? AND state = ?", c.Number, models.CaseDone).
		Where("kind IN ? AND channel_id = ?", kinds, c.ChannelID).
		Order("number"))
}

// LatestDone returns a user's newest case of some kinds that took effect, or nil.
func (s Cases) LatestDone(ctx context.Context, guild, user snowflake.ID, kinds ...models.CaseKind) (*models.Case, error) {
	return first[models.Case](s.about(ctx, guild, user).Where("kind IN ? AND state = ?", kinds, models.CaseDone).Order("number DESC"))
}

// LatestByBot is LatestDone for what this bot did itself.
func (s Cases) LatestByBot(ctx context.Context, guild, user snowflake.ID, kinds ...models.CaseKind) (*models.Case, error) {
	return first[models.Case](s.about(ctx, guild, user).Where("kind IN ? AND state = ? AND source = ''", kinds, models.CaseDone).Order("number DESC"))
}

// TimedBan returns the ban of a user whose timer is running, or nil.
func (s Cases) TimedBan(ctx context.Context, guild, user snowflake.ID) (*models.Case, error) {
	if timer, err := unbanTimer(guild, user).find(s.db.Read(ctx)); timer == nil {
		return nil, err
	}
	var ban models.Case
	err := s.about(ctx, guild, user).Where("kind = ? AND state = ?", models.CaseBan, models.CaseDone).
		Where("source <> ?", caseinfo.FromDiscord).Order("active_until DESC, number DESC").Take(&ban).Error
	if err != nil {
		return nil, err
	}
	return &ban, nil
}

// TimerCase returns the case that a ban's timer opened at an earlier try, or nil.
func (s Cases) TimerCase(ctx context.Context, ban models.Case) (*models.Case, error) {
	return first[models.Case](s.about(ctx, ban.GuildID, ban.UserID).Where("moderator_id = 0 AND source = '' AND number > ?", ban.Number).Order("number"))
}

// CancelTimer records that a timed ban was lifted or replaced outside the bot.
func (s Cases) CancelTimer(ctx context.Context, ban models.Case) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := unbanTimer(ban.GuildID, ban.UserID).Cancel(tx); err != nil {
			return err
		}
		return endOutside(tx, ban)
	})
}

func (s Cases) about(ctx context.Context, guild, user snowflake.ID) *gorm.DB {
	return s.db.Read(ctx).Where("guild_id = ? AND user_id = ?", guild, user)
}

func caseJob(c models.Case, due time.Time) Job {
	return Job{GuildID: c.GuildID, Kind: JobCase, TargetID: snowflake.ID(c.Number), DueAt: models.At(due)}
}

func unbanTimer(guild, user snowflake.ID) Job {
	return Job{GuildID: guild, Kind: JobUnban, TargetID: user}
}
