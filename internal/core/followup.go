package core

import (
	"context"
	"errors"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// The audit log's words for the bot's own tidying. What it removes cannot come back.
const (
	ActionExpiry  permissions.Action = "expiry"
	ActionDeleted permissions.Action = "deleted in Discord"
)

// maxAnnounced keeps a backlog from flooding a log channel. The audit log has the rest.
const maxAnnounced = 25

// followEdit is the job that every edit schedules. It sweeps away what has
// expired, lets the hooks and the log channel catch up, and comes back at the
// next expiry.
func (s *Services) followEdit(ctx context.Context, job storage.Job) (again time.Time, err error) {
	s.Policies.Forget(job.GuildID) // the job may have overtaken another process's notice
	policy, err := s.Policies.Policy(ctx, job.GuildID)
	if err != nil {
		return time.Time{}, err
	}
	now := s.Clock.Now()
	if again = nextExpiry(policy); !again.IsZero() && !again.After(now) {
		// The sweep is an edit, so it schedules this job anew.
		return now, s.Tidy(ctx, job.GuildID, 0, ActionExpiry, func(rule permissions.Rule) bool {
			return !permissions.Holds(rule, now)
		})
	}
	for _, hook := range s.OnPolicy {
		err = errors.Join(err, hook(ctx, policy))
	}
	return again, errors.Join(err, s.announce(ctx, policy))
}

func nextExpiry(policy *permissions.Policy) (next time.Time) {
	for _, rule := range permissions.Rules[permissions.Rule](policy) {
		if ends := rule.Expiry(); !ends.IsZero() && (next.IsZero() || ends.Before(next)) {
			next = ends
		}
	}
	return next
}

// announce posts the audit entries that the log channel has not been offered yet.
func (s *Services) announce(ctx context.Context, policy *permissions.Policy) error {
	row := models.Guild{ID: policy.Guild()}
	if err := s.DB.Read(ctx).Take(&row).Error; err != nil || row.Announced >= policy.Version() {
		return err
	}
	advance := func(number int64) error {
		return s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Model(&row).Update("announced", number).Error })
	}
	guild := s.Guilds.Guild(row.ID)
	if guild == nil || LogChannel(policy) == 0 {
		return advance(policy.Version())
	}
	// Entries are read by number, since edits may be adding newer ones meanwhile.
	for number := max(row.Announced, policy.Version()-maxAnnounced) + 1; number <= policy.Version(); number++ {
		entries, _, err := s.Policies.Audit(ctx, permissions.AuditQuery{Guild: row.ID, Number: number})
		if len(entries) > 0 {
			err = s.announceEntry(ctx, s.LogNames(guild, policy), entries[0])
		}
		if err != nil {
			return err
		}
		if err := advance(number); err != nil {
			return err
		}
	}
	return nil
}

func (s *Services) announceEntry(ctx context.Context, names wording.Names, entry permissions.Entry) error {
	if _, ok := entry.Changes[0].Rule().(permissions.Suspension); ok && entry.By != 0 {
		return nil // it is posted as its case
	}
	lines := append([]string{names.Entry(entry)}, phrase.Bullets(names.Changes(entry.Changes))...)
	_, err := s.Post(ctx, names.Policy, &discordgo.MessageEmbed{Title: "Rules changed", Description: phrase.Lines(lines, 2000)})
	return err
}
