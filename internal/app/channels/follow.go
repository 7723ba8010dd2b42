package channels

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// recheckAfter is how soon a channel is checked again while the cache may lag
	// behind it. As long as it has a job, the cache is not trusted about it.
	recheckAfter = time.Minute
	// retryAbsentAfter is how often a change is offered again for a member who has
	// left. The bot is not told when they come back, unless they use it.
	retryAbsentAfter = time.Hour
)

// FollowPolicy schedules a sync of each channel that may need one.
func (s *Syncer) FollowPolicy(ctx context.Context, policy *permissions.Policy) error {
	guild := s.servers.Guild(policy.Guild())
	if guild == nil {
		return nil
	}
	// Jobs come first: a sync that ends after this has left its records behind.
	pending, err := s.stored.SyncJobs(ctx, guild.ID)
	if err != nil {
		return err
	}
	records, err := s.records(ctx, guild.ID)
	if err != nil {
		return err
	}
	for _, channel := range guild.Channels {
		if len(records.Baselines[channel.ID]) > 0 && !channel.Hidden {
			s.drift.begin(guild.ID, channel.ID, overwrites.Of(channel))
		}
	}

	due := s.needingSync(guild, policy, records, guild.Channels)
	for channel, baselines := range records.Baselines {
		s.returns.track(guild.ID, channel, baselines)
		if _, exists := guild.Channel(channel); !exists {
			due = append(due, channel)
		}
	}
	// Whom a lock spares depends on members' roles, which only a sync can ask for.
	due = slices.AppendSeq(due, maps.Keys(records.Locks))
	due = slices.AppendSeq(due, maps.Keys(pending))

	failures := map[ID]int{}
	for _, channel := range due {
		failures[channel] = pending[channel].Failures
	}
	return s.schedule(ctx, guild.ID, s.gate.Now(), failures)
}

func (s *Syncer) schedule(ctx context.Context, guild ID, due time.Time, failures map[ID]int) error {
	if len(failures) == 0 {
		return nil
	}
	defer s.scheduler.Wake()
	return s.stored.ScheduleSyncs(ctx, guild, due, failures)
}

// CheckServer follows an event that may bear on any of a server's channels.
func (s *Syncer) CheckServer(ctx context.Context, guild ID) error {
	policy, err := s.policyInUse(ctx, guild)
	if policy == nil {
		return err
	}
	return s.FollowPolicy(ctx, policy)
}

// CheckRules is CheckServer for a server that has nothing stored about its channels.
// Unless its rules bear on one, it asks the database for no more than those.
func (s *Syncer) CheckRules(ctx context.Context, guild ID) error {
	policy, err := s.gate.Policy(ctx, guild)
	server := s.servers.Guild(guild)
	if err != nil || server == nil || len(s.needingSync(server, policy, overwrites.Records{}, server.Channels)) == 0 {
		return err
	}
	return s.CheckServer(ctx, guild)
}

// ForgetServer drops what is remembered of a server that has removed the bot.
func (s *Syncer) ForgetServer(guild ID) {
	s.drift.endGuild(guild)
	s.returns.forget(guild)
}

// policyInUse returns the policy of a server that is available, or nil if it has
// never had a rule and has nothing stored about its channels.
func (s *Syncer) policyInUse(ctx context.Context, guild ID) (*permissions.Policy, error) {
	inUse, err := s.stored.InUse(ctx, guild)
	if !inUse || !s.servers.Available(guild) {
		return nil, err
	}
	return s.gate.Policy(ctx, guild)
}

// CheckChannel has a channel that has changed synced, if it has drifted, or was failing
// and may be cured. The change may be the echo of the bot's own write. The sync
// reads the channel afresh, and then finds nothing to do.
func (s *Syncer) CheckChannel(ctx context.Context, guild, channel ID) error {
	pending, err := s.stored.SyncJobs(ctx, guild)
	if err != nil {
		return err
	}
	job, scheduled := pending[channel]
	if job.Failures == 0 {
		if drifted, err := s.drifted(ctx, guild, channel); !drifted {
			return err
		}
	}
	due := s.gate.Now()
	if pausedUntil := s.drift.get(channel).pausedUntil; pausedUntil.After(due) {
		if scheduled && job.DueAt <= models.At(pausedUntil) {
			return nil // that job stays until the pause is over
		}
		due = pausedUntil
	}
	return s.schedule(ctx, guild, due, map[ID]int{channel: job.Failures})
}

// drifted reports whether the cache shows a channel out of step, or changed by hand.
func (s *Syncer) drifted(ctx context.Context, guild, channel ID) (bool, error) {
	policy, err := s.policyInUse(ctx, guild)
	server := s.servers.Guild(guild)
	if policy == nil || server == nil {
		return false, err
	}
	cached, known := server.Channel(channel)
	records, err := s.records(ctx, guild, channel)
	if !known || err != nil {
		return false, err
	}
	return len(s.needingSync(server, policy, records, []guilds.Channel{cached})) > 0, nil
}

// FinishSync is the job that syncs a channel until nothing is left to send.
func (s *Syncer) FinishSync(ctx context.Context, job storage.Job) (again time.Time, err error) {
	guild, channel := job.GuildID, job.TargetID
	result, err := s.sync(ctx, guild, channel, routine)
	if err != nil {
		return time.Time{}, err
	}
	if err := s.postStuck(ctx, guild, channel, result.Obstacles); err != nil {
		return time.Time{}, err
	}
	if err := s.postPutBack(ctx, guild, channel); err != nil {
		return time.Time{}, err
	}
	if !result.InStep() {
		names := wording.Names{Guild: cmp.Or(s.servers.Guild(guild), &guilds.Guild{})}
		return time.Time{}, errors.New(names.Obstacles(result.Obstacles))
	}
	switch now, pausedUntil := s.gate.Now(), s.drift.get(channel).pausedUntil; {
	case pausedUntil.After(now):
		return pausedUntil, nil
	case result.Sent > 0, result.cacheLags:
		return now.Add(recheckAfter), nil
	case result.absent:
		return now.Add(retryAbsentAfter), nil
	}
	return time.Time{}, nil
}
