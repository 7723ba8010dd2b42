// Package overwrites keeps channels' permission overwrites in step with three
// layers: a suspension beats a lock, which beats the channel's rule.
//
// The overwrites that a channel needs are a pure function of its original ones
// and those layers. A bit's original value is stored before it is first changed,
// and put back once no layer needs it. Nothing else goes into them, so the same
// computation starts a change, finishes an interrupted one, and repairs drift.
package overwrites

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Needs is what the bot must hold. Discord lets it allow or deny only what it
// has itself.
const Needs = guilds.ManageRoles | reading | writing

// routine is the reason in Discord's audit log, where no command gives a better one.
const routine = "Keeping the channel's rule, lock and suspensions in force"

// ID names a server, channel, role or member.
type ID = permissions.ID

// Keeper is the only writer of overwrites. It is safe for concurrent use.
type Keeper struct {
	s     *core.Services
	turns keylock.Mutex[ID] // by channel
	watch watch
}

// Report says how far a Sync got.
type Report struct {
	Sent, Left int // changes that Discord took, and that it has yet to
	// Problem says in Markdown what is in the way and how to cure it, without
	// naming the channel. It is empty when the channel is in step.
	Problem string
}

// New returns a bot's keeper, and has it follow edits, events and the clock.
// Call it once, before the bot runs.
func New(s *core.Services) *Keeper {
	k := &Keeper{s: s, watch: watch{channels: map[ID]watched{}}}
	s.OnPolicy = append(s.OnPolicy, k.follow)
	s.OnEvent = append(s.OnEvent, k.observe)
	s.Jobs.Handle(storage.JobOverwrites, k.finish)
	s.Jobs.Handle(storage.JobUnlock, k.expire)
	return k
}

// Sync brings a channel in step now. What it cannot finish is reported, and
// tried again in the background. An error is the bot's own failure.
func (k *Keeper) Sync(ctx context.Context, guild, channel ID) (Report, error) {
	outcome, err := k.change(ctx, guild, channel, routine, func(*gorm.DB) error { return nil })
	return outcome.Report, err
}

// change runs edit, and then syncs. A job is stored with the edit, so the sync
// is finished even if the process dies.
func (k *Keeper) change(ctx context.Context, guild, channel ID, reason string, edit func(tx *gorm.DB) error) (outcome, error) {
	err := k.s.DB.WriteGuild(ctx, guild, func(tx *gorm.DB) error {
		if err := edit(tx); err != nil {
			return err
		}
		return syncJob(guild, channel, k.s.Clock.Now().Add(settling)).Schedule(tx)
	})
	if err != nil {
		return outcome{}, err
	}
	result, err := k.sync(ctx, guild, channel, reason)
	if err == nil && result.Problem != "" {
		err = k.s.DB.Write(ctx, syncJob(guild, channel, k.s.Clock.Now()).Schedule)
	}
	return result, err
}

func syncJob(guild, channel ID, due time.Time) storage.Job {
	return storage.Job{GuildID: guild, Kind: storage.JobOverwrites, TargetID: channel, DueAt: models.At(due)}
}

// records is what is stored about channels.
type records struct {
	ledgers map[ID]ledger
	locks   map[ID]*storage.Lock
}

// load reads the records of some of a server's channels, or of all.
func (k *Keeper) load(ctx context.Context, guild ID, channels ...ID) (records, error) {
	query := k.s.DB.Read(ctx).Where("guild_id = ?", guild)
	if len(channels) > 0 {
		query = query.Where("channel_id IN ?", channels)
	}
	query = query.Session(&gorm.Session{})
	var baselines []storage.Baseline
	if err := query.Find(&baselines).Error; err != nil {
		return records{}, fmt.Errorf("read the baselines of overwrites: %w", err)
	}
	var locks []*storage.Lock
	if err := query.Find(&locks).Error; err != nil {
		return records{}, fmt.Errorf("read the locks: %w", err)
	}
	r := records{map[ID]ledger{}, map[ID]*storage.Lock{}}
	for _, row := range baselines {
		if r.ledgers[row.ChannelID] == nil {
			r.ledgers[row.ChannelID] = ledger{}
		}
		r.ledgers[row.ChannelID][row.SubjectID] = row
	}
	for _, lock := range locks {
		r.locks[lock.ChannelID] = lock
	}
	return r, nil
}

// compare goes by the cache. Of some channels it returns those that are out of
// step, and the others whose records are out of date.
func (r records) compare(v *survey, channels []guilds.Channel) (troubles []Trouble, untidy []ID) {
	for _, channel := range channels {
		layers, stored := v.layers(channel, r.locks[channel.ID]), r.ledgers[channel.ID]
		if layers.empty() && len(stored) == 0 {
			continue
		}
		live := sheetOf(channel)
		p := layers.plan(live, stored)
		switch {
		case channel.Hidden, slices.ContainsFunc(p.steps, func(s step) bool { return !stored[s.ID].Absent }):
			troubles = append(troubles, Trouble{channel.ID, foresee(v.guild, v.bot, channel, p.steps)})
		case !maps.Equal(stored, p.ledger.releasing(live, p.original, nil)):
			untidy = append(untidy, channel.ID)
		}
	}
	for id := range r.ledgers {
		if _, exists := v.guild.Channel(id); !exists {
			untidy = append(untidy, id)
		}
	}
	return troubles, untidy
}
