// Package channels holds the use cases that act on a channel, and keeps channels'
// permission overwrites what their rules, locks and suspensions need.
package channels

import (
	"context"
	"maps"
	"time"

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
	returns returnTracker
}

// NewSyncer returns the bot's one Syncer.
func NewSyncer(
	gate *app.Gate, stored storage.Channels, servers *guilds.Cache, discord *rest.Client, log *stafflog.Log, scheduler *jobs.Scheduler,
) *Syncer {
	return &Syncer{
		gate: gate, stored: stored, servers: servers, discord: discord, log: log, scheduler: scheduler,
		drift:   driftTracker{channels: map[ID]drift{}, byGuild: map[ID]map[ID]bool{}},
		returns: returnTracker{guilds: map[ID]map[ID]*awaitedMember{}},
	}
}

// Report says how far a sync got.
type Report struct {
	Sent      int                   // the requests that Discord took
	Left      int                   // the overwrites that are not yet as they should be
	Obstacles []overwrites.Obstacle // none when the channel is in step
	After     overwrites.Set        // the channel's overwrites, or nil if it could not be read

	onlyReadingLeft bool
}

// WritingInStep reports whether all that is left, if anything, is a matter of reading.
func (r Report) WritingInStep() bool { return r.InStep() || r.onlyReadingLeft }

// InStep reports whether the channel is as its layers need.
func (r Report) InStep() bool { return len(r.Obstacles) == 0 }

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
	if err == nil && !result.InStep() {
		err = s.stored.ScheduleSyncs(ctx, guild, s.gate.Now(), map[ID]int{channel: 0})
	}
	return result.Report, err
}

func (s *Syncer) planner(guild *guilds.Guild, policy *permissions.Policy) *overwrites.Planner {
	return overwrites.NewPlanner(guild, policy, s.gate.Now(), s.gate.Standing)
}

// needingSync goes by the cache. It returns those of some channels that are out of
// step, or whose baselines are out of date.
func (s *Syncer) needingSync(guild *guilds.Guild, policy *permissions.Policy, records overwrites.Records, channels []guilds.Channel) (ids []ID) {
	planner := s.planner(guild, policy)
	for _, channel := range channels {
		stored := records.Of(channel)
		if len(stored.Baselines) == 0 && planner.Layers(channel, stored.Lock).Empty() {
			continue
		}
		r := planner.Resolve(stored)
		if r.OutOfStep() || !sameBaselines(stored.Baselines, r.Recorded(r.Live, func(ID) bool { return false })) {
			ids = append(ids, channel.ID)
		}
	}
	return ids
}

func sameBaselines(stored, next overwrites.Baselines) bool {
	return maps.EqualFunc(stored, next, func(a, b storage.Baseline) bool {
		b.GuildID, b.ChannelID = a.GuildID, a.ChannelID
		return a == b
	})
}
