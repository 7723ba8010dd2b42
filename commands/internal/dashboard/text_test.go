package dashboard_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

func TestRolesOfOneNameAreToldApart(t *testing.T) {
	w := start(t)
	first, second := w.Role("Mods", 0), w.Role("M\u043eds", 0)
	mention, hebrew := w.Role("<@&1>", 0), w.Role("\u202eמנהלים", 0)
	for role, shown := range map[permissions.ID]string{
		first: fmt.Sprintf("Mods (ID %s)", first), second: fmt.Sprintf("M\u043eds (ID %s)", second),
		mention: `\<@&1>`, hebrew: "\u2068מנהלים\u2069",
	} {
		w.Owner().Run("config roles", args{"role": role, "rank": 3}).Says(shown + " has rank 3")
	}
	w.Owner().Run("config roles", args{"rank": 3}).Select("Remove roles", fmt.Sprintf("Mods (ID %s)", first)).Says("Saved")
	if w.Policy().Rule(permissions.Assignment{Subject: permissions.RoleSubject(first)}.Key()) != nil {
		t.Error("the chosen role kept its rank")
	}
}

func TestAnOverrideShowsItsLengthAndItsWholeNote(t *testing.T) {
	w := start(t)
	ann, log := w.Join("ann"), w.Channel("log")
	w.Put(permissions.LogChannel{Channel: log})
	link := "https://example.org/" + strings.Repeat("a_", 60)
	want := fmt.Sprintf("(2 hours) (“see <#%s> <%s>”)", w.General, link)

	w.Owner().Run("config overrides", args{
		"subject": ann.ID, "command": "ping", "effect": "deny", "duration": "2h", "reason": fmt.Sprintf("see <#%s> %s", w.General, link),
	}).Says(want)
	w.Settle()
	if posts := w.Discord.Messages(log); !strings.Contains(posts[len(posts)-1].Text(), want) {
		t.Errorf("the post lacks %q:\n%s", want, posts[len(posts)-1].Text())
	}
	w.Advance(time.Minute)
	w.Owner().Run("config overrides", nil).Says(want)
}

func TestPermanentIsLikeNoDuration(t *testing.T) {
	w := start(t)
	owner, ann := w.Owner(), w.Join("ann")
	subject := permissions.MemberSubject(ann.ID)

	owner.Run("config members", args{"user": ann.ID}).Click("Temporary rank").
		Submit(fields{"rank": "2", "duration": "forever"}).Says("needs an end", "Set their permanent rank")
	owner.Run("config members", args{"user": ann.ID, "rank": 2, "duration": "Permanent"}).Says("Saved")
	wantRules(w, permissions.Assignment{Subject: subject, Rank: 2})
	owner.Run("config members", args{"user": ann.ID, "rank": 3, "duration": "1w"}).Says("(7 days)")
	owner.Run("config members", args{"user": ann.ID, "rank": "none", "duration": "forever"}).Says("Saved")
	wantRules[permissions.Assignment](w)

	owner.Run("config overrides", args{"subject": ann.ID, "command": "ping", "effect": "deny", "duration": "never"}).Says("Saved")
	wantRules(w, permissions.Override{Subject: subject, Pattern: "general.ping", Effect: permissions.Deny})
	owner.Run("config overrides", args{"subject": ann.ID, "command": "ping", "effect": "clear", "duration": "for good"}).Says("Saved")
	wantRules[permissions.Override](w)
}
