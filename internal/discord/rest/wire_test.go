package rest_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

func TestNewRefusesBadSettings(t *testing.T) {
	for _, tt := range [][2]string{
		{"", botToken},
		{"127.0.0.1:1", botToken},
		{"ftp://127.0.0.1", botToken},
		{"http://user:secret@127.0.0.1", botToken},
		{origin + "?key=secret", botToken},
		{origin, "secret\ntoken"},
	} {
		if _, err := rest.New(tt[0], tt[1]); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("New(%q, %q) = %v", tt[0], tt[1], err)
		}
	}
	if _, err := rest.New(origin, ""); err != nil {
		t.Errorf("offline work needs no token, but: %v", err)
	}
}

func TestRequestsGoBelowTheOrigin(t *testing.T) {
	scripted(t, succeed, func(t *testing.T, s *script) {
		must(t, errOf(s.User(t.Context(), 5)))
		must(t, errOf(s.Session().User("5")))
		for _, r := range s.requests() {
			if "http://"+r.Host+r.RequestURI != origin+"/api/v9/users/5" || r.Header.Get("Authorization") != "Bot "+botToken {
				t.Errorf("got %s%s with %v", r.Host, r.RequestURI, r.Header)
			}
		}
		if _, err := s.Session().Request("GET", "http://127.0.0.1:2/", nil); err == nil || len(s.requests()) != 2 {
			t.Errorf("a session reached another host: %v", err)
		}
	})
}

func TestMessagesAreCompleteAndPingNobody(t *testing.T) {
	scripted(t, succeed, func(t *testing.T, s *script) {
		ctx := t.Context()
		must(t, errors.Join(s.Reply(ctx, interaction, hello), s.Update(ctx, interaction, hello),
			s.EditReply(ctx, interaction, 0, hello), errOf(s.FollowUp(ctx, interaction, hello)), errOf(s.Send(ctx, 1, hello))))
		for _, r := range s.requests() {
			for _, want := range []string{`"embeds":[]`, `"components":[]`, `"attachments":[]`, `"allowed_mentions":{"parse":[]}`} {
				if !strings.Contains(r.body, want) {
					t.Errorf("%s lacks %s", r.body, want)
				}
			}
		}
	})
}

func TestReasonsInAnyScript(t *testing.T) {
	for reason, want := range map[string]string{
		"спам 垃圾 مزعج 🙃":         "спам 垃圾 مزعج 🙃",
		"1+1 is 100%\r\nX-Y: z":  "1+1 is 100%\r\nX-Y: z",
		"cut \xff short":         "cut \uFFFD short",
		strings.Repeat("語", 600): strings.Repeat("語", 511) + "…",

		"see https://example.org/" + strings.Repeat("a", 600): "see …",
	} {
		scripted(t, succeed, func(t *testing.T, s *script) {
			must(t, s.Kick(t.Context(), 1, 2, reason))
			header := s.requests()[0].Header.Get("X-Audit-Log-Reason")
			for _, decode := range []func(string) (string, error){url.PathUnescape, url.QueryUnescape} {
				if got, err := decode(header); err != nil || got != want {
					t.Errorf("%q arrived as %q (%v)", reason, got, err)
				}
			}
		})
	}
}

func TestATeamsOwnerOwnsTheApplication(t *testing.T) {
	scripted(t, status(200, `{"id":"1","name":"Gate","owner":{"id":"2"},"team":{"owner_user_id":"3"}}`), func(t *testing.T, s *script) {
		if app, err := s.Application(t.Context()); err != nil || app != (rest.Application{ID: 1, Owner: 3}) {
			t.Errorf("got %+v, %v", app, err)
		}
	})
}

func TestUnknownComponentsDoNotFailAListing(t *testing.T) {
	scripted(t, status(200, `[{"id":"9","author":{"id":"2"},"pinned":true,"components":[{"type":17}]}]`), func(t *testing.T, s *script) {
		got, err := s.Messages(t.Context(), 1, 0, 100)
		if err != nil || len(got) != 1 || got[0] != (rest.Posted{ID: 9, Author: 2, Pinned: true}) {
			t.Errorf("got %+v, %v", got, err)
		}
	})
}

func TestDownload(t *testing.T) {
	serve := func(w http.ResponseWriter, r *http.Request, _ int) {
		if r.URL.Path == "/moved" {
			http.Redirect(w, r, "/file", http.StatusFound)
		}
		fmt.Fprint(w, "12345")
	}
	scripted(t, serve, func(t *testing.T, s *script) {
		const file = "http://127.0.0.1:1/file"
		for _, address := range []string{"http://127.0.0.1:2/file", "https://127.0.0.1:1/file", "http://cdn.discordapp.com@127.0.0.1:2/", "/file", ":"} {
			if _, err := s.Download(t.Context(), address, 5); !rest.Refused(err) || len(s.requests()) > 0 {
				t.Errorf("%s: %v", address, err)
			}
		}
		if data, err := s.Download(t.Context(), file, 5); err != nil || string(data) != "12345" {
			t.Errorf("at the limit: %q, %v", data, err)
		}
		if _, err := s.Download(t.Context(), file, 4); !errors.Is(err, rest.ErrTooLarge) {
			t.Errorf("over the limit: %v", err)
		}
		if _, err := s.Download(t.Context(), "http://127.0.0.1:1/moved", 500); !rest.HasStatus(err, http.StatusFound) {
			t.Errorf("redirected: %v", err)
		}
		for _, r := range s.requests() {
			if r.Header.Get("Authorization") != "" {
				t.Errorf("the token went to %s", r.URL)
			}
		}
	})
}

// BenchmarkReply compares a callback with stock discordgo's, over loopback.
func BenchmarkReply(b *testing.B) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNoContent)
	}))
	defer server.Close()

	b.Run("rest", func(b *testing.B) {
		client, err := rest.New(server.URL, botToken)
		must(b, err)
		defer client.Close()
		for b.Loop() {
			must(b, client.Reply(b.Context(), interaction, hello))
		}
	})
	b.Run("discordgo", func(b *testing.B) {
		session, err := discordgo.New("Bot " + botToken)
		must(b, err)
		session.Client.Transport = toServer{server}
		in := &discordgo.Interaction{ID: "1", Token: interaction.Token}
		for b.Loop() {
			must(b, session.InteractionRespond(in, &discordgo.InteractionResponse{
				Type: discordgo.InteractionResponseChannelMessageWithSource,
				Data: &discordgo.InteractionResponseData{Content: hello.Content, Flags: discordgo.MessageFlagsEphemeral},
			}))
		}
	})
}

type toServer struct{ *httptest.Server }

func (s toServer) RoundTrip(r *http.Request) (*http.Response, error) {
	r.URL.Scheme, r.URL.Host = "http", s.Listener.Addr().String()
	return s.Client().Transport.RoundTrip(r)
}
