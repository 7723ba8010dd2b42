package channels

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// Locked is what came of a lock.
type Locked struct {
	Report
	Ends    time.Time // zero for a lock that lasts until it is lifted
	Already bool      // the channel was locked, so only the end has changed
	// Gains is what the allows of those whom it spares give them besides: they may beat
	// a deny on a role, or reach someone whose role's overwrite Discord has refused.
	Gains []analysis.ChannelChange
}

// Lock stops writing in the actor's channel, for a time or with zero until it is
// lifted. A running lock keeps its locker.
func (a *Actions) Lock(ctx context.Context, actor app.Actor, length time.Duration, reason string) (Locked, error) {
	if err := a.gate.Require(actor, overwrites.LockCommand); err != nil {
		return Locked{}, err
	}
	if err := a.checkLockable(actor); err != nil {
		return Locked{}, err
	}
	if err := app.CheckReason(reason); err != nil {
		return Locked{}, err
	}
	var locked Locked
	if length != 0 {
		locked.Ends = actor.Now.Add(length)
	}
	guild, channel := actor.Server.ID, actor.Channel
	err := a.syncer.stored.PutLock(ctx, guild, channel, a.syncer.recheckTime(), func(current *storage.Lock) (storage.Lock, error) {
		lock := storage.Lock{LockerID: actor.ID, EndsAt: models.At(locked.Ends), Roles: map[ID][]ID{}}
		locked.Already = current.Running(a.gate.Now())
		if !locked.Already {
			return lock, nil
		}
		lock.LockerID, lock.Roles = current.LockerID, current.Roles
		if endsSooner := lock.EndsAt != 0 && (current.EndsAt == 0 || lock.EndsAt < current.EndsAt); endsSooner {
			return lock, a.gate.Require(actor, overwrites.UnlockCommand)
		}
		return lock, nil
	})
	if err != nil {
		return Locked{}, err
	}
	if locked.Report, err = a.syncer.syncScheduled(ctx, guild, channel, auditReason(actor, "/lock", reason)); err != nil {
		return Locked{}, err
	}
	analyzer, err := a.syncer.Analyzer(ctx, actor)
	if err != nil {
		return Locked{}, err
	}
	if lock := analyzer.Records.Locks[channel]; lock != nil {
		analyzer.Roles = lock.Roles
	}
	changes := analyzer.CompareOverwrites(actor.Policy, channel, locked.Before, locked.After)
	locked.Gains = slices.DeleteFunc(changes, func(c analysis.ChannelChange) bool { return !c.Gain })

	inForce := locked.WritingInStep()
	p := post{title: wording.LockTitle(inForce), verb: "locked", details: wording.LockEnd(length, locked.Ends), reason: reason}
	if !inForce {
		p.verb = "asked to lock"
	}
	a.announce(ctx, actor, p)
	return locked, nil
}

// checkLockable refuses a lock that would do nothing, or more than was asked.
func (a *Actions) checkLockable(actor app.Actor) error {
	channel := channelOf(actor)
	if actor.InThread() {
		return app.Errorf("A thread has no permissions of its own, so nothing was locked. Use Discord's **Lock Thread** on it, "+
			"or run `/lock` in %s, which locks that channel with all its threads.", actor.Names().Channel(channel.ID))
	}
	if a.syncer.planner(actor.Server, actor.Policy).LockSparesEveryone(channel) {
		return app.Errorf("Those who may run `/unlock` keep writing, and here that is everyone, so a lock would stop nobody. " +
			"Require a rank for `/unlock` in `/config commands`.")
	}
	if obstacle := overwrites.Foresee(actor.Server, channel); obstacle != nil {
		return app.Errorf("Nothing was locked. %s", actor.Names().Obstacle(*obstacle))
	}
	return nil
}

// Unlock lifts the lock on the actor's channel.
func (a *Actions) Unlock(ctx context.Context, actor app.Actor) (Report, error) {
	if err := a.gate.Require(actor, overwrites.UnlockCommand); err != nil {
		return Report{}, err
	}
	if actor.InThread() {
		return Report{}, app.Errorf("The bot locks channels, not threads. To lift a lock on %s and all its threads, run `/unlock` there.",
			actor.Names().Channel(actor.Place.Channel))
	}
	guild, channel := actor.Server.ID, actor.Channel
	err := a.syncer.stored.RemoveLock(ctx, guild, channel, a.syncer.recheckTime())
	if errors.Is(err, storage.ErrNotLocked) {
		return Report{}, app.Errorf("The bot has no lock on this channel. If members cannot write, see `/config channels` and the channel's own permissions.")
	}
	if err != nil {
		return Report{}, err
	}
	report, err := a.syncer.syncScheduled(ctx, guild, channel, auditReason(actor, "/unlock", ""))
	if err != nil {
		return Report{}, err
	}
	a.announce(ctx, actor, post{title: wording.UnlockTitle(report.WritingInStep()), verb: "unlocked"})
	return report, nil
}

// EndLock is the job that ends a timed lock.
func (s *Syncer) EndLock(ctx context.Context, job storage.Job) (again time.Time, err error) {
	guild, channel := job.GuildID, job.TargetID
	switch err := s.stored.RemoveEndedLock(ctx, guild, channel, s.gate.Now(), s.recheckTime()); {
	case err == nil:
		report, err := s.syncScheduled(ctx, guild, channel, "The timed lock has ended")
		if err != nil || !report.WritingInStep() {
			return time.Time{}, err
		}
	case !errors.Is(err, storage.ErrNotLocked):
		return time.Time{}, err
	case job.Failures == 0:
		// It was lifted or extended since the job fell due. Either replaces the job,
		// so one that has failed before has ended the lock itself, and still owes the post.
		return time.Time{}, nil
	}
	_, err = s.log.Send(ctx, guild, func(names wording.Names) wording.Embed {
		return wording.Embed{Title: wording.UnlockTitle(true), Lines: []string{"The timed lock in " + names.Channel(channel) + " has ended."}}
	})
	return time.Time{}, err
}
