package moderation_test

import (
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// letIn has a user read the log channel.
func (w *world) letIn(u bottest.User) {
	w.T.Helper()
	w.Discord.SetOverwrite(w.log, standin.Overwrite{ID: u.ID, Allow: standin.ViewChannel})
	w.AwaitEvents()
}

// lastPost puts the log channel's newest post before a user.
func (w *world) lastPost(u bottest.User) bottest.Reply {
	w.T.Helper()
	w.Settle()
	posts := w.Discord.Messages(w.log)
	for i := len(posts) - 1; ; i-- {
		if !strings.Contains(posts[i].Text(), "Rules changed") {
			return w.Reply(u.In(w.log).Actor.Open(posts[i]), nil)
		}
	}
}

func (w *world) warn(reason string) bottest.Reply {
	w.T.Helper()
	return w.mod.Run("warn", args{"user": w.ann.ID, "reason": reason})
}

func TestAVoidedWarningStaysOnRecordAndCountsNoMore(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		w.warn("spam").Says("(ann) was warned", "1st warning")
		w.warn("a mix-up").Says("2nd warning")
		w.Settle() // or its own post may show it voided too
		void := args{"number": 2, "reason": "wrong member"}
		w.ann.Run("cases void", void).Denied(permissions.CodeRank)
		w.Ranked("peer", 3).Run("cases void", void).Denied(permissions.CodeAuthority)

		w.mod.Run("cases void", void).Says("Warning (voided)", "wrong member", "They were told by DM")
		w.told(w.ann.ID, "Case #2", "was a mistake", "wrong member")
		same(t, "posts", w.logged("**Voided**"), 1)
		w.mod.Run("cases void", void).Says("voided already")
		w.mod.Run("cases edit", args{"number": 1, "reason": "link spam"}).Says("/whoami")
		w.mod.Run("cases edit", args{"number": 2, "reason": "a mix-up again"}).Worked().Lacks("/whoami")
		w.warn("again").Says("2nd warning")
		w.ann.Run("whoami", nil).Says("2 warnings", "spam", "again").Lacks("mix-up", w.mod.ID.String())
		w.mod.OnUser("Member history", w.ann.ID).Says("3 cases", "**On record:** 2 warnings", "**In force:** nothing").
			Select("Open a case", "2").Says("Voided", "(mod)").Click("Back").Says("3 cases")

		w.Put(permissions.Assignment{Subject: permissions.MemberSubject(w.ann.ID), Rank: 5})
		w.ann.Run("cases void", args{"number": 1, "reason": "no"}).Denied(permissions.CodeAuthority).Says("about themselves")
	})
}

func TestNewCommandsAlsoDemandThoseThatTheyStandFor(t *testing.T) {
	w := onSQLite(t)
	w.warn("spam")
	w.Put(permissions.Requirement{Pattern: "moderation.cases.edit", Rank: 5}, permissions.Requirement{Pattern: "moderation.cases.search", Rank: 5})
	w.mod.Run("cases void", args{"number": 1, "reason": "no"}).Denied(permissions.CodeRank)
	w.mod.Run("cases active", nil).Denied(permissions.CodeRank)
	w.mod.OnUser("Member history", w.ann.ID).Denied(permissions.CodeRank)
}

func TestASanctionInForceIsLiftedBeforeItIsVoided(t *testing.T) {
	w := onSQLite(t)
	w.Owner().Run("config settings", args{"appeal": "See https://example.org/appeal_form"}).Says("Saved")
	w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "1w"})
	w.told(w.ann.ID, "**To appeal:** See https://example.org/appeal_form")
	w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "10m"}).Says("This replaces case #1, which would have ended on", "2nd timeout")
	same(t, "posts", w.logged("This replaces case #1"), 1)

	w.mod.Run("cases void", args{"number": 1, "reason": "too long"}).Says("Voided")
	w.mod.Run("cases void", args{"number": 2, "reason": "no"}).Says("still in force", "`/untimeout`")
	w.mod.Run("cases search", args{"user": w.ann.ID}).Says("**In force**\n- **#2**")
	w.after(10 * time.Minute)
	w.mod.Run("cases void", args{"number": 2, "reason": "no"}).Says("Voided")
}

func TestMembersNeverHearOfNotesOrSilentCases(t *testing.T) {
	w := onSQLite(t)
	owner := w.Owner()
	w.letIn(w.mod)
	owner.Run("cases note", args{"user": w.mod.ID, "text": "secret-note"}).Says("never sees it").Lacks("DM")
	owner.Run("warn", args{"user": w.mod.ID, "reason": "secret-warning", "silent": true})
	owner.Run("cases edit", args{"number": 2, "reason": "secret-edit"}).Says("Silent")
	owner.Run("cases void", args{"number": 2, "reason": "secret-void"}).Says("is not told")

	same(t, "posts", w.logged("secret"), 0)
	same(t, "DMs to them", len(w.Discord.DMs(w.mod.ID)), 0)
	same(t, "DMs to the owner", len(w.Discord.DMs(owner.ID)), 4)
	w.mod.Run("whoami", nil).Lacks("secret")
	w.mod.OnUser("Member history", w.mod.ID).Says("No cases")
	w.mod.Run("cases view", args{"number": 1}).Says("no case #1")
	w.mod.Run("cases note", args{"user": owner.ID, "text": "no"}).Denied(permissions.CodeTarget)
	w.ann.Run("cases note", args{"user": w.mod.ID, "text": "no"}).Denied(permissions.CodeRank)

	w.mod.Run("cases note", args{"user": w.ann.ID, "text": "for staff"})
	same(t, "posts", w.logged("**Note:** for staff"), 1)
}

func TestACaseRecordsItsDM(t *testing.T) {
	w := onSQLite(t)
	w.Discord.CloseDMs(w.ann.ID)
	w.warn("unheard")
	w.mod.Run("cases view", args{"number": 1}).Says("The DM did not arrive")
	w.ann.Run("whoami", nil).Lacks("unheard")

	w.Discord.RemoveMember(w.Guild, w.ann.ID)
	w.warn("on the way out").Says("(ann) was warned", "not in this server")
}

func TestAReportIsNeverPostedWhereItsSubjectReads(t *testing.T) {
	w := onSQLite(t)
	owner := w.Owner()
	w.letIn(w.mod)
	w.ann.Run("report", args{"user": w.mod.ID, "reason": "bullying"}).Says("by DM to the server's owner").Lacks("staff were notified")
	w.told(owner.ID, "bullying", "(ann)", "can read the log channel")
	same(t, "buttons in the DM", len(w.Discord.DMs(owner.ID)[0].Controls()), 0)

	w.ann.Run("report", args{"user": owner.ID, "reason": "bullying too"}).Says("nobody was notified")
	w.ann.Run("cases edit", args{"number": 1, "reason": "x"}).Denied(permissions.CodeRank)
	same(t, "DMs to the owner", len(w.Discord.DMs(owner.ID)), 1)
	w.mod.Run("cases active", nil).Says("**#2**").Lacks("**#1**")

	view := owner.Run("cases view", args{"number": 1})
	view.As(w.mod).Click("Dismiss").Says("no case #1")
	view.Click("Resolve").Says("Report (resolved)")
	same(t, "posts", w.logged("bullying"), 0)
}

func TestAReportIsClosedOnceFromItsPost(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		bob := w.Join("bob")
		w.ann.Run("report", args{"user": bob.ID, "reason": "rude"}).Says("staff were notified")
		post := w.lastPost(w.mod).Says("🚩")
		view := w.mod.Run("cases active", nil).Says("Open reports").Select("Open a case", "1")
		post.As(w.ann).Click("Dismiss").Denied(permissions.CodeRank)

		post.Click("Dismiss").Says("**Dismissed** by")
		view.Click("Resolve").Says("was dismissed already")
		same(t, "DMs to the reporter", len(w.Discord.DMs(w.ann.ID)), 1)
		same(t, "the DM names the moderator", strings.Contains(w.told(w.ann.ID, "was dismissed"), w.mod.ID.String()), false)
		same(t, "buttons left", len(w.lastPost(w.mod).Controls()), 0)
		w.mod.Run("cases active", nil).Says("No report is open")

		w.ann.Run("report", args{"user": bob.ID, "reason": "again"})
		w.mod.Run("cases view", args{"number": 2}).Click("Resolve").Says("They were told by DM")
		same(t, "buttons left", len(w.lastPost(w.mod).Says("**Resolved**").Controls()), 0)
	})
}

func TestAKeptMessageShowsOnlyToThoseWhoCanReadItsChannel(t *testing.T) {
	w := onSQLite(t)
	bob, insider := w.Join("bob"), w.Ranked("insider", 3)
	overwrites := []standin.Overwrite{{ID: w.Guild, Deny: standin.ViewChannel}}
	for _, id := range []permissions.ID{w.Discord.Bot(), bob.ID, w.ann.ID, insider.ID} {
		overwrites = append(overwrites, standin.Overwrite{ID: id, Allow: standin.ViewChannel})
	}
	club := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "club", Overwrites: overwrites})
	w.letIn(w.mod)
	message := w.Discord.Post(club, standin.Post{Author: bob.ID, Content: "@everyone **private** words"})

	w.ann.In(club).OnMessage("Warn author", message).Denied(permissions.CodeRank)
	w.ann.In(club).OnMessage("Report message", message).Submit(bottest.Fields{"reason": "rude"}).Says("staff were notified")
	w.lastPost(w.mod).Says("The message is kept").Lacks("words").As(insider).Click("Resolve").Lacks("words")
	w.mod.Run("cases view", args{"number": 1}).Lacks("words", message.String())
	insider.Run("cases view", args{"number": 1}).Says(`\*\*private\*\* words`, "/"+club.String()+"/"+message.String())

	public := w.Discord.Post(w.General, standin.Post{Author: bob.ID, Content: "open words"})
	w.mod.OnMessage("Warn author", public).Submit(bottest.Fields{"reason": "spam"}).Says("(bob) was warned")
	w.lastPost(w.mod).Says("open words")
	w.told(bob.ID, "open words")

	unknownToDiscordgo := w.Discord.Post(w.General, standin.Post{Author: insider.ID, Content: "laid out", ComponentsV2: true})
	w.mod.OnMessage("Warn author", unknownToDiscordgo).Submit(bottest.Fields{"reason": "my words"}).Denied(permissions.CodeTarget).Says("my words")
}

func TestTheLongestTextsLeaveACaseWhole(t *testing.T) {
	w := onSQLite(t)
	text := strings.Repeat("*", 1990) + "THREAT"
	w.Owner().Run("config settings", args{"appeal": strings.Repeat("*", 500)})
	message := w.Discord.Post(w.General, standin.Post{Author: w.ann.ID, Content: text})
	w.mod.OnMessage("Warn author", message).Submit(bottest.Fields{"reason": strings.Repeat("*", 1000)}).Says("1st warning", "told by DM")
	w.told(w.ann.ID, "To appeal", "— The moderators")
	same(t, "the attached message", string(w.mod.Run("cases view", args{"number": 1}).Says("\n> ").Files[0].Data), text)
}

func TestNoCaseNamesASilentOneToItsSubject(t *testing.T) {
	w := onSQLite(t)
	for _, silent := range []bool{false, true, false} {
		w.Owner().Run("timeout", args{"user": w.mod.ID, "duration": "1h", "silent": silent}).Worked()
	}
	w.after(time.Hour)
	w.mod.Run("cases view", args{"number": 1}).Says("Timeout").Lacks("#2")
	w.mod.Run("cases view", args{"number": 3}).Says("Timeout").Lacks("#2")
}
