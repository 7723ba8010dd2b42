package overwrites

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// maxSingledOut bounds the members whose roles a lock asks Discord for.
const maxSingledOut = 100

var (
	// ErrNotLocked is what Unlock returns for a channel that has no lock.
	ErrNotLocked = errors.New("the channel is not locked")
	// ErrShortens is what Lock returns rather than shorten a lock without leave.
	ErrShortens = errors.New("the running lock would end sooner")
)

// Locking asks for a lock.
type Locking struct {
	Guild, Channel, Locker ID
	Ends                   time.Time // zero for a lock that lasts until it is lifted
	Reason                 string    // for Discord's audit log
	MayShorten             bool      // a running lock may be made to end sooner
}

// Locked is the outcome of a Locking.
type Locked struct {
	Report
	Already bool // the channel was locked, so only the end has changed
}

// Lock stores a lock and syncs. A running lock keeps its locker.
func (k *Keeper) Lock(ctx context.Context, l Locking) (Locked, error) {
	var already bool
	result, err := k.change(ctx, l.Guild, l.Channel, l.Reason, func(tx *gorm.DB) error {
		var old storage.Lock
		found := inChannel(tx, l.Guild, l.Channel).Find(&old)
		if found.Error != nil {
			return found.Error
		}
		lock := storage.Lock{GuildID: l.Guild, ChannelID: l.Channel, LockerID: l.Locker, EndsAt: models.At(l.Ends), Roles: map[ID][]ID{}}
		if already = found.RowsAffected > 0 && running(&old, k.s.Clock.Now()); already {
			if sooner := lock.EndsAt != 0 && (old.EndsAt == 0 || lock.EndsAt < old.EndsAt); sooner && !l.MayShorten {
				return ErrShortens
			}
			lock.LockerID, lock.Roles = old.LockerID, old.Roles
		}
		if err := tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(&lock).Error; err != nil {
			return err
		}
		timer := storage.Job{GuildID: l.Guild, Kind: storage.JobUnlock, TargetID: l.Channel, DueAt: lock.EndsAt}
		if lock.EndsAt == 0 {
			return timer.Cancel(tx)
		}
		return timer.Schedule(tx)
	})
	return Locked{result.Report, already}, err
}

// Unlock removes a lock and syncs. The reason is for Discord's audit log.
func (k *Keeper) Unlock(ctx context.Context, guild, channel ID, reason string) (Report, error) {
	result, err := k.change(ctx, guild, channel, reason, func(tx *gorm.DB) error {
		existed, err := removeLock(tx, guild, channel)
		if err == nil && !existed {
			return ErrNotLocked
		}
		return err
	})
	return result.Report, err
}

func removeLock(tx *gorm.DB, guild, channel ID) (existed bool, err error) {
	deleted := inChannel(tx, guild, channel).Delete(&storage.Lock{})
	if deleted.Error != nil {
		return false, deleted.Error
	}
	return deleted.RowsAffected > 0, storage.Job{GuildID: guild, Kind: storage.JobUnlock, TargetID: channel}.Cancel(tx)
}

// SparesEveryone reports whether a lock would stop nobody, since anyone may lift it.
func (k *Keeper) SparesEveryone(guild *guilds.Guild, policy *permissions.Policy, channel guilds.Channel) bool {
	return k.survey(guild, policy).unlocking(channel, permissions.Member{}).Allowed
}

// expire is the job that ends a timed lock.
func (k *Keeper) expire(ctx context.Context, job storage.Job) (time.Time, error) {
	result, err := k.change(ctx, job.GuildID, job.TargetID, "The timed lock has ended", func(tx *gorm.DB) error {
		// The lock may have been lifted or extended since the job fell due.
		deleted := inChannel(tx, job.GuildID, job.TargetID).Where("ends_at BETWEEN 1 AND ?", models.At(k.s.Clock.Now())).Delete(&storage.Lock{})
		if deleted.Error == nil && deleted.RowsAffected == 0 {
			return ErrNotLocked
		}
		return deleted.Error
	})
	if errors.Is(err, ErrNotLocked) {
		// Whoever lifts or extends a lock replaces its job. So if this one has failed
		// before, it has ended the lock itself, and only the post is left.
		if err = nil; job.Failures == 0 {
			return time.Time{}, nil
		}
	}
	if err == nil && result.Problem == "" {
		err = k.post(ctx, job.GuildID, job.TargetID, "Channel unlocked", "The timed lock in %s has ended.")
	}
	return time.Time{}, err
}

// readRoles brings the lock's record of roles up to date: those of the locker,
// of the users who bypass the gate, and of the given members. The bot has no
// member list, and is not told when roles change. If Discord fails it, the lock
// goes ahead on what was known, and the problem is returned for later.
func (p *pass) readRoles(ctx context.Context, members []ID) (problem string, err error) {
	asked, roles := map[ID]bool{p.s.Self: true}, map[ID][]ID{}
	for _, id := range slices.Concat([]ID{p.lock.LockerID}, p.s.Owners, p.s.Config.Bot.Sysadmins, members) {
		if asked[id] || len(asked) > maxSingledOut {
			continue
		}
		asked[id] = true
		if problem == "" {
			member, err := p.s.REST.Member(ctx, p.guild, id)
			if err == nil {
				roles[id] = member.Roles
			} else if !isUnknownSubject(err) {
				problem = explain(err)
			}
		}
		if known, ok := p.lock.Roles[id]; ok && problem != "" {
			roles[id] = known
		}
	}
	if maps.EqualFunc(roles, p.lock.Roles, slices.Equal) {
		return problem, nil
	}
	p.lock.Roles = roles
	return problem, p.s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Model(p.lock).Select("roles").Updates(p.lock).Error })
}
