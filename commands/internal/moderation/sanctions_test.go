package moderation_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestEachSanctionReachesDiscordTheMemberAndTheLog(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		timedOutUntil := func() time.Time {
			member, _ := w.Discord.Member(w.Guild, w.ann.ID)
			return member.TimeoutUntil
		}
		w.mod.Run("warn", args{"user": w.ann.ID, "reason": "rude"}).Says("Case #1", "was warned", "rude", "told by DM")
		w.told(w.ann.ID, "Gophers", "You were warned", "rude", "The moderators")

		w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "28d"}).Says("Case #2", "was timed out until")
		same(t, "timeout", timedOutUntil().Sub(w.Clock.Now()), 28*24*time.Hour-time.Minute) // a margin for Discord's clock
		w.mod.Run("untimeout", args{"user": w.ann.ID}).Says("Case #3")
		same(t, "timeout lifted", timedOutUntil().IsZero(), true)

		w.mod.Run("kick", args{"user": w.ann.ID}).Says("Case #4", "was kicked", "told by DM")
		w.told(w.ann.ID, "You were kicked")
		same(t, "present", w.present(w.ann.ID), false)

		w.mod.Run("ban", args{"user": w.ann.ID, "delete_messages": "7 days"}).Says("Case #5", "was banned", "not in this server")
		ban, _ := w.Discord.Banned(w.Guild, w.ann.ID)
		same(t, "messages deleted", ban.DeleteMessages, 7*24*time.Hour)
		w.mod.Run("unban", args{"user": w.ann.ID}).Says("Case #6", "was unbanned")
		same(t, "banned", w.banned(w.ann.ID), false)

		for number := 1; number <= 6; number++ {
			same(t, "posts", w.logged(fmt.Sprintf("Case #%d ", number)), 1)
		}
	})
}

func TestASuspensionBlocksCommandsUntilItEnds(t *testing.T) {
	onBoth(t, func(_ *testing.T, w *world) {
		w.mod.Run("suspend", args{"user": w.ann.ID, "reason": "command spam", "duration": "1h"}).Says("was suspended until")
		w.Restart()
		w.ann.Run("report", args{"user": w.mod.ID, "reason": "unfair"}).Denied(permissions.CodeSuspended)
		w.mod.Run("cases edit", args{"number": 1, "reason": "flooding"}).Worked()
		w.ann.Run("whoami", nil).Says("case #1", "flooding")
		w.after(time.Hour)
		w.ann.Run("ping", nil).Says("Pong")
	})
}

func TestDiscordsAuditLogNamesTheModeratorInAnyScript(t *testing.T) {
	w := onSQLite(t)
	reason := "спам 荒らし 🚫 50% a+b\nsecond line " + strings.Repeat("é", 900)
	w.mod.Run("ban", args{"user": w.ann.ID, "reason": reason}).Worked()
	got := w.Discord.AuditLog(w.Guild)[0].Reason
	if want := fmt.Sprintf("mod (%s, case #1): %.100s", w.mod.ID, reason); !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start with %q", got, want)
	}
	same(t, "stored reason", w.cases()[0].Reason, reason)
}

func TestZeroDeletesNoMessages(t *testing.T) {
	w := onSQLite(t)
	w.Discord.Post(w.General, standin.Post{Author: w.ann.ID, Content: "hello"})
	for _, zero := range []string{"0", "0d", "0 hours"} {
		w.mod.Run("ban", args{"user": w.ann.ID, "delete_messages": zero}).Says("was banned")
	}
	same(t, "messages", len(w.Discord.Messages(w.General)), 1)
}

func TestBadInputNamesTheLimitAndDoesNothing(t *testing.T) {
	w := onSQLite(t)
	stranger := w.Discord.AddUser("stranger")
	for _, tt := range []struct {
		command string
		options args
		want    string
	}{
		{"timeout", args{"user": w.ann.ID, "duration": "28d 1s"}, "at most 28 days"},
		{"timeout", args{"user": w.ann.ID, "duration": " "}, "Give a duration"},
		{"ban", args{"user": w.ann.ID, "delete_messages": "8d"}, "last 7 days"},
		{"ban", args{"user": w.ann.ID, "duration": "10"}, "10"},
		{"ban", nil, "Choose a user"},
		{"warn", args{"user": w.ann.ID, "reason": " "}, "Give a reason"},
		{"warn", args{"user": w.ann.ID, "reason": strings.Repeat("x", 1001)}, "1000 characters"},
		{"kick", args{"user": stranger}, "not in this server"},
		{"unban", args{"user": stranger}, "not banned"},
		{"untimeout", args{"user": w.ann.ID}, "not timed out"},
		{"unsuspend", args{"user": w.ann.ID}, "not suspended"},
	} {
		w.mod.Unchecked().Run(tt.command, tt.options).Says("That did not work", tt.want)
	}
	w.untouched(w.ann.ID)
}

func TestWhatDiscordWouldRefuseComesWithItsCure(t *testing.T) {
	w := onSQLite(t)
	high := w.Join("high", w.Discord.AddRole(w.Guild, standin.Role{Name: "Helpers", Position: standin.BotRolePosition + 1}))
	w.mod.Run("kick", args{"user": high.ID}).Says("move my role above Helpers")
	w.untouched(high.ID)

	admin := w.Join("admin", w.Role("Admins", standin.Administrator))
	w.Owner().Run("timeout", args{"user": admin.ID, "duration": "1h"}).Says("no timeouts", "Administrator")

	w.Discord.SetRolePermissions(w.Guild, w.Discord.Guild(w.Guild).BotRole, standin.BotPermissions&^standin.BanMembers)
	w.mod.Run("ban", args{"user": w.ann.ID}).Says("lacks **Ban Members**")
	w.untouched(w.ann.ID)

	w.Discord.Inject(standin.Fault{Method: http.MethodDelete, Path: memberPath, Status: http.StatusForbidden, Code: 60003})
	w.mod.Run("kick", args{"user": w.ann.ID}).Says("two-factor")
}

// privileges gives a member all that a kick takes away, and returns what it must leave.
func (w *world) privileges(user permissions.ID) (lost, kept []permissions.Rule) {
	subject := permissions.MemberSubject(user)
	lost = []permissions.Rule{
		permissions.Assignment{Subject: subject, Rank: 1},
		permissions.Assignment{Subject: subject, Rank: 2, Expires: w.Clock.Now().Add(time.Hour)},
		permissions.Override{Subject: subject, Pattern: "moderation.warn", Effect: permissions.Allow},
		permissions.Participant{Channel: w.General, Subject: subject},
	}
	kept = []permissions.Rule{
		permissions.ChannelRule{Channel: w.General, Write: 1},
		permissions.Override{Subject: subject, Pattern: "general.report", Effect: permissions.Deny},
		permissions.Suspension{Member: user, Case: 99},
		permissions.Assignment{Subject: permissions.MemberSubject(w.mod.ID), Rank: 1},
	}
	w.Put(append(kept, lost...)...)
	return lost, kept
}

func (w *world) holds(rules []permissions.Rule, want bool) {
	w.T.Helper()
	for _, rule := range rules {
		same(w.T, fmt.Sprintf("%#v exists", rule), w.Policy().Rule(rule.Key()) != nil, want)
	}
}

func TestRemovalTakesPrivilegesAndLeavesRestrictions(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"kick", "ban"} {
		t.Run(command, func(t *testing.T) {
			w := onSQLite(t)
			lost, kept := w.privileges(w.ann.ID)
			w.mod.Run(command, args{"user": w.ann.ID}).Worked()
			w.holds(lost, false)
			w.holds(kept, true)
		})
	}
}

func TestABrokenLogChannelFailsNothingElse(t *testing.T) {
	w := onSQLite(t)
	w.Discord.SetOverwrite(w.log, standin.Overwrite{ID: w.Discord.Bot(), Deny: standin.SendMessages})
	w.mod.Run("kick", args{"user": w.ann.ID}).Says("was kicked")
	w.mod.Run("cases edit", args{"number": 1, "reason": "spam"}).Says("spam")
	same(t, "posts", w.logged("Case #1"), 0)
}
