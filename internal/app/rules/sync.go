package rules

import (
	"context"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/permissions"
)

// fewCalls is how many members or channels a result waits on Discord for.
const fewCalls = 3

// SyncReport says how far Discord has followed an edit.
type SyncReport struct {
	Synced []ChannelSync
	// Later says that other channels are left to the edit's job.
	Later bool
	// Stuck lists where Discord will not follow a change of ranks, so that nobody
	// takes a demotion to have closed a secret channel when it has not.
	Stuck []permissions.ID
}

// ChannelSync is how the sync of one channel went.
type ChannelSync struct {
	Channel permissions.ID
	channels.Report
}

// sync brings Discord in step with the channel rules that changed. The edit's job
// does the same, should this fail, they be many, or another process run the bot.
func (e *Editor) sync(ctx context.Context, actor app.Actor, o permissions.Outcome) (report SyncReport) {
	if e.servers.Guild(actor.Server.ID) == nil {
		return report
	}
	var edited []permissions.ID
	ranksChanged := false
	for _, change := range o.Changes {
		switch rule := change.Rule().(type) {
		case permissions.Assignment:
			ranksChanged = true
		case permissions.ChannelRule, permissions.Participant:
			if id := rule.Key().Scope; !slices.Contains(edited, id) {
				edited = append(edited, id)
			}
		}
	}
	if report.Later = len(edited) > fewCalls; !report.Later {
		report = e.syncChannels(ctx, actor, edited...)
	}
	if ranksChanged {
		outOfStep, _ := e.channels.OutOfStep(ctx, actor.Server, o.After) // the edit is saved, and its job reports too
		for _, found := range outOfStep {
			if found.Obstacle != nil {
				report.Stuck = append(report.Stuck, found.Channel)
			}
		}
	}
	return report
}

func (e *Editor) syncChannels(ctx context.Context, actor app.Actor, ids ...permissions.ID) (report SyncReport) {
	for _, id := range ids {
		synced, err := e.channels.Sync(ctx, actor.Server.ID, id)
		if err != nil {
			e.logger.Warn("cannot update a channel's permissions", "guild", actor.Server.ID, "channel", id, "error", err)
			report.Later = true
			continue
		}
		report.Synced = append(report.Synced, ChannelSync{id, synced})
	}
	return report
}

// Repair sets the overwrites that a channel's layers already call for.
func (e *Editor) Repair(ctx context.Context, actor app.Actor, channel permissions.ID) (SyncReport, error) {
	if err := e.gate.Require(actor, analysis.ConfigChannels); err != nil {
		return SyncReport{}, err
	}
	rule, _ := analysis.ChannelRule(actor.Policy, channel)
	manages := app.NewServer(actor.Server, e.discord).Manages(actor.Member, channel)
	if !actor.Bypasses() && (!manages || actor.Rank() < rule.Write) {
		return SyncReport{}, app.Refuse(permissions.CodeAuthority, "You can repair only a channel whose rule you could set: "+
			"Discord must let you read, write and manage permissions there, and its ranks must not exceed your own.")
	}
	return e.syncChannels(ctx, actor, channel), nil
}
