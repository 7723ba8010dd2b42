package web_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/web"
	"github.com/rankgate/rankgate/permissions"
)

// public is all that needs no credential.
var public = []string{
	"GET /api/v1/openapi.json", "GET /.well-known/authzen-configuration", "GET /static/{file}", "GET /{$}", "GET /sign-in",
}

func TestEveryRouteAndPageIsGated(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	other := w.Discord.AddGuild(standin.Guild{Name: "Other"})
	w.Eventually("the bot has it", func() bool { return w.Parts.Guilds.Available(other.ID) })
	stranger := w.As(other.Owner).In(w.Discord.AddChannel(other.ID, standin.Channel{Name: "theirs"}))
	role := w.Role("Mods", 0)

	// One member keeps the two commands that open the door, and has nothing behind it.
	demoted, doorOnly := w.Ranked("demoted", 5), w.Join("door")
	for _, pattern := range []permissions.Pattern{"config.api", "config.web"} {
		w.Put(permissions.Override{Subject: permissions.MemberSubject(doorOnly.ID), Pattern: pattern, Effect: permissions.Allow})
	}
	w.Put(permissions.Requirement{Pattern: "music", Rank: 1}, permissions.Override{Subject: permissions.RoleSubject(role), Pattern: "music", Effect: permissions.Deny})
	reader, owner := w.key(w.Owner(), "reader", "read"), w.key(w.Owner(), "owner", "write")
	keys := map[string]client{"foreign": w.key(stranger, "theirs", "write"), "rank 0": w.key(demoted, "old", "write"), "door only": w.key(doorOnly, "door", "write")}
	browsers := map[string]client{"foreign": w.client("").with("Cookie", w.cookie(stranger)), "rank 0": w.browser(demoted), "door only": w.browser(doorOnly)}
	w.Discord.SetMemberRoles(w.Guild, demoted.ID)
	w.Clock.Advance(3 * time.Second)
	version := w.Policy().Version()

	p := w.Parts
	patterns := web.New(p.Remote, p.Editor, p.Inspector, p.Cases, p.Usernames, p.Logger).Router().Patterns()
	if len(patterns) < 35 {
		t.Fatalf("the router lists only %q", patterns)
	}
	for _, pattern := range patterns {
		w.Clock.Advance(time.Second) // within the rates
		var id string
		if section, found := strings.CutSuffix(strings.TrimPrefix(pattern, "DELETE /api/v1/guilds/{guild}"), "/{id}"); found {
			id = w.find(`"id":"(.*?)"`, owner.api("GET "+section, "").body)
		}
		route := strings.NewReplacer(
			"{$}", "", "{file}", "panel.css", "{rank}", "2", "{role}", role.String(), "{user}", doorOnly.ID.String(), "{number}", "1", "{id}", id,
			"/explain", "/explain?command=ban",
		).Replace(pattern)
		body, writes := w.bodyFor(pattern, role), !strings.HasPrefix(pattern, "GET")
		switch {
		case slices.Contains(public, pattern):
			w.client("").send(route, "").is(200).lacks("Gophers")
		case pattern == "POST /sign-in":
			w.client("").send(route, "token="+owner.secret).is(401)
		case strings.Contains(pattern, "/servers/"):
			w.client("").send(route, body).is(401).lacks("Gophers")
			owner.send(route, body).is(401)
			w.client("").with("Cookie", "rankgate="+owner.secret).send(route, body).is(401)
			for name, c := range browsers {
				if !strings.HasSuffix(pattern, "sign-out") && c.send(route, body).status != http.StatusForbidden {
					t.Errorf("%s lets in the sign-in %q", route, name)
				}
			}
		default:
			decides := strings.Contains(pattern, "/access/")
			w.client("").send(route, body).is(401)
			w.client("rg_WRONG").send(route, body).is(401)
			w.client(w.token(w.Owner())).send(route, body).is(401)
			for name, c := range keys {
				if got := c.send(route, body); got.status != http.StatusForbidden {
					t.Errorf("%s gives the key %q %d: %s", route, name, got.status, got.body)
				}
			}
			if !decides {
				w.client(checkToken).send(route, body).is(401)
			}
			if writes && !decides {
				reader.send(route, body).denied(permissions.CodeAuthority)
				owner.send(route+"?dry_run=true", body).is(200)
			} else {
				reader.send(route, body).is(200)
			}
		}
	}
	if w.Policy().Version() != version {
		t.Error("something was saved")
	}
}

// cookie signs a user in, and returns the cookie whatever its path.
func (w world) cookie(user bottest.User) string {
	w.T.Helper()
	c := w.client("")
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c.send("POST /sign-in", "token="+w.token(user)).is(http.StatusSeeOther).header.Get("Set-Cookie")
}

func (w world) bodyFor(pattern string, role permissions.ID) string {
	for end, body := range map[string]string{
		"/ranks/{rank}": `{"name": "Helper"}`, "/roles/{role}": `{"rank": 2}`, "/members/{user}": `{"rank": 2}`,
		"/requirements": `{"command": "ban", "rank": 2}`,
		"/overrides":    fmt.Sprintf(`{"role": "%s", "command": "ban", "effect": "deny"}`, role),
		"/changes":      `{"set": {"requirements": [{"command": "ban", "rank": 2}]}}`,
		"/evaluation":   w.question(w.admin.ID, "music.play", w.General), "/evaluations": w.question(w.admin.ID, "music.play", w.General),
		"/edit": "form=matrix&rank:moderation.ban=2",
	} {
		if strings.HasSuffix(pattern, end) && strings.HasPrefix(pattern, "P") {
			return body
		}
	}
	return ""
}
