package wording

import (
	"cmp"
	"time"

	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// LockTitle heads the news of a lock.
func LockTitle(inForce bool) string {
	if inForce {
		return "Channel locked"
	}
	return "The lock is not in full force yet"
}

// UnlockTitle heads the news of a lock's end.
func UnlockTitle(lifted bool) string {
	if lifted {
		return "Channel unlocked"
	}
	return "The lock is not fully lifted yet"
}

// LockEnd writes " until" and the end of a lock, with its length.
func LockEnd(length time.Duration, ends time.Time) string {
	return cmp.Or(phrase.Lasting(length, ends), " until someone runs `/unlock`")
}

// PurgeTitle heads the news of a purge.
func PurgeTitle(finished bool) string {
	if finished {
		return "Purge finished"
	}
	return "Purge stopped early"
}

// By writes " by" and a user, or nothing for zero.
func By(user permissions.ID) string {
	if user == 0 {
		return ""
	}
	return " by " + phrase.User(user)
}

// The headings for the news of a thread's lock.
const (
	ThreadLocked   = "Thread locked"
	ThreadUnlocked = "Thread unlocked"
)

// ChannelOrThread names a channel or, unless thread is zero, that thread of it.
func (n Names) ChannelOrThread(channel, thread permissions.ID) string {
	if thread == 0 {
		return n.Channel(channel)
	}
	return "the thread <#" + thread.String() + "> of " + n.Channel(channel)
}

func placeNoun(isThread bool) string {
	if isThread {
		return "thread"
	}
	return "channel"
}

// LockNotice tells a channel's members of its lock, and not who set it. It is a plain
// message, which needs no further permission.
func LockNotice(isThread bool, length time.Duration, ends time.Time, reason string) string {
	const longestReason = 1800 // a message holds 2,000 characters
	notice := "🔒 **This " + placeNoun(isThread) + " is locked**" + phrase.Lasting(length, ends) + "."
	if reason == "" {
		return notice
	}
	return notice + "\n**Reason:** " + quote(reason, longestReason)
}

// UnlockNotice tells them of its end.
func UnlockNotice(isThread bool) string {
	return "🔓 **This " + placeNoun(isThread) + " is unlocked.**"
}

// Slowmode words an interval.
func Slowmode(interval time.Duration) string {
	if interval == 0 {
		return "off"
	}
	return duration.Format(interval)
}
