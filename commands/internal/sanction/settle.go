package sanction

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// settleAfter gives a request whose answer was lost the time to land.
const settleAfter = 15 * time.Second

func caseJob(c models.Case, due time.Time) storage.Job {
	return storage.Job{GuildID: c.GuildID, Kind: storage.JobCase, TargetID: permissions.ID(c.Number), DueAt: models.At(due)}
}

// conclude closes a case, with all that its action entails, and leaves the rest
// to its job. It is safe to repeat after an error.
func (d *Desk) conclude(ctx context.Context, c *models.Case, state models.CaseState) error {
	done := state == models.CaseDone
	if done && (c.Kind == models.CaseKick || c.Kind == models.CaseBan) {
		action := permissions.Action(fmt.Sprint("privileges removed by case ", c.Number))
		if err := d.s.Tidy(ctx, c.GuildID, c.ModeratorID, action, privilegeOf(c.UserID)); err != nil {
			return fmt.Errorf("remove the member's privileges: %w", err)
		}
	}
	defer d.s.Jobs.Wake()
	return d.s.DB.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) error {
		if err := tx.Model(c).Update("state", state).Error; err != nil {
			return err
		}
		if done && aboutBan(*c) {
			if err := resetTimer(tx, *c); err != nil {
				return err
			}
		}
		return caseJob(*c, d.s.Clock.Now()).Schedule(tx)
	})
}

// privilegeOf matches what a member loses on being removed. Denies and suspensions stay.
func privilegeOf(user permissions.ID) func(permissions.Rule) bool {
	return func(rule permissions.Rule) bool {
		if rule.Key().Subject != permissions.MemberSubject(user) {
			return false
		}
		switch r := rule.(type) {
		case permissions.Assignment, permissions.Participant:
			return true
		case permissions.Override:
			return r.Effect == permissions.Allow
		}
		return false
	}
}

// followCase is a case's job. It settles a case that is still pending, and runs
// again once that is closed: to post it, or to take back the DM of a failure.
// If Discord is in trouble it fails, and so is tried again.
func (d *Desk) followCase(ctx context.Context, job storage.Job) (time.Time, error) {
	c := models.Case{GuildID: job.GuildID, Number: int64(job.TargetID)}
	if err := d.s.DB.Read(ctx).Take(&c).Error; err != nil {
		return time.Time{}, err
	}
	if c.State == models.CaseDone {
		return time.Time{}, d.post(ctx, c.GuildID, described(c))
	}
	release, err := d.turns.Lock(ctx, about(c))
	if err != nil {
		return time.Time{}, err
	}
	defer release()
	switch err := d.s.DB.Read(ctx).Take(&c).Error; { // its command may have finished meanwhile
	case err != nil:
		return time.Time{}, err
	case c.State == models.CasePending:
		return time.Time{}, d.settle(ctx, c)
	case c.State == models.CaseFailed:
		if err := d.unsend(ctx, c); !rest.Refused(err) {
			return time.Time{}, err
		}
	}
	return time.Time{}, nil
}

// settleAll settles a person's pending cases, before a new action covers their
// traces. Bans are left out unless asked for, since only a bot that may ban can see them.
func (d *Desk) settleAll(ctx context.Context, p person, bans bool) error {
	var pending []models.Case
	if err := d.cases(ctx, p).Where("state = ?", models.CasePending).Order("number").Find(&pending).Error; err != nil {
		return err
	}
	if !bans {
		pending = slices.DeleteFunc(pending, aboutBan)
	}
	for _, c := range pending {
		if err := d.settle(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

// settle closes a pending case by what can be seen now. It never repeats the
// action, which a moderator may have thought better of.
func (d *Desk) settle(ctx context.Context, c models.Case) error {
	happened, err := d.happened(ctx, c)
	switch {
	case err != nil:
		return err
	case happened:
		return d.conclude(ctx, &c, models.CaseDone)
	}
	if err := d.conclude(ctx, &c, models.CaseFailed); err != nil || c.ModeratorID == 0 {
		return err
	}
	// No reply has told the moderator of this.
	d.announce(ctx, c.GuildID, permissions.ID(c.Number), described(c))
	return nil
}

// happened reports whether a case's action has taken effect.
func (d *Desk) happened(ctx context.Context, c models.Case) (bool, error) {
	switch c.Kind {
	case models.CaseWarn:
		return true, nil // the case is the warning
	case models.CaseSuspend, models.CaseUnsuspend:
		return d.written(ctx, c)
	case models.CaseBan, models.CaseUnban:
		reason, banned, err := d.s.REST.Banned(ctx, c.GuildID, c.UserID)
		if c.Kind == models.CaseUnban {
			return !banned && err == nil, unasked(err)
		}
		return banned && owns(c, reason), unasked(err)
	}
	member, err := d.s.REST.Member(ctx, c.GuildID, c.UserID)
	switch {
	case rest.HasCode(err, discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser):
		return c.Kind == models.CaseKick, nil
	case err != nil:
		return false, unasked(err)
	case c.Kind == models.CaseKick:
		return models.At(member.Joined) > c.OpenedAt, nil // and has come back
	case c.Kind == models.CaseTimeout:
		return models.At(member.TimedOutUntil) == c.ExpiresAt, nil
	}
	return models.At(member.TimedOutUntil) <= c.OpenedAt, nil
}

func (d *Desk) cases(ctx context.Context, p person) *gorm.DB {
	return d.s.DB.Read(ctx).Where("guild_id = ? AND user_id = ?", p.guild, p.user)
}
