package rest_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

func TestARouteLimitHoldsOnlyItsServer(t *testing.T) {
	scripted(t, inTurn(status(429, `{"retry_after":2.5}`, "Retry-After", "3")), func(t *testing.T, s *script) {
		var wg sync.WaitGroup
		for user := range snowflake.ID(2) {
			wg.Go(func() { must(t, s.Kick(t.Context(), 1, user, "")) })
			synctest.Wait()
		}
		must(t, s.Kick(t.Context(), 2, 9, ""))
		must(t, s.Ban(t.Context(), 1, 9, 0, ""))
		if s.elapsed() != 0 {
			t.Errorf("another server and another route waited %v", s.elapsed())
		}
		wg.Wait()
		if got := s.requests(); len(got) != 5 || got[3].at != 2500*time.Millisecond {
			t.Errorf("got %d requests, the fourth after %v", len(got), got[3].at)
		}
	})
}

func TestAGlobalLimitHoldsAllButInteractions(t *testing.T) {
	for name, limited := range map[string]answer{
		"in JSON":    status(429, `{"retry_after":4,"global":true}`),
		"in headers": status(429, "<html>", "Retry-After", "4", "X-RateLimit-Global", "true"),
	} {
		t.Run(name, func(t *testing.T) {
			scripted(t, inTurn(limited), func(t *testing.T, s *script) {
				var wg sync.WaitGroup
				defer wg.Wait()
				wg.Go(func() { must(t, s.Kick(t.Context(), 1, 2, "")) })
				synctest.Wait()
				if must(t, s.Reply(t.Context(), interaction, hello)); s.elapsed() != 0 {
					t.Errorf("a reply waited %v", s.elapsed())
				}
				if must(t, errOf(s.Session().User("3"))); s.elapsed() != 4*time.Second {
					t.Errorf("another route waited %v", s.elapsed())
				}
			})
		})
	}
}

func TestWaitsAreBounded(t *testing.T) {
	scripted(t, status(429, `{"retry_after":3600}`), func(t *testing.T, s *script) {
		for range 3 {
			if err := s.Kick(t.Context(), 1, 2, ""); !rest.HasStatus(err, 429) || !rest.Refused(err) {
				t.Errorf("error = %v", err)
			}
		}
		if len(s.requests()) != 1 || s.elapsed() != 0 {
			t.Errorf("an hour's limit cost %d requests and %v", len(s.requests()), s.elapsed())
		}
	})
	scripted(t, status(429, `{"retry_after":0.001}`), func(t *testing.T, s *script) {
		if err := s.Reply(t.Context(), interaction, hello); !rest.Refused(err) || len(s.requests()) != 5 {
			t.Errorf("endless 429s: %v after %d requests", err, len(s.requests()))
		}
	})
	scripted(t, status(429, `{"retry_after":20}`), func(t *testing.T, s *script) {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		if err := s.Kick(ctx, 1, 2, ""); !errors.Is(err, context.Canceled) || !rest.Refused(err) || s.elapsed() != time.Second {
			t.Errorf("cancelled while waiting: %v after %v", err, s.elapsed())
		}
	})
}

// allowing enforces and announces a limit, as Discord does for a route.
func allowing(t *testing.T, limit int, window time.Duration) answer {
	var (
		mu    sync.Mutex
		used  int
		reset time.Time
	)
	return func(w http.ResponseWriter, r *http.Request, n int) {
		mu.Lock()
		defer mu.Unlock()
		if !time.Now().Before(reset) {
			used, reset = 0, time.Now().Add(window)
		}
		if used++; used > limit {
			t.Errorf("request %d is over the limit", n)
		}
		status(200, "{}",
			"X-RateLimit-Limit", strconv.Itoa(limit),
			"X-RateLimit-Remaining", strconv.Itoa(limit-used),
			"X-RateLimit-Reset-After", fmt.Sprint(time.Until(reset).Seconds()),
		)(w, r, n)
	}
}

func TestAnAnnouncedLimitIsNotExceeded(t *testing.T) {
	scripted(t, allowing(t, 5, 2*time.Second), func(t *testing.T, s *script) {
		must(t, errOf(s.Send(t.Context(), 1, hello)))
		var wg sync.WaitGroup
		for range 29 {
			wg.Go(func() { must(t, errOf(s.Send(t.Context(), 1, hello))) })
		}
		if wg.Wait(); s.elapsed() != 10*time.Second {
			t.Errorf("six windows' worth took %v", s.elapsed())
		}
	})
}

func TestFiftyASecondSharedFairly(t *testing.T) {
	scripted(t, succeed, func(t *testing.T, s *script) {
		var wg sync.WaitGroup
		for user := range snowflake.ID(300) {
			wg.Go(func() { must(t, s.Kick(t.Context(), 1, user, "")) })
		}
		synctest.Wait()
		if must(t, s.Kick(t.Context(), 2, 1, "")); s.elapsed() > 1100*time.Millisecond {
			t.Errorf("another server waited %v behind the backlog", s.elapsed())
		}
		wg.Wait()
		got := s.requests()
		for i := 50; i < len(got); i++ {
			if gap := got[i].at - got[i-50].at; gap < time.Second {
				t.Fatalf("51 requests in %v", gap)
			}
		}
	})
}

func TestInteractionsAreNotThrottled(t *testing.T) {
	scripted(t, succeed, func(t *testing.T, s *script) {
		for range 100 {
			must(t, s.DeferReply(t.Context(), interaction))
			must(t, s.EditReply(t.Context(), interaction, 0, hello))
		}
		if s.elapsed() != 0 {
			t.Errorf("took %v", s.elapsed())
		}
	})
}

func TestASlowServerHoldsUpNoOther(t *testing.T) {
	serve := func(w http.ResponseWriter, r *http.Request, n int) {
		if strings.Contains(r.URL.Path, "/1/") || strings.Contains(r.URL.Path, "/slow/") {
			hang(w, r, n)
		}
		succeed(w, r, n)
	}
	scripted(t, serve, func(t *testing.T, s *script) {
		ctx, cancel := context.WithCancel(t.Context())
		var wg sync.WaitGroup
		for user := range snowflake.ID(20) {
			wg.Go(func() { _ = s.Kick(ctx, 1, user, "") })
			wg.Go(func() { _ = s.EditReply(ctx, rest.Interaction{Application: 2, Token: "slow"}, 0, hello) })
		}
		synctest.Wait()
		must(t, s.Kick(ctx, 2, 9, ""))
		must(t, s.EditReply(ctx, interaction, 0, hello))
		if s.elapsed() != 0 {
			t.Errorf("waited %v", s.elapsed())
		}
		cancel()
		wg.Wait()
	})
}

func TestBucketsAreForgotten(t *testing.T) {
	announce := status(200, "{}", "X-RateLimit-Limit", "500", "X-RateLimit-Remaining", "499", "X-RateLimit-Reset-After", "1")
	scripted(t, announce, func(t *testing.T, s *script) {
		for id := range snowflake.ID(100) {
			must(t, s.EditReply(t.Context(), rest.Interaction{Token: id.String()}, 0, hello))
			must(t, s.DeleteMessage(t.Context(), 1, id, ""))
		}
		if n := s.Remembered(); n != 1 {
			t.Errorf("many tokens and messages left %d buckets, want the channel's one", n)
		}
		for channel := range snowflake.ID(40) {
			must(t, errOf(s.Send(t.Context(), channel, hello)))
		}
		<-time.After(time.Minute)
		must(t, errOf(s.Me(t.Context())))
		if n := s.Remembered(); n != 1 {
			t.Errorf("%d buckets outlived their reset", n-1)
		}
	})
}
