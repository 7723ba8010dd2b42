package dashboard_test

import (
	"fmt"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func (w staffed) deny(u bottest.User, command string, channel permissions.ID) {
	w.T.Helper()
	options := args{"subject": u.ID, "command": command, "effect": "deny"}
	if channel != 0 {
		options["channel"] = channel
	}
	w.owner.Run("config overrides", options).Says("Saved")
}

func TestADelegateLetsNobodyIntoAChannelThatTheyCannotRead(t *testing.T) {
	w := staff(t)
	channel := w.channel(standin.Channel{Name: "plans"}, standin.Overwrite{ID: w.admin.ID, Deny: view})
	w.rule(channel, 3).Click("Confirm")
	before := w.Policy()
	for command, options := range map[string]args{
		"config roles":   {"role": w.Guild, "rank": 3},
		"config members": {"user": w.ann.ID, "rank": 3, "duration": "1h"},
	} {
		w.admin.Run(command, options).Denied(permissions.CodeAuthority).Says("cannot read yourself").Lacks("plans")
	}
	w.admin.Run("config roles", args{"role": w.Role("Helpers", 0), "rank": 4}).Denied(permissions.CodeAuthority)
	wantUnchanged(w.world, before)
	w.admin.Run("config roles", args{"role": w.Role("Regulars", 0), "rank": 2}).Says("Saved")
}

func TestADelegateShutsNoSeniorOut(t *testing.T) {
	w := staff(t)
	channel := w.private(standin.Overwrite{ID: w.admins, Allow: view})
	w.admin.Run("config channels", args{"channel": channel, "read": 3}).Says("could not undo this yourself").Click("Confirm").
		Click("Remove rule").Denied(permissions.CodeAuthority).Says("shut Heads (rank 6) out of #staff")
	w.reads(channel, w.mod, w.admin, w.head)
}

func TestParticipantsAreBelowTheEditor(t *testing.T) {
	w := staff(t)
	page := w.admin.Run("config channels", args{"read": 3}).Click("Confirm")
	for _, id := range []permissions.ID{w.admin.ID, w.admins, w.head.ID, w.heads} {
		page.Pick("Add participants", id).Denied(permissions.CodeAuthority)
	}
	page.Pick("Add participants", w.ann.ID).Says("Saved")
}

func TestAChannelsWriteRankOpensCommandsToo(t *testing.T) {
	w := staff(t)
	channel := w.channel(standin.Channel{Name: "plans"})
	w.rule(channel, 3).Click("Confirm")
	w.Put(permissions.Requirement{Pattern: "moderation.ban", Rank: 7}, permissions.Requirement{Pattern: "moderation.ban", Scope: channel})
	w.deny(w.admin, "ban", 0)

	before := w.Policy()
	w.admin.Run("config members", args{"user": w.ann.ID, "rank": 3}).Denied(permissions.CodeAuthority).Says("/ban")
	w.admin.Run("config channels", args{"channel": channel, "read": 1, "write": 1}).Denied(permissions.CodeAuthority)
	page := w.admin.Run("config channels", args{"channel": channel})
	page.Pick("Add participants", w.ann.ID).Denied(permissions.CodeAuthority)
	page.Click("Remove rule").Denied(permissions.CodeAuthority)
	wantUnchanged(w.world, before)
	w.admin.Run("config members", args{"user": w.ann.ID, "rank": 2}).Says("Saved")
}

func TestSomeoneElsesAllowDoesNotStandInADelegatesWay(t *testing.T) {
	w := staff(t)
	w.rule(w.channel(standin.Channel{Name: "plans"}), 3).Click("Confirm")
	w.Put(permissions.Requirement{Pattern: "moderation.ban", Rank: 7},
		permissions.Override{Subject: permissions.MemberSubject(w.ann.ID), Pattern: "moderation.ban", Effect: permissions.Allow})
	w.admin.Run("config roles", args{"role": w.Role("Helpers", 0), "rank": 3}).Says("Saved")
	w.admin.Run("config members", args{"user": w.ann.ID, "rank": 3}).Denied(permissions.CodeAuthority)
}

func TestAnEditIsGatedInTheChannelThatItNames(t *testing.T) {
	w := staff(t)
	a, b := w.Channel("a"), w.Channel("b")
	w.deny(w.admin, "*", a)
	w.deny(w.admin, "config", b)
	before := w.Policy()
	w.admin.Run("config channels", args{"channel": a, "write": 4}).Denied(permissions.CodeOverride)
	w.admin.Run("config commands", args{"channel": b, "command": "kick", "rank": 4}).Denied(permissions.CodeOverride)
	w.admin.Run("config overrides", args{"channel": b, "subject": w.ann.ID, "command": "kick", "effect": "allow"}).Denied(permissions.CodeOverride)
	wantUnchanged(w.world, before)
}

func TestAnEditThatItsAuthorCouldNotUndoSaysSoAndWaits(t *testing.T) {
	w := staff(t)
	w.deny(w.admin, "ban", 0)
	before := w.Policy()
	preview := w.admin.Run("config roles", args{"role": w.mods, "rank": "none"}).Says("could not undo this yourself", "until you confirm")
	wantUnchanged(w.world, before)
	preview.Click("Confirm").Says("Saved")
	w.mod.Run("kick", args{"user": w.ann.ID}).Denied(permissions.CodeRank)
}

func TestAPermanentRankProtectsBeneathATemporaryOne(t *testing.T) {
	w := staff(t)
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 6})
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 1, "duration": "1h"})
	for _, command := range []string{"kick", "ban", "warn", "suspend", "channel suspend"} {
		w.mod.Run(command, args{"user": w.ann.ID, "reason": "spam"}).Denied(permissions.CodeTarget)
	}
}

func TestDeletingItsRankDoesNotEndADemotion(t *testing.T) {
	w := staff(t)
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 4})
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 1, "duration": "1h"})
	deleted := w.owner.Run("config ranks", nil).Select("Choose a rank to rename or delete", "1 · Trusted").Click("Delete").Click("Confirm")
	w.ann.Run("whoami", nil).Says("You have **rank 0")
	deleted.Click("Undo").Says("Undone")
	w.ann.Run("whoami", nil).Says("You have **rank 1")
}

func TestAnyBanEndsPersonalPrivileges(t *testing.T) {
	for _, down := range []bool{false, true} {
		t.Run(fmt.Sprint("while the bot is down: ", down), func(t *testing.T) {
			w := staff(t)
			w.owner.Run("config members", args{"user": w.ann.ID, "rank": 5})
			if down {
				w.Stop()
			}
			w.Discord.Ban(w.Guild, w.ann.ID, w.owner.ID, "by right-click")
			if down {
				w.Restart()
			} else {
				w.Eventually("the rank is gone", func() bool { return w.Policy().Rank(permissions.Member{ID: w.ann.ID}, w.Clock.Now()) == 0 })
			}
			w.mod.Run("unban", args{"user": w.ann.ID}).Worked()
			w.Discord.AddMember(w.Guild, w.ann.ID)
			w.ann.Run("whoami", nil).Says("You have **rank 0")
		})
	}
}

func TestNobodyEditsACaseAboutThemselves(t *testing.T) {
	w := staff(t)
	w.mod.Run("warn", args{"user": w.ann.ID, "reason": "spam"}).Worked()
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 5})
	w.ann.Run("cases edit", args{"number": 1, "reason": "nothing"}).Denied(permissions.CodeAuthority)
	w.Discord.TransferOwnership(w.Guild, w.ann.ID)
	w.ann.Run("cases edit", args{"number": 1, "reason": "nothing"}).Denied(permissions.CodeAuthority)
}
