package overwrites

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// settling is how soon a channel is checked again while the cache may lag
	// behind it. As long as it has a job, the cache is not trusted about it.
	settling = time.Minute
	// awaiting is how often a change is offered again for a member who has left.
	// The bot is not told when they come back.
	awaiting = time.Hour
)

// follow schedules a sync of each channel that may need one.
func (k *Keeper) follow(ctx context.Context, policy *permissions.Policy) error {
	guild := k.s.Guilds.Guild(policy.Guild())
	if guild == nil {
		return nil
	}
	// Jobs come first: a sync that ends after this has left its records behind.
	var pending []storage.Job
	if err := k.jobs(ctx, guild.ID).Find(&pending).Error; err != nil {
		return err
	}
	stored, err := k.load(ctx, guild.ID)
	if err != nil {
		return err
	}
	for _, channel := range guild.Channels {
		if len(stored.ledgers[channel.ID]) > 0 && !channel.Hidden {
			k.watch.begin(guild.ID, channel.ID, sheetOf(channel))
		}
	}
	troubles, untidy := stored.compare(k.survey(guild, policy), guild.Channels)
	failures := map[ID]int{}
	for _, trouble := range troubles {
		failures[trouble.Channel] = 0
	}
	// Whom a lock spares depends on members' roles, which only a sync can ask for.
	for _, channel := range slices.Concat(untidy, slices.Collect(maps.Keys(stored.locks))) {
		failures[channel] = 0
	}
	for _, job := range pending {
		failures[job.TargetID] = job.Failures
	}
	return k.schedule(ctx, guild.ID, k.s.Clock.Now(), failures)
}

func (k *Keeper) jobs(ctx context.Context, guild ID) *gorm.DB {
	return k.s.DB.Read(ctx).Where("guild_id = ? AND kind = ?", guild, storage.JobOverwrites)
}

// schedule has channels synced when due. Each keeps its count of failures, so
// that one more leads to a longer wait.
func (k *Keeper) schedule(ctx context.Context, guild ID, due time.Time, failures map[ID]int) error {
	if len(failures) == 0 {
		return nil
	}
	defer k.s.Jobs.Wake()
	return k.s.DB.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		for channel, count := range failures {
			job := syncJob(guild, channel, due)
			job.Failures = count
			if err := job.Schedule(tx); err != nil {
				return err
			}
		}
		return nil
	})
}

// observe runs on a shard's read loop.
func (k *Keeper) observe(e *discordgo.Event) {
	queue := func(guild string, channel ID, task func(ctx context.Context, guild ID) error) {
		id := snowflake.From(guild)
		k.s.Queue.Add(jobs.Lane{Guild: id, Kind: "overwrite events"}, channel, func(ctx context.Context) error { return task(ctx, id) })
	}
	switch event := e.Struct.(type) {
	case *discordgo.GuildCreate:
		if event.Guild != nil {
			queue(event.ID, 0, k.catchUp)
		}
	case *discordgo.GuildDelete:
		if event.Guild != nil && !event.Unavailable {
			k.watch.endGuild(snowflake.From(event.ID))
		}
	case *discordgo.GuildRoleUpdate:
		if event.GuildRole != nil {
			queue(event.GuildID, 0, k.catchUp)
		}
	case *discordgo.GuildRoleDelete:
		queue(event.GuildID, 0, k.catchUp)
	case *discordgo.GuildMemberUpdate: // without an intent, only ever the bot
		if event.Member != nil {
			queue(event.GuildID, 0, k.catchUp)
		}
	case *discordgo.ChannelDelete:
		if event.Channel != nil {
			queue(event.GuildID, 0, k.catchUp)
		}
	case *discordgo.ChannelUpdate:
		if event.Channel != nil {
			channel := snowflake.From(event.ID)
			queue(event.GuildID, channel, func(ctx context.Context, guild ID) error { return k.review(ctx, guild, channel) })
		}
	}
}

func (k *Keeper) catchUp(ctx context.Context, guild ID) error {
	policy, err := k.served(ctx, guild)
	if policy == nil {
		return err
	}
	return k.follow(ctx, policy)
}

// served returns the policy of a server that is available, or nil if it has
// never had a rule and has nothing stored about its channels.
func (k *Keeper) served(ctx context.Context, guild ID) (*permissions.Policy, error) {
	found := k.s.DB.Read(ctx).Where(`id = ? AND (version > 0
		OR EXISTS (SELECT 1 FROM locks WHERE guild_id = id) OR EXISTS (SELECT 1 FROM baselines WHERE guild_id = id))`, guild).Find(&models.Guild{})
	if found.Error != nil || found.RowsAffected == 0 || !k.s.Guilds.Available(guild) {
		return nil, found.Error
	}
	return k.s.Policies.Policy(ctx, guild)
}

// review has a channel that has changed synced, if it has drifted, or was failing
// and may be cured. The change may be the echo of the bot's own write. The sync
// reads the channel afresh, and then finds nothing to do.
func (k *Keeper) review(ctx context.Context, guild, channel ID) error {
	var job storage.Job
	pending := k.jobs(ctx, guild).Where("target_id = ?", channel).Find(&job)
	if pending.Error != nil {
		return pending.Error
	}
	if job.Failures == 0 {
		if drifted, err := k.drifted(ctx, guild, channel); !drifted {
			return err
		}
	}
	due := k.s.Clock.Now()
	if truce := k.watch.get(channel).truce; truce.After(due) {
		if due = truce; pending.RowsAffected > 0 && job.DueAt <= models.At(due) {
			return nil // a job outlasts the truce
		}
	}
	return k.schedule(ctx, guild, due, map[ID]int{channel: job.Failures})
}

// drifted reports whether the cache shows a channel out of step.
func (k *Keeper) drifted(ctx context.Context, guild, channel ID) (bool, error) {
	policy, err := k.served(ctx, guild)
	server := k.s.Guilds.Guild(guild)
	if policy == nil || server == nil {
		return false, err
	}
	cached, known := server.Channel(channel)
	stored, err := k.load(ctx, guild, channel)
	if !known || err != nil {
		return false, err
	}
	troubles, _ := stored.compare(k.survey(server, policy), []guilds.Channel{cached})
	return len(troubles) > 0, nil
}

// finish is the job that syncs a channel until nothing is left to send.
func (k *Keeper) finish(ctx context.Context, job storage.Job) (again time.Time, err error) {
	result, err := k.sync(ctx, job.GuildID, job.TargetID, routine)
	if err == nil {
		err = k.tellStuck(ctx, job.GuildID, job.TargetID, result.Problem)
	}
	if err == nil && result.Problem == "" {
		err = k.tellPutBack(ctx, job.GuildID, job.TargetID)
	}
	switch now, truce := k.s.Clock.Now(), k.watch.get(job.TargetID).truce; {
	case err != nil:
		return time.Time{}, err
	case result.Problem != "":
		return time.Time{}, errors.New(result.Problem)
	case truce.After(now):
		return truce, nil
	case result.Sent > 0, result.cacheLags:
		return now.Add(settling), nil
	case result.absent:
		return now.Add(awaiting), nil
	}
	return time.Time{}, nil
}
