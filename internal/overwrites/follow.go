package overwrites

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/tables"
	"github.com/rankgate/rankgate/internal/work"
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
	var pending []tables.Job
	if err := k.jobs(ctx, guild.ID).Find(&pending).Error; err != nil {
		return err
	}
	stored, err := k.load(ctx, guild.ID)
	if err != nil {
		return err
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
	return k.schedule(ctx, guild.ID, failures)
}

func (k *Keeper) jobs(ctx context.Context, guild ID) *gorm.DB {
	return k.s.DB.Read(ctx).Where("guild_id = ? AND kind = ?", guild, tables.JobOverwrites)
}

// schedule has channels synced at once. Each keeps its count of failures, so
// that one more leads to a longer wait.
func (k *Keeper) schedule(ctx context.Context, guild ID, failures map[ID]int) error {
	if len(failures) == 0 {
		return nil
	}
	defer k.s.Jobs.Wake()
	return k.s.DB.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		for channel, count := range failures {
			job := syncJob(guild, channel, k.s.Clock.Now())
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
		k.s.Queue.Add(work.Lane{Guild: id, Kind: "overwrite events"}, channel, func(ctx context.Context) error { return task(ctx, id) })
	}
	switch event := e.Struct.(type) {
	case *discordgo.GuildCreate:
		if event.Guild != nil {
			queue(event.ID, 0, k.catchUp)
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
			queue(event.GuildID, channel, func(ctx context.Context, guild ID) error { return k.retry(ctx, guild, channel) })
		}
	}
}

func (k *Keeper) catchUp(ctx context.Context, guild ID) error {
	found := k.s.DB.Read(ctx).Where("id = ?", guild).Find(&models.Guild{})
	if found.Error != nil || found.RowsAffected == 0 || !k.s.Guilds.Available(guild) {
		return found.Error
	}
	policy, err := k.s.Policies.Policy(ctx, guild)
	if err != nil {
		return err
	}
	return k.follow(ctx, policy)
}

// retry cuts short the wait of a failing channel that has changed, as an admin
// may have cured it. Any other channel is left as the admin made it.
func (k *Keeper) retry(ctx context.Context, guild, channel ID) error {
	var job tables.Job
	found := k.jobs(ctx, guild).Where("target_id = ? AND failures > 0", channel).Find(&job)
	if found.Error != nil || found.RowsAffected == 0 {
		return found.Error
	}
	return k.schedule(ctx, guild, map[ID]int{channel: job.Failures})
}

// finish is the job that syncs a channel until nothing is left to send.
func (k *Keeper) finish(ctx context.Context, job tables.Job) (again time.Time, err error) {
	result, err := k.sync(ctx, job.GuildID, job.TargetID, routine)
	if err == nil {
		err = k.tell(ctx, job.GuildID, job.TargetID, result.Problem)
	}
	switch {
	case err != nil:
		return time.Time{}, err
	case result.Problem != "":
		return time.Time{}, errors.New(result.Problem)
	case result.Sent > 0, result.cacheLags:
		return k.s.Clock.Now().Add(settling), nil
	case result.absent:
		return k.s.Clock.Now().Add(awaiting), nil
	}
	return time.Time{}, nil
}

// tell posts a channel's problem, unless it has had one ever since the last post.
func (k *Keeper) tell(ctx context.Context, guild, channel ID, problem string) error {
	policy, err := k.s.Policies.Policy(ctx, guild)
	if err != nil {
		return err
	}
	row, isNew := tables.StuckChannel{GuildID: guild, ChannelID: channel}, false
	err = k.s.DB.Write(ctx, func(tx *gorm.DB) error {
		if problem == "" {
			return tx.Delete(&row).Error
		}
		created := tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&row)
		isNew = created.RowsAffected > 0
		return created.Error
	})
	if err == nil && isNew {
		k.post(ctx, policy, channel, "A channel is out of step",
			"The permissions in %s are not what its rule, lock and suspensions need.", problem, "The bot keeps trying.")
	}
	return err
}

// post tells the log channel of a channel, which format names.
func (k *Keeper) post(ctx context.Context, policy *permissions.Policy, channel ID, title, format string, more ...string) {
	if guild := k.s.Guilds.Guild(policy.Guild()); guild != nil {
		lines := append([]string{fmt.Sprintf(format, k.s.LogNames(guild, policy).Channel(channel))}, more...)
		_, _ = k.s.Post(ctx, policy, &discordgo.MessageEmbed{Title: title, Description: strings.Join(lines, "\n")})
	}
}
