package rules

import (
	"context"
	"errors"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// maxAnnounced keeps a backlog from flooding a log channel. The audit log has the rest.
const maxAnnounced = 25

// FollowUp does what must happen after each edit and each expiry.
type FollowUp struct {
	policies app.Policies
	servers  storage.Servers
	channels *channels.Syncer
	log      *stafflog.Log
	clock    permissions.Clock
}

// NewFollowUp returns the handler of the job that every edit schedules.
func NewFollowUp(policies app.Policies, servers storage.Servers, channels *channels.Syncer, log *stafflog.Log, clock permissions.Clock) *FollowUp {
	return &FollowUp{policies, servers, channels, log, clock}
}

// Run sweeps away what has expired, lets the overwrites and the log channel catch
// up, and comes back at the next expiry.
func (f *FollowUp) Run(ctx context.Context, job storage.Job) (again time.Time, err error) {
	f.policies.Recheck(job.GuildID) // the job may have overtaken another process's notice
	policy, err := f.policies.Policy(ctx, job.GuildID)
	if err != nil {
		return time.Time{}, err
	}
	now, again := f.clock.Now(), nextExpiry(policy)
	if !again.IsZero() && !again.After(now) {
		// The sweep is an edit, so it schedules this job anew.
		expired := func(rule permissions.Rule) bool { return !permissions.Holds(rule, now) }
		return now, f.policies.Tidy(ctx, job.GuildID, 0, app.ActionExpiry, expired)
	}
	return again, errors.Join(f.channels.FollowPolicy(ctx, policy), f.announce(ctx, policy))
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
func (f *FollowUp) announce(ctx context.Context, policy *permissions.Policy) error {
	guild, newest := policy.Guild(), policy.Version()
	row, err := f.servers.Get(ctx, guild)
	if err != nil || row.Announced >= newest {
		return err
	}
	if analysis.LogChannel(policy) == 0 {
		return f.servers.SetAnnounced(ctx, guild, newest)
	}
	// Entries are read by number, since edits may be adding newer ones meanwhile.
	for number := max(row.Announced, newest-maxAnnounced) + 1; number <= newest; number++ {
		if err := f.announceEntry(ctx, guild, number); err != nil {
			return err
		}
		if err := f.servers.SetAnnounced(ctx, guild, number); err != nil {
			return err
		}
	}
	return nil
}

func (f *FollowUp) announceEntry(ctx context.Context, guild permissions.ID, number int64) error {
	entries, _, err := f.policies.Audit(ctx, permissions.AuditQuery{Guild: guild, Number: number})
	if len(entries) == 0 {
		return err
	}
	entry := entries[0]
	if _, ok := entry.Changes[0].Rule().(permissions.Suspension); ok && entry.By != 0 {
		return nil // it is posted as its case
	}
	_, err = f.log.Send(ctx, guild, func(names wording.Names) wording.Embed {
		lines := append([]string{names.Entry(entry)}, phrase.Bullets(names.Changes(entry.Changes))...)
		return wording.Embed{Title: "Rules changed", Lines: []string{phrase.Lines(lines, 2000)}}
	})
	return err
}
