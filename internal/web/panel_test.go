package web_test

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestALinkWorksOnceForFiveMinutesAndASignInForAnHour(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	browser, token, late := w.client(""), w.token(w.admin), w.token(w.admin)
	browser.send("GET /sign-in?token="+token, "").is(200)
	browser.with("Sec-Fetch-Site", "cross-site").send("POST /sign-in", "token="+token).is(403)
	browser.send("POST /sign-in", "token="+token).is(200, "Matrix", "Gophers")
	w.client("").send("POST /sign-in", "token="+token).is(401)
	w.Clock.Advance(5 * time.Minute)
	w.client("").send("POST /sign-in", "token="+late).is(401)

	shown := browser.page("").is(200)
	if !strings.Contains(shown.header.Get("Content-Security-Policy"), "default-src 'none'") || strings.Contains(w.Log(), token) {
		t.Errorf("the token is in the log, or the headers are %v", shown.header)
	}
	browser.with("Origin", "https://other.example").post(url.Values{"form": {"matrix"}, "rank:music": {"1"}}).is(403, "another site")
	w.Clock.Advance(55 * time.Minute)
	browser.page("").is(401, "/config web")

	kept := w.client("").with("Cookie", w.cookie(w.admin))
	kept.send("POST /servers/{guild}/sign-out", "").is(200, "Signed out")
	kept.page("").is(401)
}

func TestTheCookieIsSecureUnderHTTPS(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Configure: func(c *config.Config) {
		serve(c)
		c.Web.URL = "https://gate.example.org"
	}})
	w.admin.Run("config web", nil).Says("https://gate.example.org/sign-in#")
	if cookie := w.cookie(w.admin); !strings.HasSuffix(cookie, "Path=/servers/"+w.Guild.String()+"/; Max-Age=3600; HttpOnly; Secure; SameSite=Strict") {
		t.Errorf("the cookie is %s", cookie)
	}
}

func TestAPolicyThatChangedMeanwhileIsShownAgain(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	browser := w.browser(w.admin)
	staged := url.Values{"form": {"matrix"}, "version": {w.find(`name="version" value="(\d+)"`, browser.page("").body)}, "rank:moderation.ban": {"4"}, "rank:moderation.kick": {"2"}, "rank:channel": {""}}
	preview := browser.post(staged).is(200, "/ban", "/kick", "Effect").lacks("meanwhile")

	w.Owner().Run("config commands", args{"command": "ban", "rank": 5}).Says("Saved")
	version := w.Policy().Version()
	browser.post(staged).is(200, "changed meanwhile")
	again := browser.confirm(preview).is(200, "changed meanwhile", "before, rank 5")
	if w.Policy().Version() != version {
		t.Fatal("it was overwritten")
	}
	browser.confirm(again).is(200, "<h1>Saved", "Undo")
	if w.Policy().Version() != version+1 {
		t.Error("it was not one edit")
	}
	browser.page("audit?page=99").is(200, "with the web panel")
}

func TestEachFormMakesItsEdit(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	browser, ann, mods := w.browser(w.Owner()), w.Join("ann").ID.String(), w.Role("Mods", 0).String()
	save := func(says string, fields ...string) {
		t.Helper()
		form := url.Values{}
		for i := 0; i < len(fields); i += 2 {
			form.Set(fields[i], fields[i+1])
		}
		preview := browser.post(form)
		w.Clock.Advance(time.Second)
		browser.confirm(preview).is(200, says).lacks("Confirm")
	}
	save("Nine", "form", "rank", "rank", "9", "name", " Nine ")
	save("Mods has rank 9", "form", "roles", "rank:"+mods, "9")
	save("until", "form", "member", "member", "<@"+ann+">", "rank", "9", "duration", "2 Hours")
	save("denied /ban", "form", "override", "member", ann, "command", "ban", "effect", "deny", "duration", "1d")
	found := browser.page("exceptions?q=ANN+ban").is(200, "denied /ban").lacks("has rank")
	save("denied /ban", "form", "remove", "rule", w.find(`name="rule" value="(.*?)"`, found.body))
	save("Undone", "form", "undo", "entry", w.find(`Undo #(\d+)`, browser.page("audit").body))
	browser.page("?member="+ann).is(200, "has rank 9", "denied /ban")
	browser.page("explain?command=ban&member="+ann).is(200, "Why they cannot")
	save("Mods", "form", "rank", "rank", "9", "delete", "yes")
	browser.post(url.Values{"form": {"member"}, "member": {"ann"}, "rank": {"1"}}).is(422, "Copy User ID")
}

func TestPagesKeepTextAsTextAndShowNothingHiddenFromTheirReader(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	const hostile = `<script>x("**a_b")</script>`
	ann, role := w.Join("ann"), w.Role(hostile, 0)
	vault := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "vault-of-secrets"})
	w.Owner().Run("config roles", args{"role": role, "rank": 2}).Says("Saved")
	w.Owner().Run("config overrides", args{"subject": role, "command": "ban", "effect": "allow", "channel": vault, "reason": hostile + " see <#" + vault.String() + ">"}).Says("Saved")
	w.Owner().Run("config channels", args{"channel": vault, "read": 7}).Click("Confirm").Says("Saved")
	w.Owner().Run("warn", args{"user": ann.ID, "reason": hostile + " in <#" + vault.String() + ">"}).Worked()
	ann.Run("report", args{"user": w.admin.ID, "reason": "a tyrant"}).Worked()

	browser, key := w.browser(w.admin), w.key(w.admin, "key", "read")
	for _, path := range []string{"", "ranks", "exceptions", "audit", "cases", "cases/1"} {
		browser.page(path).is(200, "&lt;script&gt;x(&#34;**a_b&#34;)&lt;/script&gt;").lacks("<script>x", "vault-of", "tyrant")
	}
	for _, path := range []string{"doctor", "explain?command=ban", "?member=" + ann.ID.String()} {
		browser.page(path).is(200).lacks("<script>x", "vault-of")
	}
	browser.page("exceptions?q=vault").is(200, "No exception matches")
	browser.page("?channel="+vault.String()).is(422, "hidden from you")
	browser.page("cases/2").is(422).lacks("tyrant")
	for _, path := range []string{"/rules", "/audit", "/cases"} {
		key.api("GET "+path, "").is(200).lacks("vault-of", "tyrant")
	}
	key.send(evaluation, w.question(w.Owner().ID, "music.play", vault)).is(200, `"decision":false`).lacks("vault-of")

	owner := w.browser(w.Owner())
	owner.page("exceptions?q=vault").is(200, "#vault-of-secrets")
	owner.page("cases?type=report").is(200, "tyrant").lacks("script&gt;")
}
