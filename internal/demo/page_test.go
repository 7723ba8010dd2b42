package demo

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestPageGuideLeadsFromARefusalToAnUndo(t *testing.T) {
	r := start(t)
	p := r.open()
	p.do(chromedp.EmulateViewport(1280, 960)) // the pictures in docs/images are from this test
	p.sees("#top", "This is a simulation")
	p.shoot("guide-0-start")
	follow := func(s step) {
		p.click(fmt.Sprintf("#step-%s.current button", s), "Type it for me")
		p.sees("#usage", "/")
		p.answered(func() { p.keys(kb.Enter) })
	}

	follow(stepRefusal)
	p.sees(latest, "denied: unconfigured")
	p.shoot("guide-1-refusal")

	follow(stepSetup)
	p.press("Quick setup")
	p.sees("#step-setup.current", "")
	p.shoot("guide-2-setup")
	p.press("Confirm")
	p.enter("/config overview")
	p.sees(latest, "↳ /ban")
	p.sees("#step-kick.current", "")
	p.shoot("guide-2-overview")

	follow(stepKick)
	p.sees(".persona", "troublemakerremoved")
	p.shoot("guide-3-kick")

	follow(stepExplain)
	p.sees(latest, "@member cannot run")
	p.sees("#step-explain.done", "")
	p.shoot("guide-4-explain")

	follow(stepUndo)
	p.press("Undo")
	p.sees("#step-undo.done", "")
	p.shoot("guide-5-undo")

	follow(stepMode)
	p.press("Make it restricted")
	p.sees(".audience .read", "member")
	follow(stepSlowmode)
	p.sees("#place", "slowmode 10s")
	p.click("#sidebar .place", "#general")
	p.sees("#place", "#general")
	p.enter("/slowmode interval:10s")
	p.sees(latest, "denied: ")
	follow(stepPanel)
	p.sees(latest+" a", "/sign-in#")
	p.sees("#guide .finished", "")

	p.be("moderator")
	p.enter("/kick user:@spammer")
	p.sees(latest, "denied: unconfigured")

	p.be("troublemaker")
	p.click("#sidebar .place", "rankgate")
	p.sees(latest, "Breaking the rules")
	p.shoot("guide-6-dm")
	p.click(".notice button", "Rejoin")
	p.sees("#sidebar .place.write", "#general")

	p.click("#reset", "")
	p.sees("#step-refusal.current", "")
}

func TestPageFitsAPhone(t *testing.T) {
	p := start(t).open()
	p.do(chromedp.EmulateViewport(390, 844))
	chatIsInSight := func() {
		t.Helper()
		const uncovered = `(() => {
			const node = document.querySelector(%q), box = node.getBoundingClientRect();
			return box.left >= 0 && box.right <= innerWidth && node.contains(document.elementFromPoint(box.x + box.width / 2, box.bottom - 4));
		})()`
		for _, selector := range []string{"#place", latest, "#line", "#send"} {
			if !evaluate[bool](p, uncovered, selector) {
				t.Errorf("%s is not on the first screen", selector)
			}
		}
		if evaluate[bool](p, `document.documentElement.scrollHeight > innerHeight || document.documentElement.scrollWidth > innerWidth`) {
			t.Error("the page scrolls")
		}
		if height := evaluate[int](p, `document.getElementById("scroller").clientHeight`); height < 844/2 {
			t.Errorf("the messages have only %d pixels", height)
		}
	}
	p.do(chromedp.Reload())
	p.sees("#line:enabled", "")
	chatIsInSight()
	p.shoot("phone-start")
	p.enter("Hello from a phone")
	p.sees(latest, "Hello from a phone")

	p.click("#panes button", "Guide")
	p.shoot("phone-guide")
	p.click("#step-refusal button", "Type it for me")
	p.sees("#usage", "/kick")
	p.answered(func() { p.click("#send", "") })
	chatIsInSight()
	p.sees(latest, "denied: unconfigured")

	p.be("channel-owner")
	p.click("#panes button", "Channels")
	p.click("#sidebar .place", "#help")
	p.sees("#place h2", "#help")
	p.enter("/channel staff")
	p.choose("Appoint helpers", "@member", "@spammer")
	p.sees(latest+" .embed .item", "@member")
	p.sees(latest+" .embed .item", "@spammer")
	p.shoot("phone-staff")
}

func TestPageKeepsAClickThatSpansARedraw(t *testing.T) {
	r := start(t)
	p := r.open()
	x, y := p.sees(".persona", "spammer")
	p.do(chromedp.MouseEvent(chromedp.MousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	r.do("say", remark{r.viewer("member", "general"), "Meanwhile"})
	p.sees(latest, "Meanwhile")
	p.do(chromedp.MouseEvent(chromedp.MouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	p.sees(".persona[aria-pressed=true]", "spammer")
}

func TestPageComposerCompletesByKeyboardAndMouse(t *testing.T) {
	p := start(t).open()
	holds := func(want string) {
		t.Helper()
		if got := evaluate[string](p, `document.getElementById("line").value`); got != want {
			t.Fatalf("the composer holds %q, not %q", got, want)
		}
	}
	p.be("owner")
	p.click("#line", "")
	p.keys("/")
	p.shoot("composer-commands")
	p.keys("access" + kb.ArrowDown + kb.ArrowUp + kb.Enter + "spam" + kb.Tab + "ki")
	holds("/access explain user:@spammer command:ki")
	p.sees("#suggestions .option", "kick")
	p.shoot("composer-autocomplete")
	p.click("#suggestions .option", "kick")
	p.click("#suggestions .option", "channel:")
	p.click("#suggestions .option", "#help")
	p.answered(func() { p.keys(kb.Enter) })
	p.sees(latest, "@spammer cannot run /kick in #help")

	p.keys("/kick @trouble" + kb.Enter + "sil" + kb.Enter + kb.Enter)
	holds("/kick user:@troublemaker silent:true ")
	p.answered(func() { p.keys(kb.Enter) })

	p.enter("/purge count:10 user:@spammer")
	if evaluate[bool](p, `document.body.innerText.includes("FREE COINS")`) {
		t.Error("the purged messages still show")
	}

	p.keys("/ban user:nobody" + kb.Enter)
	p.sees("#problem", "“nobody” is not one of the choices for user")
	holds("/ban user:nobody")
}

func TestPageKeepsHostileNamesAsText(t *testing.T) {
	const hostile = `<img src=x onerror=alert(1)>**b**`
	p := start(t, func(discord *standin.Server, s *sample) {
		role := discord.AddRole(s.guild, standin.Role{Name: hostile, Permissions: standin.Administrator})
		s.firstUser = discord.Join(s.guild, hostile, role)
		s.personas = append(s.personas, persona{id: s.firstUser})
		s.firstChannel = discord.AddChannel(s.guild, standin.Channel{Name: hostile})
		discord.Post(s.firstChannel, standin.Post{
			Author:  s.firstUser,
			Content: fmt.Sprintf("<@%s> <@&%s> <#%s> <script>alert(1)</script> [x](javascript:alert(1))", s.firstUser, role, s.firstChannel),
		})
	}).open()
	for _, selector := range []string{".persona", "#sidebar .place", "#place h2", ".audience li", latest + " .author"} {
		p.sees(selector, hostile)
	}
	p.sees(latest, "@"+hostile+" @"+hostile+" #"+hostile+" <script>alert(1)</script> [x](javascript:alert(1))")

	p.be("owner")
	p.enter("/config ranks")
	p.click(latest+" .button", "Create")
	p.click("dialog [name=name]", "")
	p.answered(func() { p.keys(hostile + kb.Enter) })
	p.sees(latest+" .embed", hostile)
	p.enter("/config roles")
	p.choose("Choose a rank", hostile)
	p.choose("Add roles", hostile)
	p.sees(latest+" .embed .item", hostile)
	p.click("#line", "")
	p.keys("/kick user:")
	p.sees("#suggestions .option", hostile)
	p.shoot("hostile")

	if evaluate[bool](p, `!!document.querySelector("body script, img[src=x], #messages a")`) {
		t.Error("text became an element")
	}
}

func TestPageDrawsDiscordsMarkdown(t *testing.T) {
	p := start(t).open()
	for source, want := range map[string]string{
		"**a *b*** __c__ ~~d~~":      "<strong>a <em>b</em></strong> <u>c</u> <s>d</s>",
		`\*\*a\*\* **b\*** \<@1> \\`: `**a** <strong>b*</strong> &lt;@1&gt; \`,
		"`**a**` snake_case_name":    "<code>**a**</code> snake_case_name",
		`1\. a`:                      "1. a",
		"- a":                        `<span class="marker">•</span><span>a</span>`,
		"> a":                        "a",
		"```yaml\na: **b**```":       "a: **b**",
		"<a:big_grin:1>":             `<span title="A custom emoji" class="emoji">:big_grin:</span>`,
		"</größe zeigen:1>":          `<span class="mention">/größe zeigen</span>`,
		"“<HTTP://A.EXAMPLE/_(b)_>”": `“<a href="HTTP://A.EXAMPLE/_(b)_" target="_blank" rel="noreferrer">HTTP://A.EXAMPLE/_(b)_</a>”`,
		"<@1>":                       `<span class="mention">@unknown-user</span>`,
	} {
		const draw = `import("./markdown.js").then((m) => m.markdown(%q).firstChild.innerHTML)`
		got, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](fmt.Sprintf(draw, source), chromedp.EvalAwaitPromise))
		must(t, err)
		if got != want {
			t.Errorf("%q gives %q, not %q", source, got, want)
		}
	}
	p.enter("<t:0:R>")
	p.sees(latest+" .markdown time", "years ago")
}
