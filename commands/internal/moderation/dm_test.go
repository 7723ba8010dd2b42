package moderation_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestDMsAreSignedWithTheProfileAndNeverTheAccount(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		w.mod.Run("modprofile", nil).Says("The moderators")
		w.mod.Run("modprofile", args{"name": "Owl"}).Says("Owl")
		profile := w.mod.Run("modprofile", args{"name": "*Night* @everyone"})
		w.Restart()

		w.mod.Run("warn", args{"user": w.ann.ID, "reason": "rude"}).Worked()
		if text := w.told(w.ann.ID, `— \*Night\*`); strings.Contains(text, w.mod.ID.String()) {
			t.Errorf("the DM names the moderator:\n%s", text)
		}
		w.mod.Run("cases view", args{"number": 1}).Says(w.mod.ID.String()).Lacks("Night")
		w.Owner().Run("warn", args{"user": w.ann.ID, "reason": "rude"}).Worked()
		w.told(w.ann.ID, "— The moderators")

		profile.Click("Clear").Says("The moderators")
		w.mod.Run("warn", args{"user": w.ann.ID, "reason": "rude"}).Worked()
		w.told(w.ann.ID, "— The moderators")
	})
}

func TestSilentSendsNoDM(t *testing.T) {
	w := onSQLite(t)
	w.mod.Run("kick", args{"user": w.ann.ID, "silent": true}).Says("was kicked", "No DM was sent")
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 0)
}

func TestClosedDMsDoNotStopABan(t *testing.T) {
	w := onSQLite(t)
	w.Discord.CloseDMs(w.ann.ID)
	w.mod.Run("ban", args{"user": w.ann.ID}).Says("was banned", "did not arrive", "closed")
	same(t, "banned", w.banned(w.ann.ID), true)
}

func TestASlowDMDoesNotStopABan(t *testing.T) {
	w := onSQLite(t)
	_, pending := w.hold(standin.Fault{Path: dmPath}, "ban", args{"user": w.ann.ID})
	w.Reply(pending.Wait(t.Context())).Says("was banned", "may not arrive")
	same(t, "banned", w.banned(w.ann.ID), true)
}

func TestTheDMOfAFailedBanIsTakenBack(t *testing.T) {
	w := onSQLite(t)
	lost, _ := w.privileges(w.ann.ID)
	refusal := standin.Fault{Method: http.MethodPut, Path: banPath, Status: http.StatusForbidden, Code: missingPermissions}
	held, pending := w.hold(refusal, "ban", args{"user": w.ann.ID, "duration": "1h"})
	w.told(w.ann.ID, "You were banned")
	held.Release()

	w.Reply(pending.Wait(t.Context())).Says("That did not work", "Ban Members").Lacks("was banned")
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 0)
	w.mod.Run("cases view", args{"number": 1}).Says("Failed", "did not take effect").Lacks("was banned")
	w.mod.Run("cases search", nil).Says("Failed /ban")
	same(t, "timers", len(w.timers()), 0)
	same(t, "posts", w.logged("Case #1"), 0)
	w.holds(lost, true)
}

func TestALateDMOfAFailedBanIsTakenBackToo(t *testing.T) {
	w := onSQLite(t)
	refusal := w.refuse(http.MethodPut, banPath)
	held, pending := w.hold(standin.Fault{Path: dmPath}, "ban", args{"user": w.ann.ID})
	w.must(refusal.Wait(t.Context()))
	held.Release()
	w.Reply(pending.Wait(t.Context())).Says("That did not work").Lacks("could not take")
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 0)
}

func TestADMThatCannotBeTakenBackIsOwnedUpToAndTriedAgain(t *testing.T) {
	w := onSQLite(t)
	w.refuse(http.MethodPut, banPath)
	trouble := w.Discord.Inject(standin.Fault{Method: http.MethodDelete, Path: "/channels/*/messages/*", Status: http.StatusBadGateway})
	w.mod.Run("ban", args{"user": w.ann.ID}).Says("could not take that back")
	trouble.Release()
	w.Settle()
	w.after(time.Minute)
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 0)
}
