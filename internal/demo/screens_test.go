package demo

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// TestPageShowsEveryScreen walks the dashboard, using each kind of control. To
// keep a picture of each screen:
//
//	RANKGATE_TEST_SHOTS=/some/folder go test -count=1 -run TestPage ./internal/demo
func TestPageShowsEveryScreen(t *testing.T) {
	r := start(t)
	p := r.open()
	count := 0
	shows := func(name, text string) {
		t.Helper()
		p.sees(latest, text)
		count++
		p.shoot(fmt.Sprintf("%02d-%s", count, name))
	}

	p.be("owner")
	p.enter("/config overview")
	shows("overview", "Quick setup")
	p.press("Quick setup")
	shows("setup-preview", "Moderators")
	p.press("Confirm")
	shows("setup-result", "Undo")
	p.sees("#step-kick.current", "") // the guide passes over a refusal that would not come

	p.enter("/config overview")
	shows("ladder", "↳ /ban")

	p.enter("/config ranks")
	shows("ranks", "Junior Moderator")
	p.choose("Choose a rank", "Junior Moderator")
	shows("rank", "Helpers")
	p.click(latest+" .button", "Rename")
	p.sees("dialog", "Description")
	shows("rank-form", "Helpers")
	p.keys(kb.Escape)

	p.enter("/config roles")
	shows("roles", "Admins")
	p.choose("Choose a rank", "Trusted")
	p.choose("Add roles", "Regulars", "Helpers")
	p.sees(latest+" .embed:last-of-type", "Helpers")
	shows("roles-of-rank", "Regulars")

	p.enter("/config members")
	shows("members", "Members")
	p.choose("Choose a member", "@spammer")
	p.click(latest+" .button", "Temporary rank")
	p.sees("dialog", "Duration")
	p.answered(func() { p.keys("1" + kb.Tab + "soon" + kb.Enter) })
	shows("form-refused", "You typed")
	p.click(latest+" .button", "Edit what you typed")
	p.sees("dialog", "Duration")
	if got := evaluate[string](p, `[...document.querySelectorAll("dialog input")].map((box) => box.value).join()`); got != "1,soon" {
		t.Errorf("the form opens again with %q", got)
	}
	p.answered(func() { p.keys(kb.Tab + "2h" + kb.Enter) })
	p.sees(latest+" .embed time", "")
	shows("member", "@spammer")

	p.enter("/config commands")
	shows("commands", "moderation")
	p.choose("Choose a module", "moderation")
	shows("module", "/ban")
	p.choose("Choose a command", "/warn")
	shows("command", "/warn")
	p.click(latest+" .select", "Set the rank")
	p.sees(".menu .option:focus", "Member")
	shows("command-menu", "/warn")
	p.answered(func() { p.keys(kb.ArrowDown + kb.Enter) })
	p.sees(latest, "Undo")

	p.enter("/config overrides")
	shows("overrides-empty", "Overrides")
	p.press("Add")
	p.choose("Who", "@member")
	p.choose("What", "/purge")
	p.choose("Where", "#general")
	p.sees(latest+" .select", "@member")
	p.sees(latest+" .select span:not(.muted)", "/purge")
	shows("override-form", "#general")
	p.click(latest+" .button", "Allow")
	p.answered(func() { p.click("dialog .button", "Submit") })
	shows("overrides", "/purge")

	p.enter("/config channels")
	shows("channels", "Channels")
	p.choose("Choose a channel", "#announcements")
	p.choose("to write", "3")
	shows("channel-preview", "Confirm")
	p.press("Confirm")
	shows("channel", "Participants")

	p.enter("/config settings")
	p.choose("log channel", "#mod-log")
	shows("settings", "#mod-log")
	p.enter("/config audit")
	shows("audit", "Undo")
	p.enter("/config doctor")
	shows("doctor", "Back")
	p.enter("/config export")
	shows("export", ".yaml")

	_, _, rules := r.send(r.request(http.MethodGet, "/"+evaluate[string](p, `document.querySelector("a.file").getAttribute("href")`), nil))
	edited := filepath.Join(t.TempDir(), "my rules.yaml")
	must(t, os.WriteFile(edited, []byte(strings.ReplaceAll(rules, "Trusted", "Veteran")), 0o600))
	p.keys("/config import file:")
	p.sees("#suggestions .option", "Choose a file")
	p.do(chromedp.SetUploadFiles(chromedp.ID("upload"), []string{edited}))
	p.sees("#popup:not(:has(.option))", "")
	p.answered(func() { p.keys(kb.Enter) })
	shows("import", "Veteran")
	p.press("Confirm")

	p.enter("/access explain user:@member command:purge")
	shows("explain", "@member can run")
	p.enter("/access who command:purge")
	shows("who", "@member")
	p.click("#sidebar .place", "#mod-log")
	p.sees("#place", "#mod-log")
	shows("log", "Veteran")

	p.be("member")
	p.sees(".empty", "cannot see this channel")
	p.click("#sidebar .place", "#general")
	p.sees("#line:enabled", "")
	p.enter("/ban user:@spammer")
	shows("refusal", "denied: rank")

	p.do(chromedp.EmulateViewport(420, 1400))
	shows("narrow", "denied: rank")
	if evaluate[bool](p, `document.documentElement.scrollWidth > innerWidth`) {
		t.Error("a narrow window scrolls sideways")
	}
}
