package moderation_test

import (
	"maps"
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestAKilledActionIsSettledByAskingDiscord(t *testing.T) {
	t.Parallel()
	for _, tt := range []struct {
		command, method, path string
		options               args
		before                func(*world)
		removes               bool
	}{
		{command: "ban", method: http.MethodPut, path: banPath, removes: true},
		{command: "kick", method: http.MethodDelete, path: memberPath, removes: true},
		{command: "timeout", method: http.MethodPatch, path: memberPath, options: args{"duration": "1h"}},
		{command: "untimeout", method: http.MethodPatch, path: memberPath, before: func(w *world) {
			w.Discord.SetTimeout(w.Guild, w.ann.ID, w.Clock.Now().Add(time.Hour))
		}},
		{command: "unban", method: http.MethodDelete, path: banPath, removes: true, before: func(w *world) {
			w.Stop() // so that the unban is the first that the bot hears of the ban
			w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "")
			w.Restart()
		}},
	} {
		for state, applied := range map[string]bool{"done": true, "failed": false} {
			t.Run(tt.command+" "+state, func(t *testing.T) {
				w := onSQLite(t)
				lost, kept := w.privileges(w.ann.ID)
				if tt.before != nil {
					tt.before(w)
				}
				options := args{"user": w.ann.ID}
				maps.Copy(options, tt.options)
				fault := standin.Fault{Method: tt.method, Path: tt.path, AfterApply: applied, Status: http.StatusBadGateway}
				w.killDuring(fault, tt.command, options)
				w.mod.Run("cases view", args{"number": 1}).Says("Pending", "not yet known")
				w.holds(lost, true)

				w.after(time.Minute)
				same(t, "cases", w.states(), tt.command+" "+state)
				same(t, "the DM stands", len(w.Discord.DMs(w.ann.ID)) == 1, applied && tt.command != "unban")
				same(t, "the log says it failed", w.logged("did not take effect") == 1, !applied)
				w.holds(lost, !applied || !tt.removes)
				w.holds(kept, true)
			})
		}
	}
}

func TestAKilledTimedBanStillEnds(t *testing.T) {
	w := onSQLite(t)
	w.killDuring(standin.Fault{Method: http.MethodPut, Path: banPath, AfterApply: true}, "ban", args{"user": w.ann.ID, "duration": "1h"})
	w.after(2 * time.Hour)
	same(t, "banned", w.banned(w.ann.ID), false)
	same(t, "cases", w.states(), "ban done, unban done")
}

func TestASuspensionKilledBeforeItsEditFails(t *testing.T) {
	w := onSQLite(t)
	w.killDuring(standin.Fault{Path: dmPath}, "suspend", args{"user": w.ann.ID, "reason": "spam"})
	w.after(time.Minute)
	same(t, "cases", w.states(), "suspend failed")
	w.ann.Run("ping", nil).Says("Pong")
}

// exec changes the database behind the bot's back.
func (w *world) exec(statement string) {
	w.T.Helper()
	w.must(w.Parts.DB.Write(w.T.Context(), func(tx *gorm.DB) error { return tx.Exec(statement).Error }))
}

func TestASuspensionWhoseCaseCouldNotBeClosedIsSettledEvenAfterItEnds(t *testing.T) {
	w := onSQLite(t)
	w.exec("CREATE TRIGGER stuck BEFORE UPDATE OF state ON cases BEGIN SELECT RAISE(ABORT, 'disk full'); END")
	w.mod.Run("suspend", args{"user": w.ann.ID, "reason": "spam", "duration": "10s"}).Says("stays pending")
	w.after(10 * time.Second)
	same(t, "suspensions", len(permissions.Rules[permissions.Suspension](w.Policy())), 0)
	w.exec("DROP TRIGGER stuck")
	w.after(time.Minute)
	same(t, "cases", w.states(), "suspend done")
}

func TestWhatCannotBeRecordedIsNotDone(t *testing.T) {
	w := onSQLite(t)
	w.exec("CREATE TRIGGER stuck BEFORE INSERT ON cases BEGIN SELECT RAISE(ABORT, 'disk full'); END")
	for _, command := range []string{"ban", "suspend"} {
		w.mod.Run(command, args{"user": w.ann.ID, "reason": "spam"}).Says("Something went wrong")
	}
	w.untouched(w.ann.ID)
}

func TestALostAnswerIsNeitherRepeatedNorGuessedAt(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		lost := w.Discord.Inject(standin.Fault{Method: http.MethodPut, Path: banPath, Status: http.StatusBadGateway, AfterApply: true})
		w.mod.Run("ban", args{"user": w.ann.ID}).Says("was banned")
		same(t, "requests", lost.Hits(), 1)
		lost.Release()

		bob := w.Join("bob")
		w.Discord.Inject(standin.Fault{Method: http.MethodPut, Path: banPath, Status: http.StatusBadGateway})
		w.mod.Run("ban", args{"user": bob.ID, "duration": "1h"}).Says("could not confirm", "#2").Lacks("was banned")
		// Someone else's ban is no proof of the bot's, and gets no timer.
		w.Discord.Ban(w.Guild, bob.ID, w.Owner().ID, "by hand")
		w.AwaitEvents()
		w.Restart()
		w.after(2 * time.Hour)
		same(t, "cases", w.states(), "ban done, ban failed, ban done")
		same(t, "who banned him", w.cases()[2].ModeratorID, w.Owner().ID)
		same(t, "banned", w.banned(bob.ID), true)
	})
}

func TestASecondTrySettlesTheFirstBeforeCoveringItsTraces(t *testing.T) {
	w := onSQLite(t)
	w.Discord.Inject(standin.Fault{Method: http.MethodDelete, Path: memberPath, Status: http.StatusBadGateway, Times: 1})
	w.mod.Run("kick", args{"user": w.ann.ID}).Says("could not confirm")
	w.mod.Run("kick", args{"user": w.ann.ID}).Says("was kicked")
	w.after(time.Minute)
	same(t, "cases", w.states(), "kick failed, kick done")
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 1)
}
