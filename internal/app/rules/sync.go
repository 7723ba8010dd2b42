package rules

import (
	"context"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/permissions"
)

// SyncReport says how far Discord has followed an edit.
type SyncReport struct {
	InStep  []permissions.ID
	Blocked []analysis.OutOfStep
	// Later says that other channels are left to the edit's job.
	Later bool
}

// sync brings Discord in step with a saved edit, and puts what really happened there
// in place of what the review foresaw. The edit's job does the same, should this fail,
// the channels be many, or another process run the bot.
func (e *Editor) sync(ctx context.Context, r *review) {
	ids := slices.Clone(r.affected)
	if channel, ok := editedChannel(r.Changes); ok && !slices.Contains(ids, channel) {
		ids = append(ids, channel)
	}
	if len(ids) == 0 || !e.servers.Has(r.actor.Server.ID) {
		return
	}
	if len(ids) > channels.MaxAwaited {
		r.Discord = SyncReport{Later: true}
		return
	}

	synced := map[permissions.ID]analysis.Synced{}
	for _, id := range ids {
		// The edit's job may have come first, so the sync's own first reading is too late.
		found, _ := r.analyzer.Server.Channel(id)
		if report, ok := e.syncChannel(ctx, r.actor, id, &r.Discord); ok {
			if report.After == nil { // it could not be read
				report.After = overwrites.Of(found)
			}
			synced[id] = analysis.Synced{Found: overwrites.Of(found), Left: report.After}
		}
	}
	r.Effect.Channels = r.analyzer.ChannelEffect(r.Before, r.After, synced)
}

// syncChannel syncs one channel, and adds to a report how that went.
func (e *Editor) syncChannel(ctx context.Context, actor app.Actor, id permissions.ID, report *SyncReport) (channels.Report, bool) {
	synced, err := e.channels.Sync(ctx, actor.Server.ID, id)
	switch {
	case err != nil:
		e.logger.Warn("cannot update a channel's permissions", "guild", actor.Server.ID, "channel", id, "error", err)
		report.Later = true
	case len(synced.Obstacles) > 0:
		report.Blocked = append(report.Blocked, analysis.OutOfStep{Channel: id, Obstacles: synced.Obstacles})
	default:
		report.InStep = append(report.InStep, id)
	}
	return synced, err == nil
}

// Repair sets the overwrites that a channel's layers already call for.
func (e *Editor) Repair(ctx context.Context, actor app.Actor, channel permissions.ID) (report SyncReport, err error) {
	if err := e.gate.Require(actor, analysis.ConfigChannels); err != nil {
		return report, err
	}
	rule, _ := analysis.ChannelRule(actor.Policy, channel)
	manages := app.NewServer(actor.Server, e.discord).Manages(actor.Member, channel)
	if !actor.Bypasses() && (!manages || actor.Rank() < rule.Write) {
		return report, app.Refuse(permissions.CodeAuthority, "You can repair only a channel whose rule you could set: "+
			"Discord must let you read, write and manage permissions there, and its ranks must not exceed your own.")
	}
	if err := e.gate.RequireIn(actor, analysis.ConfigChannels, channel); err != nil {
		return report, err
	}
	e.syncChannel(ctx, actor, channel, &report)
	return report, nil
}
