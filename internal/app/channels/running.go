package channels

import (
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// RunningLock is a lock on a channel, or on just one of its threads.
type RunningLock struct {
	Channel, Thread ID
	Ends            time.Time // zero for none
}

// RunningLocks lists the locks in the channels that the actor can see, for a command that shows them.
func (a *Actions) RunningLocks(ctx context.Context, actor app.Actor, command permissions.Pattern) (locks []RunningLock, err error) {
	if err := a.gate.Require(actor, command); err != nil {
		return nil, err
	}
	records, err := a.syncer.records(ctx, actor.Server.ID)
	if err != nil {
		return nil, err
	}
	for _, channel := range actor.Server.Channels {
		if lock := records.Locks[channel.ID]; lock.Running(actor.Now) {
			locks = append(locks, RunningLock{Channel: channel.ID, Ends: lock.EndsAt.Time()})
		}
	}
	threads, err := a.syncer.stored.ThreadLocks(ctx, actor.Server.ID)
	if err != nil {
		return nil, err
	}
	// Each is checked with Discord while there is time, since it may have been deleted unseen.
	asking, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	for _, lock := range threads {
		holds := true
		err := a.withThread(asking, lock.GuildID, lock.ThreadID, func(thread heldThread) error {
			holds = thread.lock != nil
			return nil
		})
		if holds && !isGone(err) {
			locks = append(locks, RunningLock{lock.ChannelID, lock.ThreadID, lock.EndsAt.Time()})
		}
	}
	return slices.DeleteFunc(locks, func(lock RunningLock) bool {
		_, err := actor.VisibleChannel(lock.Channel)
		return err != nil
	}), nil
}
