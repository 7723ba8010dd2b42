package channels

import (
	"context"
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
	Ends        time.Time // zero for a lock that lasts until it is lifted
	Thread      bool      // only a thread was locked
	Unannounced bool      // the members could not be told
	Already     bool      // the channel was locked, so only the end has changed
	// Gains is what the allows of those whom it spares give them besides: they may beat
	// a deny on a role, or reach someone whose role's overwrite Discord has refused.
	Gains []analysis.ChannelChange
}

// timedLockEnded is the reason in Discord's audit log.
const timedLockEnded = "The timed lock has ended"

// Lock stops writing in a channel or thread, or with zero where the actor is, for a time
// or with zero until it is lifted.
func (a *Actions) Lock(ctx context.Context, actor app.Actor, where ID, length time.Duration, reason string) (Locked, error) {
	actor, err := a.at(ctx, actor, overwrites.LockCommand, where)
	if err != nil {
		return Locked{}, err
	}
	if err := app.CheckReason(reason); err != nil {
		return Locked{}, err
	}
	var locked Locked
	if length != 0 {
		locked.Ends = actor.Now.Add(length)
	}
	locked.Thread = actor.InThread()
	if locked.Thread {
		locked.Already, err = a.lockThread(ctx, actor, locked.Ends, reason)
	} else {
		locked, err = a.lockChannel(ctx, actor, locked, reason)
	}
	if err != nil {
		return Locked{}, err
	}

	p := post{title: locked.Title(), verb: "asked to lock", details: wording.LockEnd(length, locked.Ends), reason: reason}
	if locked.WritingInStep() {
		p.verb = "locked"
		locked.Unannounced = a.tellMembers(ctx, channelOf(actor), actor.Channel, wording.LockNotice(locked.Thread, length, locked.Ends, reason))
	}
	a.announce(ctx, actor, p)
	return locked, nil
}

// Title heads the news of the lock.
func (l Locked) Title() string {
	if l.Thread {
		return wording.ThreadLocked
	}
	return wording.LockTitle(l.WritingInStep())
}

// lockChannel keeps the locker of a lock that is running.
func (a *Actions) lockChannel(ctx context.Context, actor app.Actor, locked Locked, reason string) (Locked, error) {
	if err := a.checkLockable(actor); err != nil {
		return Locked{}, err
	}
	guild, channel := actor.Server.ID, actor.Channel
	err := a.syncer.stored.PutLock(ctx, guild, channel, a.syncer.recheckTime(), func(current *storage.Lock) (storage.Lock, error) {
		lock := storage.Lock{LockerID: actor.ID, EndsAt: models.At(locked.Ends), Roles: map[ID][]ID{}}
		locked.Already = current.Running(a.gate.Now())
		if !locked.Already {
			return lock, nil
		}
		lock.LockerID, lock.Roles = current.LockerID, current.Roles
		return lock, a.gate.CheckShortening(actor, current.EndsAt.Time(), lock.EndsAt.Time(), overwrites.UnlockCommand)
	})
	if err != nil {
		return Locked{}, err
	}
	if locked.Report, err = a.syncer.syncScheduled(ctx, guild, channel, auditReason(actor, "/lock", reason)); err != nil {
		return Locked{}, err
	}
	if locked.After == nil {
		return locked, nil
	}
	analyzer, err := a.syncer.Analyzer(ctx, actor)
	if err != nil {
		return Locked{}, err
	}
	if lock := analyzer.Records.Locks[channel]; lock != nil {
		analyzer.Roles = lock.Roles
	}
	// A routine sync may have come first, so this one's own first reading is too late.
	changes := analyzer.CompareOverwrites(actor.Policy, channel, overwrites.Of(channelOf(actor)), locked.After)
	locked.Gains = slices.DeleteFunc(changes, func(c analysis.ChannelChange) bool { return !c.Gain })
	return locked, nil
}

// checkLockable refuses a lock that would do nothing, or more than was asked.
func (a *Actions) checkLockable(actor app.Actor) error {
	channel := channelOf(actor)
	if a.syncer.planner(actor.Server, actor.Policy).LockSparesEveryone(channel) {
		return app.Errorf("Those who may run `/unlock` keep writing, and here that is everyone, so a lock would stop nobody. " +
			"Require a rank for `/unlock` in `/config commands`.")
	}
	if obstacle := overwrites.Foresee(actor.Server, channel); obstacle != nil {
		return app.Errorf("Nothing was locked. %s", actor.Names().Obstacle(*obstacle))
	}
	return nil
}
