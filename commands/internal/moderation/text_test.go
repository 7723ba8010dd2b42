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
	w.mod.Run("cases search", nil).Says("x …").Lacks("https")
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
