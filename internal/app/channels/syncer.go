// Package channels holds the use cases that act on a channel, and keeps channels'
// permission overwrites what their rules, locks and suspensions need.
package channels

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// routine is the reason in Discord's audit log, where no command gives a better one.
const routine = "Keeping the channel's rule, lock and suspensions in force"

// ID names a server, channel, role or member.
type ID = permissions.ID

// Syncer is the only writer of overwrites. It is safe for concurrent use.
type Syncer struct {
	gate      *app.Gate
	stored    storage.Channels
	servers   *guilds.Cache
	discord   *rest.Client
	log       *stafflog.Log
	scheduler *jobs.Scheduler

	syncing keylock.Mutex[ID] // by channel
	drift   driftTracker
}

// NewSyncer returns the bot's one Syncer.
func NewSyncer(
	gate *app.Gate, stored storage.Channels, servers *guilds.Cache, discord *rest.Client, log *stafflog.Log, scheduler *jobs.Scheduler,
) *Syncer {
	return &Syncer{
		gate: gate, stored: stored, servers: servers, discord: discord, log: log, scheduler: scheduler,
		drift: driftTracker{channels: map[ID]drift{}},
	}
}

// Report says how far a sync got.
type Report struct {
	Sent, Left int                  // changes that Discord took, and that it has yet to
	Obstacle   *overwrites.Obstacle // nil when the channel is in step
}

// Sync brings a channel in step now. What it cannot finish is reported, and
// tried again in the background. An error is the bot's own failure.
func (s *Syncer) Sync(ctx context.Context, guild, channel ID) (Report, error) {
	if err := s.stored.ScheduleSyncs(ctx, guild, s.recheckTime(), map[ID]int{channel: 0}); err != nil {
		return Report{}, err
	}
	return s.syncScheduled(ctx, guild, channel, routine)
}

// recheckTime is when the job of a sync that starts now is due.
func (s *Syncer) recheckTime() time.Time { return s.gate.Now().Add(recheckAfter) }

// syncScheduled is Sync for a channel whose job is stored already, so that the sync is
// finished even if the process dies.
func (s *Syncer) syncScheduled(ctx context.Context, guild, channel ID, reason string) (Report, error) {
	result, err := s.sync(ctx, guild, channel, reason)
	if err == nil && result.Obstacle != nil {
		err = s.stored.ScheduleSyncs(ctx, guild, s.gate.Now(), map[ID]int{channel: 0})
	}
	return result.Report, err
}

func (s *Syncer) planner(guild *guilds.Guild, policy *permissions.Policy) *overwrites.Planner {
	return overwrites.NewPlanner(guild, policy, s.gate.Now(), s.gate.Standing)
}

// OutOfStep lists the channels whose cached overwrites differ from what their
// layers need, and those with layers that Discord hides from the bot. It asks
// Discord nothing.
func (s *Syncer) OutOfStep(ctx context.Context, guild *guilds.Guild, policy *permissions.Policy) ([]analysis.OutOfStep, error) {
	records, err := s.stored.Records(ctx, guild.ID)
	if err != nil {
		return nil, err
	}
	outOfStep, _ := s.compare(guild, policy, records, guild.Channels)
	return outOfStep, nil
}

// compare goes by the cache. Of some channels it returns those that are out of
// step, and the others whose records are out of date.
func (s *Syncer) compare(
	guild *guilds.Guild, policy *permissions.Policy, records storage.ChannelRecords, channels []guilds.Channel,
) (outOfStep []analysis.OutOfStep, outdated []ID) {
	planner := s.planner(guild, policy)
	for _, channel := range channels {
		layers := planner.Layers(channel, records.Locks[channel.ID])
		stored := overwrites.Baselines(records.Baselines[channel.ID])
		if layers.Empty() && len(stored) == 0 {
			continue
		}
		live := overwrites.Of(channel)
		plan := layers.Plan(live, stored)
		possible := func(step overwrites.Step) bool { return !stored[step.ID].Absent }
		switch {
		case channel.Hidden, slices.ContainsFunc(plan.Steps, possible):
			outOfStep = append(outOfStep, analysis.OutOfStep{Channel: channel.ID, Obstacle: overwrites.Foresee(guild, channel, plan.Steps)})
		case !maps.Equal(stored, plan.Baselines.Releasing(live, plan.Original, nil)):
			outdated = append(outdated, channel.ID)
		}
	}
	for id := range records.Baselines {
		if _, exists := guild.Channel(id); !exists {
			outdated = append(outdated, id)
		}
	}
	return outOfStep, outdated
}
