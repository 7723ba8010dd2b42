package moderation_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func (w *world) logOutage() *standin.Injection {
	w.Settle()
	return w.Discord.Inject(standin.Fault{Path: "/channels/" + w.log.String() + "/messages", Status: http.StatusServiceUnavailable})
}

func TestACaseIsPostedOnceDiscordIsBack(t *testing.T) {
	w := onSQLite(t)
	outage := w.logOutage()
	w.mod.Run("ban", args{"user": w.ann.ID}).Worked()
	same(t, "posts", w.logged("was banned"), 0)
	w.Stop()
	outage.Release()
	w.Restart()
	w.after(time.Minute)
	same(t, "posts", w.logged("was banned"), 1)
}

func TestAPostWithoutAJobIsTriedAgainToo(t *testing.T) {
	w := onSQLite(t)
	w.banFor("1h")
	outage := w.logOutage()
	w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
	w.mod.Run("cases edit", args{"number": 1, "reason": "spam"}).Worked()
	w.Eventually("both posts have failed", func() bool { return outage.Hits() >= 4 })
	outage.Release()
	w.Eventually("both are posted", func() bool { return w.logged("Timer cancelled") == 1 && w.logged("(edited)") == 1 })
}

func TestOnlyItsAuthorEditsAReport(t *testing.T) {
	w := onSQLite(t)
	w.ann.Run("report", args{"user": w.Join("bob").ID, "reason": "took a bribe"}).Worked()
	w.mod.Run("cases edit", args{"number": 1, "reason": "nothing"}).Denied(permissions.CodeAuthority)
	w.Owner().Run("cases edit", args{"number": 1, "reason": "nothing"}).Denied(permissions.CodeAuthority)
	same(t, "reason", w.cases()[0].Reason, "took a bribe")

	w.mod.Run("report", args{"user": w.ann.ID, "reason": "spma"}).Worked()
	w.mod.Run("cases edit", args{"number": 2, "reason": "spam"}).Says("(edited)")
}

func TestTheAuditLogSaysWhatABanTookAway(t *testing.T) {
	w := onSQLite(t)
	w.Put(permissions.Assignment{Subject: permissions.MemberSubject(w.ann.ID), Rank: 1})
	w.mod.Run("ban", args{"user": w.ann.ID}).Worked()
	w.Owner().Run("config audit", nil).Says("privileges removed by case 1")
}

func TestACaseThatWasCutShortSaysSo(t *testing.T) {
	onBoth(t, func(_ *testing.T, w *world) {
		view := func(number int) bottest.Reply { return w.mod.Run("cases view", args{"number": number}) }
		w.banFor("1w")
		view(1).Says("banned until").Lacks("Lifted")
		w.banFor("2w")
		w.after(time.Hour)
		w.mod.Run("unban", args{"user": w.ann.ID}).Worked()
		view(1).Says("**Replaced** by case #2").Lacks("until")
		view(2).Says("**Lifted** by case #3", "was to last").Lacks("until")

		w.banFor("1h")
		w.after(time.Hour)
		view(4).Says("banned until").Lacks("Lifted")

		w.banFor("1h")
		w.Discord.Unban(w.Guild, w.ann.ID, w.Owner().ID)
		w.Eventually("the timer is cancelled", func() bool { return len(w.timers()) == 0 })
		view(6).Says("outside this bot").Lacks("until")
	})
}

func TestDiscordIsBlamedOnlyForItsOwnFailures(t *testing.T) {
	w := onSQLite(t)
	warning := args{"user": w.ann.ID, "reason": "spam"}
	outage := w.Discord.Inject(standin.Fault{Path: memberPath, Status: http.StatusServiceUnavailable})
	w.mod.Run("warn", warning).Says("could not check with Discord")
	outage.Release()

	w.exec("ALTER TABLE cases RENAME TO mislaid")
	w.mod.Run("warn", warning).Lacks("Discord", "was warned")
}
