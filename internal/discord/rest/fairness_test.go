package rest_test

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

func TestServersTakeTurnsWhereverTheirCallsGo(t *testing.T) {
	type call func(ctx context.Context, s *script, guild, target snowflake.ID) error
	lookUp := func(ctx context.Context, s *script, _, user snowflake.ID) error { return errOf(s.User(ctx, user)) }
	for name, c := range map[string]struct {
		serve answer
		call  call
	}{
		"to many channels": {succeed, func(ctx context.Context, s *script, _, channel snowflake.ID) error {
			return errOf(s.Send(ctx, channel, hello))
		}},
		"through a session": {succeed, func(_ context.Context, s *script, guild, user snowflake.ID) error {
			return errOf(s.SessionFor(guild).User(user.String()))
		}},
		"to a route of no server":     {succeed, lookUp},
		"to one with a limit for all": {allowing(t, 10, time.Second), lookUp},
	} {
		t.Run(name, func(t *testing.T) {
			scripted(t, c.serve, func(t *testing.T, s *script) {
				call := func(guild, target snowflake.ID) error {
					return c.call(rest.ForServer(t.Context(), guild), s, guild, target)
				}
				must(t, call(9, 1)) // it learns the limit
				var wg sync.WaitGroup
				defer wg.Wait()
				for target := range snowflake.ID(280) {
					wg.Go(func() { must(t, call(1+target%4, target)) })
				}
				synctest.Wait()
				if must(t, call(9, 1)); s.elapsed() > 1100*time.Millisecond {
					t.Errorf("another server waited %v behind the backlog", s.elapsed())
				}
			})
		})
	}
}

func TestAnEntryPointIsSentBackWhole(t *testing.T) {
	const entryPoint = `{"id":"5","type":4,"name":"launch","name_localizations":{"de":"starten"},"handler":2,"nsfw":true,"contexts":[0,2],"novelty":1}`
	scripted(t, status(http.StatusOK, `[{"id":"4","type":1,"name":"old"},`+entryPoint+`]`), func(t *testing.T, s *script) {
		keep, err := s.EntryPoints(t.Context(), 1)
		must(t, err)
		must(t, s.SetCommands(t.Context(), 1, 0, nil, keep...))
		got := s.requests()
		if got[0].URL.RawQuery != "with_localizations=true" || strings.TrimSpace(got[1].body) != "["+entryPoint+"]" {
			t.Errorf("asked with %q, and sent %s", got[0].URL.RawQuery, got[1].body)
		}
	})
}
