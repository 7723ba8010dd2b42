package dashboard_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// crawl walks from a panel to every kind of screen that buttons and menus lead
// to, and returns all their text. It follows every page of a list, and a few
// items of each kind. The stand-in fails the test if a screen breaks a limit.
func crawl(w *world, start bottest.Reply, check func(text string)) string {
	w.T.Helper()
	const itemsOfAKind = 3
	var (
		all    strings.Builder
		values = regexp.MustCompile(`/([a-z])[^/]*`)
		seen   = map[string]bool{}
		kinds  = map[string]int{}
	)
	fresh := func(screen, to string, isPage bool) bool {
		kind := screen + values.ReplaceAllString(to, "/$1")
		if seen[screen+to] || !isPage && kinds[kind] >= itemsOfAKind {
			return false
		}
		seen[screen+to] = true
		kinds[kind]++
		return true
	}
	for queue := []bottest.Reply{start}; len(queue) > 0; queue = queue[1:] {
		panel := queue[0].Worked()
		text := fmt.Sprint(panel.Text(), panel.Controls())
		for _, file := range panel.Files {
			text += string(file.Data)
		}
		check(text)
		all.WriteString(text)
		if _, ok := panel.Control("Back"); !ok && !strings.Contains(text, "Who may do what") {
			w.T.Fatalf("there is no way back from:\n%s", panel)
		}
		for _, control := range panel.Controls() {
			screen, rest, _ := strings.Cut(control.CustomID, "/")
			if to, ok := strings.CutPrefix(rest, "show"); ok && fresh(screen, to, control.Label == "Next") {
				queue = append(queue, panel.Click(control.CustomID))
			}
			for _, option := range control.Options {
				if rest == "go" && fresh(screen, option.Value, false) {
					queue = append(queue, panel.Select(control.CustomID, option.Value))
				}
			}
		}
	}
	return all.String()
}

// longest pads a name with what takes the most room once escaped or counted.
func longest(start string, length int) string {
	return start + string([]rune(strings.Repeat("*😀_", length))[:length-len(start)])
}

// manyCommands returns 200 commands with the longest names: 171 in one module,
// and more modules than a menu holds.
func manyCommands() []bot.Module {
	word := func(letter string, i int) string { return fmt.Sprintf("%s%02d%s", letter, i, strings.Repeat("_", 29)) }
	modules := make([]bot.Module, 30)
	for c := range 200 {
		m := max(c-170, 0)
		modules[m].Name = word("m", m)
		modules[m].Commands = append(modules[m].Commands, bot.Command{
			Path:        word("c", c/20) + " " + word("g", c/10) + " " + word("s", c%10),
			Description: longest("", 50), Suggested: 1 + permissions.Rank(c%7),
			Run: bot.RequiresCommandPermission(func(*bot.Context) error { return nil }),
		})
	}
	return modules
}

func TestEveryScreenFitsALargeServer(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{Modules: manyCommands()})
	var roles, channels []permissions.ID
	for i := range 248 {
		roles = append(roles, w.Role(longest(fmt.Sprintf("r%03d", i), 100), standin.KickMembers))
	}
	for i := range 30 {
		channels = append(channels, w.Channel(longest(fmt.Sprint("c", i), 100)))
	}
	w.Restart()

	var rules []permissions.Rule
	for rank := range permissions.MaxRank + 1 {
		rules = append(rules, permissions.RankName{Rank: rank, Name: longest(fmt.Sprint("rank", rank), 100), Description: longest("", 500)})
	}
	commands, later := w.Parts.Catalog.Governed(permissions.Everything), w.Clock.Now().Add(time.Hour)
	for i, role := range roles[:240] {
		rank := permissions.Rank(3)
		if i >= 120 {
			rank = 4 + permissions.Rank(i%7)
		}
		rules = append(rules, permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: rank})
	}
	for i, channel := range channels {
		member, command := permissions.MemberSubject(w.Join("member").ID), commands[len(commands)-20-i].Name
		rules = append(rules,
			permissions.Assignment{Subject: member, Rank: 2}, permissions.Assignment{Subject: member, Rank: 4, Expires: later},
			permissions.Requirement{Pattern: command, Scope: channel, Rank: 0},
			permissions.Override{
				Subject: permissions.RoleSubject(roles[i]), Pattern: command, Scope: channel,
				Effect: permissions.Deny, Below: 9, Expires: later, Reason: longest("", 500),
			})
	}
	w.Put(rules...)

	owner := w.Owner()
	owner.Run("config overview", nil).Click("Quick setup").Says("more").Click("Confirm").Says("Saved")
	seen := crawl(w, owner.Run("config overview", nil), func(string) {})
	for _, title := range []string{"Ranks", "Roles of", "Members", "New override", "Audit log", "Doctor", "Export", "Settings", "Channels"} {
		if !strings.Contains(seen, title) {
			t.Errorf("the crawl never reached %q", title)
		}
	}

	// Each of a rank's roles is on some page, and editing one page loses none.
	count := func() int { return len(permissions.Rules[permissions.Assignment](w.Policy())) }
	before, page, listed := count(), owner.Run("config roles", args{"rank": 3}), ""
	for more := true; more; {
		listed += page.Text()
		if _, more = page.Control("Next"); more {
			page = page.Click("Next")
		}
	}
	for i := range 120 {
		if !strings.Contains(listed, fmt.Sprintf("r%03d", i)) {
			t.Fatalf("role %d is on no page", i)
		}
	}
	page.Click("Previous").Pick("Add roles", roles[200:225]...).Says("Saved").Click("Undo")
	page.Select("Remove roles", roles[247].String())
	if count() != before-1 {
		t.Fatalf("%d assignments are left of %d", count(), before)
	}
	owner.Run("config ranks", nil).Select("Choose a rank to rename or delete", "/k3").Click("Delete").Click("Confirm").Click("Undo").Says("Undone")
}
