// Package standintest runs the Discord stand-in for a test, and fails the test
// if the bot sent anything malformed or pinged anybody.
//
// If the environment variable DISCORD_OPENAPI names the file openapi.json of
// github.com/discord/discord-api-spec, request bodies must match that too.
package standintest

import (
	"net/http"
	"os"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// New starts a stand-in that is closed and judged when the test ends. Call it
// before starting the bot, so that the bot is stopped first. A test that means
// to cause a violation or a ping collects it with Forgive.
func New(t testing.TB, opts standin.Options) *standin.Server {
	t.Helper()
	s, err := standin.Start(opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		s.Close()
		for _, v := range s.Violations() {
			t.Errorf("Discord refuses %s", v)
		}
		for _, p := range s.Pings() {
			t.Errorf("the bot pinged %s in %q", p.Mention, p.Content)
		}
		if os.Getenv(specVariable) != "" {
			checkBodies(t, s.Requests())
		}
	})
	return s
}

// checkBodies runs after the test, so that compiling a schema never eats into
// an interaction's response window.
func checkBodies(t testing.TB, requests []standin.Request) {
	spec, err := loadSpec()
	if err != nil {
		t.Errorf("read %s: %v", specVariable, err)
		return
	}
	for _, r := range requests {
		if len(r.Body) == 0 || r.Route == "" || r.Status == http.StatusBadRequest {
			continue // nothing to check, or refused already
		}
		if err := spec.validate(r); err != nil {
			t.Errorf("%s %s breaks Discord's OpenAPI spec: %v\n%s", r.Method, r.Route, err, r.Body)
		}
	}
}
