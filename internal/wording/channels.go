package wording

import (
	"cmp"
	"time"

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
