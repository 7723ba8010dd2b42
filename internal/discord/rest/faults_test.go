package rest_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

var hello = rest.Message{Content: "hello"}

type operation func(context.Context, *rest.Client) error

var repeatable = map[string]operation{
	"Member":    func(ctx context.Context, c *rest.Client) error { return errOf(c.Member(ctx, 1, 2)) },
	"OpenDM":    func(ctx context.Context, c *rest.Client) error { return errOf(c.OpenDM(ctx, 2)) },
	"EditReply": func(ctx context.Context, c *rest.Client) error { return c.EditReply(ctx, interaction, 0, hello) },
	"Timeout":   func(ctx context.Context, c *rest.Client) error { return c.Timeout(ctx, 1, 2, time.Time{}, "") },
	"SetSlowmode": func(ctx context.Context, c *rest.Client) error {
		return c.SetSlowmode(ctx, rest.ChannelState{ID: 1}, 0, "")
	},
	"SetCommands": func(ctx context.Context, c *rest.Client) error { return c.SetCommands(ctx, 1, 0, nil) },
	"SetOverwrite": func(ctx context.Context, c *rest.Client) error {
		return c.SetOverwrite(ctx, 1, guilds.Overwrite{ID: 2}, "")
	},
	"a session's GET": func(_ context.Context, c *rest.Client) error { return errOf(c.Session().User("1")) },
}

var unrepeatable = map[string]operation{
	"FollowUp":   func(ctx context.Context, c *rest.Client) error { return errOf(c.FollowUp(ctx, interaction, hello)) },
	"Send":       func(ctx context.Context, c *rest.Client) error { return errOf(c.Send(ctx, 1, hello)) },
	"Kick":       func(ctx context.Context, c *rest.Client) error { return c.Kick(ctx, 1, 2, "") },
	"Ban":        func(ctx context.Context, c *rest.Client) error { return c.Ban(ctx, 1, 2, 0, "") },
	"Unban":      func(ctx context.Context, c *rest.Client) error { return c.Unban(ctx, 1, 2, "") },
	"BulkDelete": func(ctx context.Context, c *rest.Client) error { return c.BulkDelete(ctx, 1, []snowflake.ID{2, 3}, "") },
	"a session's POST": func(_ context.Context, c *rest.Client) error {
		return errOf(c.Session().ChannelMessageSend("1", "hello"))
	},
}

var faults = map[string]answer{
	"500":  status(500, `{"message":"Oops","code":0}`),
	"502":  status(502, "<html>Bad gateway</html>"),
	"hang": hang,
	"drop": drop,
}

func TestOnlySafeRequestsAreRepeated(t *testing.T) {
	for fault, fail := range faults {
		for name, op := range repeatable {
			t.Run(name+" outlasts "+fault, func(t *testing.T) {
				scripted(t, inTurn(fail, fail), func(t *testing.T, s *script) {
					must(t, op(t.Context(), s.Client))
					if got := s.requests(); len(got) != 3 || got[2].body != got[0].body {
						t.Errorf("got %d requests, want the same one 3 times", len(got))
					}
				})
			})
		}
		for name, op := range unrepeatable {
			t.Run(name+" is in doubt after "+fault, func(t *testing.T) {
				// The first request leaves a connection to reuse, on which
				// net/http would do some repeating of its own.
				scripted(t, inTurn(succeed, fail), func(t *testing.T, s *script) {
					must(t, errOf(s.Me(t.Context())))
					if err := op(t.Context(), s.Client); err == nil || rest.Refused(err) {
						t.Errorf("error = %v, Refused = %v", err, rest.Refused(err))
					}
					if n := len(s.requests()) - 1; n != 1 {
						t.Errorf("sent %d times", n)
					}
				})
			})
		}
		t.Run("a lasting "+fault+" ends the call", func(t *testing.T) {
			scripted(t, fail, func(t *testing.T, s *script) {
				if _, err := s.Me(t.Context()); err == nil || len(s.requests()) != 3 || s.elapsed() > 30*time.Second {
					t.Errorf("error = %v after %d requests and %v", err, len(s.requests()), s.elapsed())
				}
			})
		})
	}
}

func TestRefused(t *testing.T) {
	forbidden := status(403, `{"message":"Missing Permissions","code":50013}`)
	slowmode := repeatable["SetSlowmode"]

	scripted(t, forbidden, func(t *testing.T, s *script) {
		err := slowmode(t.Context(), s.Client)
		if !rest.Refused(err) || !rest.HasCode(err, 50001, 50013) || rest.HasCode(err, 50001) || len(s.requests()) != 1 {
			t.Errorf("turned down: %v", err)
		}
	})
	scripted(t, inTurn(hang, forbidden), func(t *testing.T, s *script) {
		if err := slowmode(t.Context(), s.Client); rest.Refused(err) || !rest.HasCode(err, 50013) {
			t.Errorf("turned down after a lost answer: %v", err)
		}
	})
	scripted(t, inTurn(succeed, forbidden), func(t *testing.T, s *script) {
		ids := make([]snowflake.ID, 150)
		for i := range ids {
			ids[i] = snowflake.ID(i + 1)
		}
		if err := s.BulkDelete(t.Context(), 1, ids, ""); rest.Refused(err) || !rest.HasCode(err, 50013) {
			t.Errorf("turned down halfway: %v", err)
		}
	})
	scripted(t, succeed, func(t *testing.T, s *script) {
		s.SetDial(func(context.Context, string, string) (net.Conn, error) {
			return nil, &net.OpError{Op: "dial", Err: errors.New("connection refused")}
		})
		if err := s.Kick(t.Context(), 1, 2, ""); !rest.Refused(err) {
			t.Errorf("never connected: %v", err)
		}
	})
	scripted(t, hang, func(t *testing.T, s *script) {
		ctx, cancel := context.WithCancel(t.Context())
		go func() { synctest.Wait(); cancel() }()
		if err := s.Kick(ctx, 1, 2, ""); rest.Refused(err) || !errors.Is(err, context.Canceled) || s.elapsed() != 0 {
			t.Errorf("cancelled in flight: %v", err)
		}
		if err := s.Kick(ctx, 1, 2, ""); !rest.Refused(err) || len(s.requests()) != 1 {
			t.Errorf("cancelled beforehand: %v", err)
		}
	})
}

func TestADeleteWhoseAnswerWasLostSucceeds(t *testing.T) {
	gone := status(404, `{"message":"Unknown Message","code":10008}`)
	scripted(t, inTurn(hang, gone, gone), func(t *testing.T, s *script) {
		must(t, s.DeleteMessage(t.Context(), 1, 2, ""))
		if err := s.DeleteMessage(t.Context(), 1, 2, ""); !rest.HasCode(err, 10008) {
			t.Errorf("deleting it again: %v", err)
		}
	})
}

func TestAFirstResponseIsRepeatedWhileItCanStillCount(t *testing.T) {
	taken := status(400, `{"message":"Interaction has already been acknowledged.","code":40060}`)
	for name, test := range map[string]struct {
		answers   []answer
		requests  int
		delivered bool
		within    time.Duration
	}{
		"two faults":          {[]answer{faults["502"], drop}, 3, true, 200 * time.Millisecond},
		"a lost answer":       {[]answer{drop, taken}, 2, true, 100 * time.Millisecond},
		"answered by another": {[]answer{taken}, 1, false, 0},
		"too late":            {[]answer{hang}, 1, false, 10 * time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			scripted(t, inTurn(test.answers...), func(t *testing.T, s *script) {
				err := s.Reply(t.Context(), interaction, hello)
				if (err == nil) != test.delivered || len(s.requests()) != test.requests || s.elapsed() > test.within {
					t.Errorf("error = %v after %d requests and %v", err, len(s.requests()), s.elapsed())
				}
			})
		})
	}
}

func TestErrorsHoldNoToken(t *testing.T) {
	quote := func(code int) answer {
		return func(w http.ResponseWriter, r *http.Request, n int) {
			status(code, fmt.Sprintf(`{"message":"%s %s","retry_after":99}`, r.URL, r.Header.Get("Authorization")))(w, r, n)
		}
	}
	garble := func(w http.ResponseWriter, r *http.Request, _ int) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		defer conn.Close()
		fmt.Fprintf(conn, "%s\r\n\r\n", r.URL)
	}
	redirect := func(w http.ResponseWriter, r *http.Request, _ int) {
		http.Redirect(w, r, r.URL.Path, http.StatusTemporaryRedirect)
	}
	for _, fail := range []answer{quote(404), quote(429), quote(502), hang, drop, garble, redirect} {
		scripted(t, fail, func(t *testing.T, s *script) {
			in := &discordgo.Interaction{ID: "1", AppID: "2", Token: interaction.Token}
			for _, err := range []error{
				s.Reply(t.Context(), interaction, hello),
				s.EditReply(t.Context(), interaction, 0, hello),
				s.Kick(t.Context(), 1, 2, ""),
				s.Session().InteractionResponseDelete(in),
				s.Session().ChannelTyping("1"),
			} {
				if err == nil || strings.Contains(fmt.Sprintf("%+v %v", err, errors.Unwrap(err)), "secret") {
					t.Errorf("error = %v, caused by %v", err, errors.Unwrap(err))
				}
			}
		})
	}
}
