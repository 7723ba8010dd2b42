package moderation_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestWhatIsDoneInDiscordGetsOneCase(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		bob := w.Join("bob")
		w.Put(permissions.Assignment{Subject: permissions.MemberSubject(w.ann.ID), Rank: 1})
		w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "1h"}).Worked()
		w.Discord.TimeOut(w.Guild, w.ann.ID, w.mod.ID, time.Time{}, "sorry")
		w.Discord.TimeOut(w.Guild, w.ann.ID, w.mod.ID, w.Clock.Now().Add(2*time.Hour), "loud") // with the same end, it would pass for case #1
		w.Discord.Kick(w.Guild, w.ann.ID, w.mod.ID, "louder")
		w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "loudest")
		w.Settle()
		w.mod.Run("ban", args{"user": bob.ID}).Worked()
		w.Discord.Unban(w.Guild, bob.ID, w.mod.ID)
		same(t, "cases", w.states(), "timeout done, untimeout done, timeout done, kick done, ban done, ban done, unban done")

		view := func(number int, parts ...string) { w.mod.Run("cases view", args{"number": number}).Says(parts...) }
		view(1, "**Lifted** by case #2", "outside this bot")
		view(4, "(ann) was kicked", "louder", "(mod)", "outside this bot")
		view(6, "**Lifted** by case #7")
		w.mod.Run("cases active", nil).Says("**#5**").Lacks("**#6**", "**#1**")
		same(t, "posts", w.logged("loudest"), 1)
		same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 1)
		same(t, "her rank", w.Policy().Rank(permissions.Member{ID: w.ann.ID}, w.Clock.Now()), 0)
	})
}

func TestWithoutTheAuditLogABanStillGetsACase(t *testing.T) {
	w := onSQLite(t)
	w.Discord.SetRolePermissions(w.Guild, w.Discord.Guild(w.Guild).BotRole, standin.Permissions(w.Parts.Needs()&^guilds.ViewAuditLog))
	w.Owner().Run("config doctor", nil).Says("lacks View Audit Log, so kicks and timeouts")

	bob := w.Join("bob")
	w.mod.Run("ban", args{"user": bob.ID}).Worked()
	w.mod.Run("unban", args{"user": bob.ID}).Worked()
	w.Discord.Kick(w.Guild, w.ann.ID, w.mod.ID, "unseen")
	w.Discord.Ban(w.Guild, w.ann.ID, w.mod.ID, "by hand")
	w.Settle()
	w.Discord.Unban(w.Guild, w.ann.ID, w.mod.ID)
	same(t, "cases", w.states(), "ban done, unban done, ban done, unban done")
	w.mod.Run("cases view", args{"number": 3}).Says("(ann) was banned", "by hand", "By someone unknown", "**Lifted** by case #4")
}

func TestWhatWasLiftedWhileTheBotWasDownShowsAsLifted(t *testing.T) {
	w := onSQLite(t)
	bob := w.Join("bob")
	w.mod.Run("ban", args{"user": bob.ID}).Worked()
	w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "1w"}).Worked()
	w.mod.Run("suspend", args{"user": w.ann.ID, "reason": "spam"}).Worked()
	w.mod.Run("cases active", nil).Says("**#1**", "**#2**", "**#3**")
	w.Stop()
	w.Discord.Unban(w.Guild, bob.ID, w.mod.ID)
	w.Discord.SetTimeout(w.Guild, w.ann.ID, time.Time{})
	w.Restart()

	w.mod.Run("cases view", args{"number": 1}).Says("**Lifted or replaced** outside this bot")
	w.mod.Run("cases active", nil).Says("**#3**").Lacks("**#1**", "**#2**")
	w.mod.Run("cases void", args{"number": 2, "reason": "a mistake"}).Says("Voided")
}

func TestARestartLosesNoneOfARaidsBans(t *testing.T) {
	w := onSQLite(t)
	const raiders = 30
	fault := w.Discord.Inject(standin.Fault{Path: memberPath, Hold: true})
	for i := range raiders {
		w.Discord.Ban(w.Guild, w.Discord.AddUser(fmt.Sprint("raider", i)), w.Owner().ID, "raid")
	}
	w.AwaitEvents()
	w.Stop()
	fault.Release()
	w.Restart()
	w.Settle()
	same(t, "cases", len(w.cases()), raiders)
}
