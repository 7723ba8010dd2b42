package web_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestAnEditIsPreviewedSavedAuditedAndUndone(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		w := start(t, bottest.Options{Database: database})
		key, ann := w.key(w.admin, "de*ploy", "write"), w.Join("ann")
		member, tag := "PUT /members/"+ann.ID.String(), key.api("GET /rules", "").is(200, `"overrides":[]`).header.Get("ETag")

		key.api(member+"?dry_run=true", `{"rank": 3}`).is(200, `"previewed"`, "/ban")
		key.api(member+"?dryrun=true", `{"rank": 3}`).is(422, "dryrun")
		ann.Run("cases search", nil).Denied(permissions.CodeRank)

		saved := key.with("If-Match", tag).api(member, "\ufeff"+`{"rank": 3}`).is(200, `"saved"`)
		ann.Run("cases search", nil).Worked()
		key.with("If-Match", tag).api(member, `{"rank": 2}`).is(http.StatusPreconditionFailed)
		key.with("If-Match", saved.header.Get("ETag")).api(member, `{"rank": 3}`).is(200, `"unchanged"`)
		key.api(member, `{"rank": 5}`).denied(permissions.CodeAuthority)
		key.api("GET /members/"+ann.ID.String(), "").is(200, `"rank":3`, `"moderation.ban"`, `"source"`).lacks("config.roles")

		w.admin.Run("config audit", nil).Says(w.admin.ID.String(), `with the key de\*ploy`)
		key.api("GET /audit?limit=1", "").is(200, `"via":"key de*ploy"`, `"next_page":2`)
		key.api(fmt.Sprintf("POST /audit/%d/undo", decode[struct{ Number int }](saved).Number), "").is(200, `"saved"`)
		ann.Run("cases search", nil).Denied(permissions.CodeRank)
		key.api("POST /audit/999/undo", "").is(404)
	})
}

func TestBadInputNamesItsCauseAndSavesNothing(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, ann, version := w.key(w.Owner(), "key", "write"), w.Join("ann").ID, w.Policy().Version()
	override := func(more string) string {
		return fmt.Sprintf(`{"member": "%s", "command": "ban", "effect": "allow"%s}`, ann, more)
	}
	for _, test := range []struct{ route, body, says string }{
		{"POST /requirements", `{"command": "ban"}`, "rank"},
		{"POST /requirements", `{"command": "ban", "rank": null}`, "rank"},
		{"POST /requirements", `{"command": "ban", "rank": 11}`, "10"},
		{"POST /requirements", `{"command": "bann", "rank": 1}`, "Did you mean"},
		{"POST /overrides", override(`, "chanel": "1"`), "chanel"},
		{"POST /overrides", override(`, "channel": ""`), "channel"},
		{"POST /overrides", override(`, "channel": 5`), "string"},
		{"POST /overrides", override(`, "channel": "99999999999999999999"`), "not a Discord ID"},
		{"POST /overrides", override(`, "channel": "123"`), "no longer exists"},
		{"POST /overrides", override(`, "role": "123"`), "either"},
		{"POST /overrides", override(`, "expires": "2001-01-01T00:00:00Z"`), "has passed"},
		{"POST /overrides", override(`, "expires": "9999-12-31T23:59:59-05:00"`), "292 years"},
		{"PUT /ranks/1", `{"name": 1}`, `"detail":"body.name: expected string"`},
		{"PUT /roles/mods", `{"rank": 1}`, "not a Discord ID"},
		{"PUT /roles/" + ann.String(), `{"rank": 1}`, "no longer exists"},
		{"POST /changes", `{}`, "No change"},
		{"POST /changes", `{"set": {"requirements": [` + strings.Repeat(`{"command": "ban", "rank": 1},`, 500) + `{"command": "ban", "rank": 1}]}}`, "at most 500"},
		{"POST /changes", `{"set": {"ranks": [{"rank": 9, "name": "Nine"}], "assignments": [{"role": "123", "rank": 9}]}}`, "no longer exists"},
	} {
		key.api(test.route, test.body).is(422, test.says)
	}
	key.api("POST /overrides", `{"member": `).is(400)
	for _, query := range []string{"?dry_run=", "?dry_run=true%", "?dry_run=false&dry_run=true"} {
		key.api("PUT /ranks/1"+query, `{"name": "One"}`).is(400)
	}
	key.with("If-Match", "").api("PUT /ranks/1", `{"name": "One"}`).is(400, "If-Match")
	key.api("POST /changes", strings.Repeat(" ", 2<<20+1)).is(413, "2 MiB")
	key.api("DELETE /overrides/gone", "").is(404)
	key.api("PUT /rules", "{}").is(405, "GET")
	if w.Policy().Version() != version {
		t.Error("something was saved")
	}
}

func TestChangesOfEveryKindAreOneEdit(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, ann, staff := w.key(w.Owner(), "key", "write"), w.Join("ann").ID, w.Channel("staff")
	before := key.api("GET /rules", "").body
	saved := key.api("POST /changes", fmt.Sprintf(`{"remove": [%[3]q], "set": {
		"ranks": [{"rank": 9, "name": "Nine"}], "assignments": [{"member": "%[1]s", "rank": 9}], "requirements": [{"command": "music", "rank": 9}],
		"overrides": [{"member": "%[1]s", "command": "/ban", "effect": "deny", "channel": "%[2]s", "reason": "<b>"}],
		"channels": [{"channel": "%[2]s", "read": 3, "write": 3}], "participants": [{"channel": "%[2]s", "member": "%[1]s"}],
		"staff": [{"channel": "%[2]s", "member": "%[1]s", "as": "helper"}], "modes": [{"channel": "%[2]s", "mode": "restricted"}],
		"log_channel": "%[2]s", "appeal": "Ask"}}`, ann, staff, w.find(`"id":"([\w-]+)","command":"access"`, before))).is(200, `"saved"`)
	result := decode[struct {
		Number  int
		Changes []struct{}
	}](saved)
	if len(result.Changes) != 11 || w.Discord.Permissions(w.Join("bob").ID, staff)&standin.ViewChannel != 0 {
		t.Errorf("not all of it happened: %s", saved.body)
	}
	key.api("GET /commands", "").is(200, `{"command":"music.play","title":"music.play","rank":9,"from":"music"`)
	key.api(fmt.Sprintf("POST /audit/%d/undo", result.Number), "").is(200)
	if after := key.api("GET /rules", "").body; after != before {
		t.Errorf("after the undo the rules are\n%s\nwant\n%s", after, before)
	}
}

func TestABatchGivesNoPowerThatItsPartsLack(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	help, ann := w.Channel("help"), w.Join("ann").ID
	w.Put(permissions.Requirement{Pattern: "config.channels", Rank: 7})
	key := w.key(w.admin, "key", "write")
	mode, rank := fmt.Sprintf(`"modes": [{"channel": "%s", "mode": "restricted"}]`, help), fmt.Sprintf(`"assignments": [{"member": "%s", "rank": 1}]`, ann)
	key.api("POST /changes", `{"set": {`+mode+`}}`).denied(permissions.CodeAuthority)
	key.api("POST /changes", `{"set": {`+rank+`, `+mode+`}}`).denied(permissions.CodeAuthority)

	w.Put(permissions.Requirement{Pattern: "config.members", Rank: 7})
	key.api("POST /changes", `{"set": {"ranks": [{"rank": 1, "name": "One"}], `+rank+`}}`).denied(permissions.CodeRank)
}

func TestAKeyStopsWithItsMaker(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		stop func(world)
		code permissions.Code
	}{
		"demoted in Discord": {func(w world) { w.Discord.SetMemberRoles(w.Guild, w.admin.ID) }, permissions.CodeRank},
		"gone":               {func(w world) { w.Discord.RemoveMember(w.Guild, w.admin.ID) }, permissions.CodeGuildOnly},
		"timed out":          {func(w world) { w.Discord.SetTimeout(w.Guild, w.admin.ID, w.Clock.Now().Add(time.Hour)) }, permissions.CodeSuspended},
		"suspended":          {func(w world) { w.Put(permissions.Suspension{Member: w.admin.ID, Case: 1}) }, permissions.CodeSuspended},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := start(t, bottest.Options{})
			key, browser := w.key(w.admin, "key", "write"), w.browser(w.admin)
			key.api("GET /rules", "").is(200)
			test.stop(w)
			key.api("PUT /ranks/1", `{"name": "One"}`).denied(test.code) // a write does not wait
			w.Clock.Advance(3 * time.Second)
			key.api("GET /rules", "").denied(test.code)
			key.send("POST /access/v1/evaluation", w.question(w.admin.ID, "music.play", w.General)).denied(test.code)
			browser.page("").denied(test.code).lacks("Gophers")
		})
	}
}

func TestKeysAreShownOnceStoredHashedAndRevokedFromAbove(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, peer := w.key(w.admin, "Deploy", "read"), w.Ranked("peer", 5)
	decide := func() answer {
		return key.send("POST /access/v1/evaluation", w.question(peer.ID, "music.play", w.General))
	}
	decide().is(200)
	w.admin.Run("config api", args{"name": " deploy "}).Says("already is a key")
	w.admin.Run("config api", args{"access": "write"}).Says("Give the key a `name`")

	var stored []map[string]any
	w.must(w.Parts.DB.Read(t.Context()).Table("credentials").Find(&stored).Error)
	if len(stored) != 1 || strings.Contains(fmt.Sprint(stored, w.Log()), key.secret[3:]) {
		t.Errorf("the key is in the log, or in %v", stored)
	}
	peer.Run("config api", nil).Says("Deploy", "read").Lacks(key.secret).Select("Revoke a key, for good", "Deploy").Denied(permissions.CodeAuthority)
	w.Ranked("boss", 6).Run("config api", nil).Select("Revoke a key, for good", "Deploy").Says("Revoked", "There are no keys")
	key.api("GET /rules", "").is(401)
	decide().is(401)
}

func TestAPowerInOneChannelDoesNotReachOverHTTP(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	ann := w.Join("ann")
	w.Put(permissions.Override{Subject: permissions.MemberSubject(ann.ID), Pattern: "config", Scope: w.General, Effect: permissions.Allow})
	ann.Run("config api", args{"name": "mine"}).Denied(permissions.CodeAuthority)
	ann.Run("config web", nil).Denied(permissions.CodeAuthority)
}

func TestItIsOffByDefault(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	w.Owner().Run("config api", args{"name": "mine"}).Says("web.listen")
	w.Owner().Run("config web", nil).Says("web.listen")
	if strings.Contains(w.Log(), "HTTP API") {
		t.Error("it listens")
	}
}

func TestRatesHoldAndStrangersShutOutNoKeyInUse(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, count := w.key(w.admin, "key", "read"), func(c client, status int) (n int) {
		for c.api("GET /overrides", "").status == status && n < 1000 {
			n++
		}
		return n
	}
	key.api("GET /rules", "").is(200)
	if wrong, right := count(w.client("rg_WRONG"), 401), count(key, 200); wrong != 99 || right != 199 {
		t.Errorf("%d wrong keys were looked for, and %d requests answered", wrong, right)
	}
	if key.api("GET /rules", "").is(429).header.Get("Retry-After") == "" {
		t.Error("it does not say when to try again")
	}
	w.Clock.Advance(time.Second)
	key.api("GET /rules", "").is(200)
}

func TestStrangersShutOutNoKeyThatHasBeenInUseForHours(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, stranger := w.key(w.admin, "key", "read"), w.client("rg_WRONG")
	for range 2 {
		key.api("GET /rules", "").is(200)
		w.Clock.Advance(40 * time.Minute)
	}
	for range 100 {
		stranger.api("GET /rules", "").is(401)
	}
	stranger.api("GET /rules", "").is(429)
	key.api("GET /rules", "").is(200)
}

func TestWithTheDatabaseDownNothingIsAllowed(t *testing.T) {
	t.Parallel()
	database := dbtest.NewServer(t)
	w := start(t, bottest.Options{Database: database.URL()})
	key, browser, question := w.key(w.admin, "key", "write"), w.browser(w.admin), w.question(w.Owner().ID, "music.play", w.General)
	w.client(checkToken).send("POST /access/v1/evaluation", question).is(200, `"decision":true`)
	database.Stop()
	key.api("GET /rules", "").is(503, "unavailable")
	browser.page("").is(503)
	w.Clock.Advance(time.Second)
	for _, c := range []client{key, w.client(checkToken)} {
		c.send("POST /access/v1/evaluation", question).is(503).lacks("decision")
	}
	database.Start()
	w.Eventually("it recovers", func() bool { w.Clock.Advance(time.Second); return key.api("GET /rules", "").status == 200 })
}

func TestAProcessAnswersForAnotherShardsServer(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	key, ann := w.key(w.admin, "key", "write"), w.Join("ann")
	w.Config.Shards.Count, w.Config.Shards.IDs = 2, []int{1 - w.Guild.Shard(2)}
	w.Restart()
	w.Eventually("the other shard is served", func() bool { return len(w.Discord.Connected()) == 1 })
	key.api("PUT /members/"+ann.ID.String(), `{"rank": 3}`).is(200, `"saved"`)
	key.send("POST /access/v1/evaluation", w.question(ann.ID, "moderation.ban", w.General)).is(200, `"decision":true`)
	w.Discord.RemoveBot(w.Guild)
	w.Clock.Advance(3 * time.Second)
	key.api("GET /rules", "").denied(permissions.CodeGuildOnly)
}
