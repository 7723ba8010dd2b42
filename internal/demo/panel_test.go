package demo

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// signIn follows the link of /config web, and returns the address of the matrix.
func (p tab) signIn() string {
	p.t.Helper()
	p.enter("/config web")
	p.do(chromedp.Navigate(evaluate[string](p, `document.querySelector(%q).href`, latest+` a[href*="/sign-in#"]`)))
	p.sees("button", "Sign in")
	p.inspect("sign-in")
	p.follow("button", "Sign in", "Matrix")
	return evaluate[string](p, `location.href`)
}

// follow clicks, and waits for a page with a heading.
func (p tab) follow(selector, text, heading string) {
	p.t.Helper()
	x, y := p.sees(selector, text)
	_, err := chromedp.RunResponse(p.ctx, chromedp.MouseClickXY(x, y))
	must(p.t, err)
	p.sees("h1", heading)
}

// inspect runs axe on the page, light at a desktop's width and dark at a phone's, and checks
// that it fits both.
func (p tab) inspect(name string) {
	p.t.Helper()
	axe, err := os.ReadFile(os.Getenv("RANKGATE_TEST_AXE"))
	if err != nil && os.Getenv("RANKGATE_TEST_BROWSER") == "require" {
		p.t.Fatalf("RANKGATE_TEST_AXE must name axe.min.js: %v", err)
	}
	for _, screen := range []struct {
		name, scheme  string
		width, height int64
	}{{"phone", "dark", 375, 740}, {"desktop", "light", 1280, 860}} {
		p.do(chromedp.EmulateViewport(screen.width, screen.height))
		_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}},
		})
		must(p.t, err)
		if evaluate[bool](p, `document.documentElement.scrollWidth > innerWidth`) {
			p.t.Errorf("%s is wider than a %s", name, screen.name)
		}
		p.shoot("panel-" + name + "-" + screen.name)
		if axe == nil || strings.HasPrefix(name, "large") { // where it takes minutes
			continue
		}
		const check = `;axe.run({preload: false}).then((r) => r.violations.map((v) => v.id + ": " + v.nodes[0].html + " " + v.nodes[0].failureSummary))`
		violations, err := chromedp.Run(p.ctx, chromedp.Evaluate[[]string](string(axe)+check, func(e *runtime.EvaluateParams) { e.AwaitPromise = new(true) }))
		must(p.t, err)
		for _, violation := range violations {
			p.t.Errorf("%s on a %s: %s", name, screen.name, violation)
		}
	}
}

func (p tab) inspectPages(prefix, home string, member snowflake.ID) {
	p.t.Helper()
	for name, path := range map[string]string{
		"ranks": "ranks", "roles": "ranks?#roles", "exceptions": "exceptions", "audit": "audit", "cases": "cases", "case": "cases/1", "doctor": "doctor",
		"member": "?member=" + member.String(), "explain": "explain?command=ban&member=" + member.String(),
	} {
		p.do(chromedp.Navigate(home + path))
		evaluate[bool](p, `document.querySelectorAll("details").forEach((d) => (d.open = true)) ?? true`)
		p.inspect(prefix + name)
	}
}

func (p tab) setUp() {
	p.t.Helper()
	p.be("owner")
	p.enter("/config overview")
	p.press("Quick setup")
	p.press("Confirm")
	p.enter("/config overrides subject:@member command:purge effect:allow channel:#general duration:1h")
	p.enter("/warn user:@spammer reason:Posts adverts")
}

func TestPanelEditsTheMatrixConfirmsAndUndoes(t *testing.T) {
	r := start(t)
	p := r.open()
	p.setUp()
	home := p.signIn()
	p.inspect("matrix")
	cell := func(command, label string) string {
		return fmt.Sprintf(`input[name="rank:%s"][aria-label^=%q]`, command, label)
	}

	p.click(cell("moderation.warn", "Rank 1 cannot"), "")
	p.sees("#why", "Rank 1 cannot run /warn")
	p.click(cell("moderation.kick", "Rank 4 can"), "")
	p.keys(kb.ArrowRight)
	p.sees("#why", "Rank 5 can run /kick")
	p.sees("#staged", "2 changes")
	p.inspect("staged")
	p.follow("button", "Review", "Review the change")
	p.sees("li", "/kick needs rank 5")
	p.inspect("review")
	p.follow("button", "Confirm", "Saved")
	p.follow("a", "Back", "Matrix")
	p.sees(cell("moderation.warn", "Rank 1 can run")+":checked", "")

	p.follow("nav a", "Audit", "Audit log")
	p.follow("button", "Undo", "Review the change")
	p.follow("button", "Confirm", "Undone")
	p.follow("nav a", "Matrix", "Matrix")
	p.sees(cell("moderation.warn", "Rank 1 cannot"), "")
	p.sees(cell("moderation.kick", "Rank 4 can"), "")
	p.inspectPages("", home, r.id("member"))
}

func TestPanelFitsALargeServer(t *testing.T) {
	r := start(t, func(discord *standin.Server, s *sample) {
		for i := len(discord.Roles(s.guild)); i < 250; i++ {
			role := standin.Role{Name: fmt.Sprintf("Role %d %s", i, strings.Repeat("long", i%20))}
			if i%5 == 0 {
				role.Permissions = standin.KickMembers
			}
			discord.AddRole(s.guild, role)
		}
		for i := range 170 {
			s.external = append(s.external, fmt.Sprintf("module%d.%s%d", i/10, strings.Repeat("command", 1+i%4), i))
		}
	})
	p := r.open()
	p.setUp()
	home := p.signIn()
	p.inspect("large-matrix")
	p.sees("th", "module16.commandcommand169")
	p.inspectPages("large-", home, r.id("member"))
}
