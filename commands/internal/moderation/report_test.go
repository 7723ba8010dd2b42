package moderation_test

import (
	"net/http"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/permissions"
)

func TestAReportReachesTheStaffButNotTheReported(t *testing.T) {
	w := onSQLite(t)
	w.ann.Run("report", args{"user": w.mod.ID, "reason": "@everyone **bully**"}).Says("staff were notified")
	same(t, "posts", w.logged(`\*\*bully\*\*`), 1)
	w.Owner().Run("cases view", args{"number": 1}).Says("was reported in #general", w.ann.ID.String())

	same(t, "DMs", len(w.Discord.DMs(w.mod.ID)), 0)
	w.mod.Run("cases view", args{"number": 1}).Says("no case #1")
	w.mod.Run("cases search", nil).Says("No cases")
	w.mod.Run("cases edit", args{"number": 1, "reason": "nothing"}).Says("no case #1")

	w.ann.Run("report", args{"user": w.ann.ID, "reason": "me"}).Denied(permissions.CodeTarget)
}

func TestAReporterIsToldWhenNobodyWasNotified(t *testing.T) {
	w := onSQLite(t)
	w.refuse(http.MethodPost, "/channels/*/messages")
	w.ann.Run("report", args{"user": w.mod.ID, "reason": "rude"}).Says("could not notify").Lacks("were notified")
	same(t, "cases", w.states(), "report done")
}

func TestReportsAreLimitedPerMemberAcrossRestarts(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		report := args{"user": w.mod.ID, "reason": "rude"}
		var group errgroup.Group
		for range 8 {
			group.Go(func() error {
				_, err := w.ann.Actor.Run(t.Context(), "report", report)
				return err
			})
		}
		w.must(group.Wait())
		same(t, "cases", len(w.cases()), 3)

		w.Restart()
		w.ann.Run("report", report).Says("3 reports in 10 minutes")
		w.Join("bob").Run("report", report).Worked()
		w.Advance(10 * time.Minute)
		w.ann.Run("report", report).Worked()
	})
}
