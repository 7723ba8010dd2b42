package channels

import (
	"cmp"
	"context"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// A thread has no overwrites, so its lock is Discord's own. The bot lifts only the locks
// that it has set: /unlock must not reopen what someone closed in Discord.

const threadNeeds = guilds.ViewChannel | guilds.ManageThreads

// heldThread is a thread as Discord has it, with the bot's lock on it if that still holds.
type heldThread struct {
	rest.ChannelState
	lock *storage.ThreadLock
}

// withThread runs work on a thread, one at a time. It drops the record of a lock that
// someone has lifted in Discord.
func (a *Actions) withThread(ctx context.Context, guild, id ID, work func(heldThread) error) error {
	unlock, err := a.changing.Lock(ctx, id)
	if err != nil {
		return err
	}
	defer unlock()
	lock, err := a.syncer.stored.ThreadLock(ctx, guild, id)
	if err != nil {
		return err
	}
	state, err := a.discord.ChannelState(ctx, id)
	if lock != nil && (isGone(err) || err == nil && !state.Thread.Locked) {
		if err := a.syncer.stored.RemoveThreadLock(ctx, *lock); err != nil {
			return err
		}
		lock = nil
	}
	if err != nil {
		return err
	}
	return work(heldThread{state, lock})
}

func isGone(err error) bool { return rest.HasCode(err, discordgo.ErrCodeUnknownChannel) }

func (a *Actions) lockThread(ctx context.Context, actor app.Actor, ends time.Time, reason string) (already bool, err error) {
	if _, err := checkBot(actor, threadNeeds); err != nil {
		return false, err
	}
	lock := storage.ThreadLock{GuildID: actor.Server.ID, ThreadID: actor.Channel, ChannelID: actor.Place.Channel, EndsAt: models.At(ends)}
	err = a.withThread(ctx, lock.GuildID, lock.ThreadID, func(thread heldThread) error {
		already = thread.Thread.Locked
		switch {
		case already && thread.lock == nil:
			return app.Errorf("That thread was locked in Discord already, so it is left as it is.")
		case already:
			if err := a.gate.CheckShortening(actor, thread.lock.EndsAt.Time(), lock.EndsAt.Time(), overwrites.UnlockCommand); err != nil {
				return err
			}
		}
		// The record comes first, so that a crash leaves no lock without its timer.
		if err := a.syncer.stored.PutThreadLock(ctx, lock); err != nil || already {
			return err
		}
		err := a.discord.SetLocked(ctx, thread.ChannelState, true, auditReason(actor, "/lock", reason))
		if rest.Refused(err) {
			return cmp.Or(a.syncer.stored.RemoveThreadLock(ctx, lock), err)
		}
		return err
	})
	return already, actor.DiscordRefusal(err, threadNeeds)
}

func (a *Actions) unlockThread(ctx context.Context, actor app.Actor) error {
	err := a.withThread(ctx, actor.Server.ID, actor.Channel, func(thread heldThread) error {
		switch {
		case thread.lock != nil:
			return a.liftThreadLock(ctx, thread, auditReason(actor, "/unlock", ""))
		case thread.Thread.Locked:
			return app.Errorf("That thread was locked in Discord, not by the bot. Someone with Manage Threads can unlock it there.")
		}
		return app.Errorf("That thread is not locked. To lift a lock on %s and all its threads, name that channel.", actor.Names().Channel(actor.Place.Channel))
	})
	return actor.DiscordRefusal(err, threadNeeds)
}

func (a *Actions) liftThreadLock(ctx context.Context, thread heldThread, reason string) error {
	if err := a.discord.SetLocked(ctx, thread.ChannelState, false, reason); err != nil {
		return err
	}
	return a.syncer.stored.RemoveThreadLock(ctx, *thread.lock)
}

// EndThreadLock is the job that ends a thread's timed lock.
func (a *Actions) EndThreadLock(ctx context.Context, job storage.Job) (again time.Time, err error) {
	err = a.withThread(ctx, job.GuildID, job.TargetID, func(thread heldThread) error {
		if thread.lock == nil || thread.lock.EndsAt == 0 || thread.lock.EndsAt > models.At(a.gate.Now()) {
			return nil // lifted or extended meanwhile, which has replaced this job
		}
		if err := a.liftThreadLock(ctx, thread, timedLockEnded); err != nil {
			return err
		}
		a.tellMembers(ctx, guilds.Channel{}, thread.ID, wording.UnlockNotice(true))
		a.log.Announce(ctx, job.GuildID, func(names wording.Names) wording.Embed {
			return wording.Embed{Title: wording.ThreadUnlocked, Lines: []string{"The timed lock in " + names.ChannelOrThread(thread.Parent, thread.ID) + " has ended."}}
		})
		return nil
	})
	if isGone(err) {
		return time.Time{}, nil
	}
	return time.Time{}, err
}

// CheckThread follows word that a thread is open, so that no old timer lifts a lock
// which someone sets in Discord later.
func (a *Actions) CheckThread(ctx context.Context, guild, thread ID) error {
	if lock, err := a.syncer.stored.ThreadLock(ctx, guild, thread); lock == nil {
		return err
	}
	if err := a.withThread(ctx, guild, thread, func(heldThread) error { return nil }); !rest.Refused(err) {
		return err
	}
	return nil
}
