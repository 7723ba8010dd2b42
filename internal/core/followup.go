package core

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// ActionExpiry is the audit log's word for sweeping away expired rules.
const ActionExpiry permissions.Action = "expiry"

// maxAnnounced keeps a backlog from flooding a log channel. The audit log has the rest.
const maxAnnounced = 25

// followEdit is the job that every edit schedules. It sweeps away what has
// expired, lets the hooks and the log channel catch up, and comes back at the
// next expiry.
func (s *Services) followEdit(ctx context.Context, job models.Job) (again time.Time, err error) {
	s.Policies.Forget(job.GuildID) // the job may have overtaken another process's notice
	policy, err := s.Policies.Policy(ctx, job.GuildID)
	if err != nil {
		return time.Time{}, err
	}
	now := s.Clock.Now()
	if again = nextExpiry(policy); !again.IsZero() && !again.After(now) {
		// The sweep is an edit, so it schedules this job anew.
		return now, s.Tidy(ctx, job.GuildID, 0, ActionExpiry, func(rule permissions.Rule) bool {
			return !rule.Expiry().IsZero() && !rule.Expiry().After(now)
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
	if guild := s.Guilds.Guild(row.ID); guild != nil && LogChannel(policy) != 0 {
		entries, _, err := s.Policies.Audit(ctx, permissions.AuditQuery{Guild: row.ID, Limit: min(int(row.Version-row.Announced), maxAnnounced)})
		if err != nil {
			return err
		}
		names := s.LogNames(guild, policy)
		for _, entry := range slices.Backward(entries) {
			hasCase := !entry.Undoable() && entry.By != 0 // a suspension, which is posted as its case
			if entry.Number > policy.Version() || hasCase {
				continue
			}
			lines := append([]string{names.Entry(entry)}, phrase.Bullets(names.Changes(entry.Changes))...)
			s.Post(ctx, policy, &discordgo.MessageEmbed{Title: "Rules changed", Description: phrase.Lines(lines, 2000)})
		}
	}
	return s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Model(&row).Update("announced", policy.Version()).Error })
}
