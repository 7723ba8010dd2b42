package demo

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const latest = ".message:last-child"

// tab is the page in headless Chromium, used by real keys and clicks. Its
// methods end the test if they fail, and anything in the console fails it.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func findBrowser(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("RANKGATE_TEST_BROWSER") == "require" {
		t.Fatal("RANKGATE_TEST_BROWSER=require, but chromium is not on PATH")
	}
	t.Skip("NOTICE: the browser tests were skipped. Install Chromium (Debian: apt install chromium), so that chromium is on PATH.")
	return ""
}

// The Makefile runs this test alone, to repeat its notice.
func TestInstalled(t *testing.T) {
	output, err := exec.CommandContext(t.Context(), findBrowser(t), "--version").Output()
	if err != nil || !strings.Contains(string(output), "Chrom") {
		t.Errorf("the browser's --version = %q, %v", output, err)
	}
}

func (r running) open() tab {
	t := r.t
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // without which Chromium refuses to run as root
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 10*time.Minute)
	t.Cleanup(cancel)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)

	// Exceptions and breaches of the content policy both end up here.
	console, drained := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(drained)
		for message, err := range console {
			if err != nil {
				return
			}
			t.Errorf("the console says: %s (%s:%d)", message, message.URL, message.Line+1)
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-drained
	})
	p := tab{t, ctx}
	p.do(chromedp.EmulateViewport(1280, 860), chromedp.Navigate(r.URL()))
	p.sees("#line:enabled", "")
	return p
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	must(p.t, chromedp.Do(p.ctx, steps...))
}

func evaluate[T any](p tab, format string, args ...any) T {
	p.t.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	must(p.t, err)
	return result
}

// sees waits for a visible element whose text or title contains text, and returns its middle.
func (p tab) sees(selector, text string) (x, y float64) {
	p.t.Helper()
	const locate = `(() => {
		const node = [...document.querySelectorAll(%q)].find((n) => n.checkVisibility({visibilityProperty: true}) && (n.textContent + n.title).includes(%q));
		node?.scrollIntoView({block: "nearest"});
		const box = node?.getBoundingClientRect();
		return box ? [box.x + box.width / 2, box.y + box.height / 2] : [];
	})()`
	ticker, timeout := time.NewTicker(10*time.Millisecond), time.After(patience)
	defer ticker.Stop()
	for {
		if at := evaluate[[]float64](p, locate, selector, text); len(at) > 0 {
			return at[0], at[1]
		}
		select {
		case <-ticker.C:
		case <-timeout:
			p.shoot("failure")
			p.t.Fatalf("no %s says %q; the chat shows:\n%s", selector, text, evaluate[string](p, `document.querySelector("main").innerText`))
		}
	}
}

func (p tab) click(selector, text string) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(p.sees(selector, text)))
}

func (p tab) rightClick(selector, text string) {
	p.t.Helper()
	x, y := p.sees(selector, text)
	p.do(chromedp.MouseClickXY(x, y, chromedp.ButtonRight))
}

func (p tab) keys(keys string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, wholeEnter))
}

// wholeEnter makes Enter one event that a page can cancel, as a keyboard does.
// chromedp would send its character separately.
func wholeEnter(e *input.DispatchKeyEventParams) {
	switch {
	case e.Key != "Enter":
	case e.Type == input.DispatchKeyEventTypeChar:
		e.Type = input.DispatchKeyEventTypeKeyUp
	case e.Type == input.DispatchKeyEventTypeKeyDown:
		e.Text = "\r"
	}
}

// answered acts, and waits until the last message is a new or changed one, and
// no form covers it.
func (p tab) answered(act func()) {
	p.t.Helper()
	evaluate[bool](p, `document.querySelectorAll(".message").forEach((m) => m.classList.add("old")) ?? true`)
	act()
	p.sees("body:not(:has(dialog[open])) "+latest+":not(.old) time", "")
}

func (p tab) be(name string) {
	p.t.Helper()
	p.click(".persona", name)
	p.sees(".persona[aria-pressed=true]", name)
}

// enter pastes a line into the composer, and sends it.
func (p tab) enter(line string) {
	p.t.Helper()
	p.click("#line", "")
	evaluate[bool](p, `document.execCommand("insertText", false, %q)`, line)
	p.answered(func() { p.keys(kb.Enter) })
}

func (p tab) press(label string) {
	p.t.Helper()
	p.answered(func() { p.click(latest+" .row > .button", label) })
}

// choose picks in a select of the last message, and applies that if it takes several.
func (p tab) choose(placeholder string, labels ...string) {
	p.t.Helper()
	p.click(latest+" .select", placeholder)
	p.sees(".menu .option:focus", "")
	several := evaluate[bool](p, `!!document.querySelector(".menu:popover-open footer")`)
	p.answered(func() {
		for _, label := range labels {
			p.click(".menu .option .label", label)
		}
		if several {
			p.click(".menu .button", "Apply")
		}
	})
}

// shoot saves a screenshot if RANKGATE_TEST_SHOTS names a folder.
func (p tab) shoot(name string) {
	p.t.Helper()
	if dir := os.Getenv("RANKGATE_TEST_SHOTS"); dir != "" {
		image, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		must(p.t, err)
		must(p.t, os.MkdirAll(dir, 0o750))
		must(p.t, os.WriteFile(filepath.Join(dir, name+".png"), image, 0o600))
	}
}
