package moderation_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func (w *world) banFor(length string) {
	w.T.Helper()
	w.mod.Run("ban", args{"user": w.ann.ID, "duration": length}).Says("was banned until")
}

func TestATimedBanEndsOnTime(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		w.banFor("1h")
		w.after(time.Hour - time.Second)
		same(t, "banned a second early", w.banned(w.ann.ID), true)
		w.after(time.Second)
		same(t, "banned", w.banned(w.ann.ID), false)
		w.mod.Run("cases view", args{"number": 2}).Says("was unbanned", "case #1 ran out", "By the bot")
		same(t, "posts", w.logged("was unbanned"), 1)
		same(t, "cancellations", w.logged("Timer cancelled"), 0)
	})
}

func TestATimedBanIsCaughtUpAfterARestart(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		w.banFor("1h")
		w.Stop()
		w.Clock.Advance(24 * time.Hour)
		w.Restart()
		w.Settle()
		same(t, "banned", w.banned(w.ann.ID), false)
	})
}

func TestAnOldTimerLiftsNoLaterBan(t *testing.T) {
	t.Parallel()
	byHand := func(w *world) {
		w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
		w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "")
	}
	for name, replace := range map[string]func(*world){
		"made permanent": func(w *world) { w.mod.Run("ban", args{"user": w.ann.ID}).Says("already banned") },
		"made longer":    func(w *world) { w.banFor("1w") },
		"lifted and made again by the bot": func(w *world) {
			w.mod.Run("unban", args{"user": w.ann.ID}).Worked()
			w.mod.Run("ban", args{"user": w.ann.ID}).Worked()
		},
		"lifted and made again by hand": func(w *world) {
			byHand(w)
			w.Eventually("the timer is cancelled", func() bool { return w.logged("Timer cancelled") == 1 })
		},
		"lifted and made again while the bot was offline": func(w *world) {
			w.Stop()
			byHand(w)
			w.Restart()
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := onSQLite(t)
			w.banFor("1h")
			replace(w)
			w.after(2 * time.Hour)
			same(t, "banned", w.banned(w.ann.ID), true)
		})
	}
}

func TestAnUnbanByHandCancelsTheTimer(t *testing.T) {
	w := onSQLite(t)
	w.banFor("1h")
	w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
	w.Eventually("the timer is cancelled", func() bool { return len(w.timers()) == 0 })
	w.Eventually("the unban has its case", func() bool { return len(w.cases()) == 2 })
	w.after(2 * time.Hour)
	same(t, "cases", w.states(), "ban done, unban done")
	same(t, "who lifted it", w.cases()[1].ModeratorID, w.Owner().ID)
}

func TestABanMadeByHandCanBeGivenAnEnd(t *testing.T) {
	w := onSQLite(t)
	w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "spam")
	w.banFor("1h")
	w.after(time.Hour)
	same(t, "banned", w.banned(w.ann.ID), false)

	// The same reason again is not the same ban.
	w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "spam")
	w.banFor("1h")
	w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
	w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "spam")
	w.Eventually("the timer is cancelled", func() bool { return len(w.timers()) == 0 })
}

func TestEventsOlderThanABanLeaveItsTimerAlone(t *testing.T) {
	w := onSQLite(t)
	held, pending := w.hold(standin.Fault{Method: http.MethodPut, Path: banPath}, "ban", args{"user": w.ann.ID, "duration": "1h"})
	w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "")
	w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
	looks := w.Discord.Inject(standin.Fault{Method: http.MethodGet, Path: banPath})
	held.Release()
	w.Reply(pending.Wait(t.Context())).Says("was banned")
	w.Eventually("the ban and the unban have been looked into", func() bool { return looks.Hits() >= 2 })

	w.after(time.Hour)
	same(t, "banned", w.banned(w.ann.ID), false)
}

func TestATimerWaitsForTheBanThatIsBeingMadePermanent(t *testing.T) {
	w := onSQLite(t)
	w.banFor("1m")
	held, pending := w.hold(standin.Fault{Method: http.MethodPut, Path: banPath}, "ban", args{"user": w.ann.ID})
	w.Advance(time.Minute)
	w.mod.Run("cases view", args{"number": 2}).Says("Pending")
	held.Release()
	w.Reply(pending.Wait(t.Context())).Says("was banned")
	w.after(time.Hour)
	same(t, "banned", w.banned(w.ann.ID), true)
	same(t, "cases", w.states(), "ban done, ban done")
}

func TestAFailingUnbanBacksOffAndTellsTheLogOnce(t *testing.T) {
	w := onSQLite(t)
	w.banFor("1h")
	refusal := w.refuse(http.MethodDelete, banPath)
	w.after(time.Hour)
	for last := time.Duration(0); refusal.Hits() < 6; {
		wait := w.timers()[0].DueAt.Time().Sub(w.Clock.Now())
		if wait <= last {
			t.Fatalf("waited %s, and then %s", last, wait)
		}
		w.after(wait)
		last = wait
	}
	same(t, "posts", w.logged("could not unban"), 1)
	same(t, "cases", w.states(), "ban done, unban failed")

	refusal.Release()
	w.after(time.Hour)
	same(t, "banned", w.banned(w.ann.ID), false)
	same(t, "cases", w.states(), "ban done, unban done")
}

func TestAnOverdueUnbanDoesNotWaitOnceItMayWork(t *testing.T) {
	t.Parallel()
	for name, prompt := range map[string]func(*world){
		"at start": func(w *world) { w.Restart() },
		"when a role changes": func(w *world) {
			w.Discord.SetRolePermissions(w.Guild, w.Discord.Guild(w.Guild).BotRole, standin.BanMembers)
		},
	} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, func(_ *testing.T, w *world) {
				w.banFor("1h")
				refusal := w.refuse(http.MethodDelete, banPath)
				w.after(time.Hour)
				refusal.Release()
				prompt(w)
				w.Eventually("the ban ends, though the clock stands still", func() bool { return !w.banned(w.ann.ID) })
			})
		})
	}
}
