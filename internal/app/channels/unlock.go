package channels

import (
	"context"
	"errors"
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
)

// Unlocked is what came of lifting a lock.
type Unlocked struct {
	Report
	Thread      bool // it was only a thread's
	Unannounced bool // the members could not be told
}

// Title heads the news of it.
func (u Unlocked) Title() string {
	if u.Thread {
		return wording.ThreadUnlocked
	}
	return wording.UnlockTitle(u.WritingInStep())
}

// Unlock lifts the lock on a channel or thread, or with zero where the actor is.
func (a *Actions) Unlock(ctx context.Context, actor app.Actor, where ID) (Unlocked, error) {
	actor, err := a.at(ctx, actor, overwrites.UnlockCommand, where)
	if err != nil {
		return Unlocked{}, err
	}
	unlocked := Unlocked{Thread: actor.InThread()}
	if unlocked.Thread {
		err = a.unlockThread(ctx, actor)
	} else {
		unlocked.Report, err = a.unlockChannel(ctx, actor)
	}
	if err != nil {
		return Unlocked{}, err
	}
	if unlocked.WritingInStep() {
		unlocked.Unannounced = a.tellMembers(ctx, channelOf(actor), actor.Channel, wording.UnlockNotice(unlocked.Thread))
	}
	a.announce(ctx, actor, post{title: unlocked.Title(), verb: "unlocked"})
	return unlocked, nil
}

func (a *Actions) unlockChannel(ctx context.Context, actor app.Actor) (Report, error) {
	guild, channel := actor.Server.ID, actor.Channel
	err := a.syncer.stored.RemoveLock(ctx, guild, channel, a.syncer.recheckTime())
	if errors.Is(err, storage.ErrNotLocked) {
		return Report{}, app.Errorf("The bot has no lock on this channel. If members cannot write, see `/config channels` and the channel's own permissions.")
	}
	if err != nil {
		return Report{}, err
	}
	return a.syncer.syncScheduled(ctx, guild, channel, auditReason(actor, "/unlock", ""))
}

// EndLock is the job that ends a timed lock.
func (a *Actions) EndLock(ctx context.Context, job storage.Job) (again time.Time, err error) {
	s := a.syncer
	guild, channel := job.GuildID, job.TargetID
	switch err := s.stored.RemoveEndedLock(ctx, guild, channel, s.gate.Now(), s.recheckTime()); {
	case err == nil:
		report, err := s.syncScheduled(ctx, guild, channel, timedLockEnded)
		if err != nil || !report.WritingInStep() {
			return time.Time{}, err
		}
		if server := s.servers.Guild(guild); server != nil {
			unlocked, _ := server.Channel(channel)
			a.tellMembers(ctx, unlocked, channel, wording.UnlockNotice(false))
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
