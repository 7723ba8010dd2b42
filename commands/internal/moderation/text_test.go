package moderation_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestAReasonArrivesWithItsLinksAndPicks(t *testing.T) {
	w := onSQLite(t)
	const link = "https://cdn.example.org/1/IMG_1.png?hm=3&"
	role := w.Ranked("*vip*", 1).Acting().Roles[0]
	reason := fmt.Sprintf("in <#%s> to <@%s> <a:big_grin:12> %s", w.General, w.mod.ID, link)

	w.mod.Run("warn", args{"user": w.ann.ID, "reason": fmt.Sprintf("<@&%s> %s", role, reason)}).Says(fmt.Sprintf("<@&%s> %s\n", role, reason))
	w.told(w.ann.ID, `@\*vip\*'s role `+reason+"\n")
	same(t, "posts", w.logged(reason), 1)

	w.mod.Run("cases edit", args{"number": 1, "reason": strings.Repeat("x", 70) + " " + link}).Says("<a:big_grin:12> <" + link + ">")
	w.mod.Run("cases search", nil).Says("x (link to cdn.example.org)").Lacks("https")
}

func TestASanctionStatesItsLength(t *testing.T) {
	w := onSQLite(t)
	for _, command := range []string{"timeout", "suspend", "ban"} {
		w.mod.Run(command, args{"user": w.ann.ID, "reason": "spam", "duration": "1M"}).Says("minutes or months", "1m", "30d")
		until := fmt.Sprintf("until <t:%d:f> (1 hour 30 minutes).", w.Clock.Now().Add(90*time.Minute).Unix())
		w.mod.Run(command, args{"user": w.ann.ID, "reason": "spam", "duration": "90m"}).Says(until)
		w.told(w.ann.ID, until)
		if command == "suspend" {
			w.ann.Run("whoami", nil).Says("(1 hour 30 minutes)")
		}
	}
	same(t, "posts", w.logged("(1 hour 30 minutes)"), 3)
}

func TestPermanentMeansNoEndWhereThereNeedBeNone(t *testing.T) {
	w := onSQLite(t)
	w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "forever"}).Says("needs an end", "28 days", "`/ban`")
	w.mod.Run("ban", args{"user": w.ann.ID, "delete_messages": "Forever"}).Says("needs a length", "`7d`")
	w.untouched(w.ann.ID)

	w.mod.Run("suspend", args{"user": w.ann.ID, "reason": "spam", "duration": "Indefinite"}).Says("was suspended.")
	w.mod.Run("ban", args{"user": w.ann.ID, "duration": "PERMANENT"}).Says("was banned.")
	same(t, "banned", w.banned(w.ann.ID), true)
	same(t, "timers", len(w.timers()), 0)
}

func TestARefusedDurationSaysHowToAskForNoEnd(t *testing.T) {
	w := onSQLite(t)
	for _, typed := range []string{"0", "-1", "ages"} {
		w.mod.Run("ban", args{"user": w.ann.ID, "duration": typed}).Says("For no end, write `permanent`")
		w.mod.Run("timeout", args{"user": w.ann.ID, "duration": typed}).Says("That did not work").Lacks("permanent")
	}
	w.untouched(w.ann.ID)
	w.mod.Run("ban", args{"user": w.ann.ID, "duration": "perm ban", "delete_messages": "None"}).Says("was banned.")
	same(t, "timers", len(w.timers()), 0)
}

func TestLongLinksAndPicksInTheAuditLogAndInLists(t *testing.T) {
	w := onSQLite(t)
	link := "https://cdn.example.org/" + strings.Repeat("a", 250)
	reason := fmt.Sprintf("%s in <#%s> <a:wave:12> %[1]s", link, w.General)
	channel := map[string]string{"ban": "channel " + w.General.String(), "lock": "#general"}
	for command, options := range map[string]args{"ban": {"user": w.ann.ID, "reason": reason}, "lock": {"reason": reason}} {
		w.Owner().Run(command, options).Worked()
		log, want := w.Discord.AuditLog(w.Guild), fmt.Sprintf(": %s in %s :wave: …", link, channel[command])
		if got := log[len(log)-1].Reason; !strings.HasSuffix(got, want) {
			t.Errorf("the audit log of /%s has %q, want it to end in %q", command, got, want)
		}
	}
	w.mod.Run("cases search", nil).Says(fmt.Sprintf("· (link to cdn.example.org) in <#%s>", w.General))
}
