package demo

import (
	"log/slog"
	"net/http"
	"strings"
	"testing"
)

func TestListensOnLoopbackOnly(t *testing.T) {
	for _, address := range []string{":0", "0.0.0.0:0", "[::]:0", "127.0.0.1", "127.0.0.1:port", "8080"} {
		if _, err := Listen(address, slog.Default()); err == nil || !strings.Contains(err.Error(), "only a loopback address") {
			t.Errorf("%q gives %v", address, err)
		}
	}
	d, err := Listen("localhost:0", slog.Default())
	must(t, err)
	defer d.listener.Close()
	if _, err := Listen(d.listener.Addr().String(), slog.Default()); err == nil || !strings.Contains(err.Error(), "choose another port") {
		t.Errorf("a taken port gives %v", err)
	}
}

func TestTakesAFreePortIfTheUsualOneIsTaken(t *testing.T) {
	for range 2 {
		d, err := Listen("", slog.Default())
		must(t, err)
		t.Cleanup(func() { _ = d.listener.Close() })
		if !strings.HasPrefix(d.URL(), "http://127.0.0.1:") {
			t.Errorf("it listens at %s", d.URL())
		}
	}
}

func TestAnswersOnlyItsOwnPage(t *testing.T) {
	r := start(t)
	own := strings.TrimPrefix(r.URL(), "http://")
	named := strings.Replace(own, "127.0.0.1", "localhost", 1)
	for _, c := range []struct {
		host, origin string
		want         int
	}{
		{own, "", http.StatusOK},
		{own, "http://" + own, http.StatusOK},
		{named, "http://" + named, http.StatusOK},
		{"other.example", "", http.StatusForbidden},
		{"other.example", "http://other.example", http.StatusForbidden},
		{own, "http://other.example", http.StatusForbidden},
		{own, "http://127.0.0.1:1", http.StatusForbidden},
		{own, "null", http.StatusForbidden},
	} {
		rejoin := r.request(http.MethodPost, "/api/rejoin", []byte(`{"who":"`+r.id("member").String()+`"}`))
		for _, request := range []*http.Request{r.request(http.MethodGet, "/", nil), r.request(http.MethodGet, "/main.js", nil), rejoin} {
			request.Host = c.host
			request.Header.Set("Origin", c.origin)
			status, header, _ := r.send(request)
			if status != c.want || !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none'") {
				t.Errorf("%s with %+v gives %d and %v", request.URL.Path, c, status, header)
			}
		}
	}
}

func TestRefusesMalformedRequests(t *testing.T) {
	r := start(t)
	for _, c := range []struct {
		path, kind, body string
		want             int
	}{
		{"/api/reset", "text/plain", `{}`, http.StatusUnsupportedMediaType},
		{"/api/say", "application/json", `{"text":`, http.StatusBadRequest},
		{"/api/say", "application/json", `{"user":"-1"}`, http.StatusBadRequest},
		{"/api/say", "application/json", `{"colour":"red"}`, http.StatusBadRequest},
		{"/api/say", "application/json", `null`, http.StatusUnprocessableEntity},
		{"/api/say", "application/json", `{"text":"` + strings.Repeat("x", smallRequest) + `"}`, http.StatusRequestEntityTooLarge},
		{"/api/run", "application/json", `{"command":"` + strings.Repeat("x", commandRequest) + `"}`, http.StatusRequestEntityTooLarge},
	} {
		request := r.request(http.MethodPost, c.path, []byte(c.body))
		request.Header.Set("Content-Type", c.kind)
		if status, _, body := r.send(request); status != c.want {
			t.Errorf("%s with %.30s gives %d: %s", c.path, c.body, status, body)
		}
	}
}

func TestRefusesWhatAClientWouldNotSend(t *testing.T) {
	r := start(t)
	const unknown = 12345
	owner, member := r.viewer("owner", "general"), r.viewer("member", "general")
	panel := r.run(owner, "config overview", nil)
	setup := panel.Components[0].Components[0].CustomID
	for _, c := range []struct {
		action string
		body   any
		want   string
	}{
		{"say", remark{viewer{unknown, owner.Channel}, "hi"}, "no such member"},
		{"say", remark{viewer{owner.User, unknown}, "hi"}, "no such member or channel"},
		{"say", remark{r.viewer("rankgate", "general"), "hi"}, "no such member"},
		{"say", remark{r.viewer("owner", "Community"), "hi"}, "no such member or channel"},
		{"say", remark{r.viewer("owner", ""), "hi"}, "only slash commands"},
		{"say", remark{r.viewer("member", "staff"), "hi"}, "cannot see"},
		{"say", remark{member, strings.Repeat("x", longestMessage+1)}, "1 to 2000"},
		{"rejoin", returning{unknown}, "no such member"},
		{"run", typed{viewer: owner}, "no command"},
		{"run", typed{viewer: member, Command: "owner status"}, "no command"},
		{"run", typed{viewer: r.viewer("owner", ""), Command: "kick"}, "no command"},
		{"run", typed{viewer: owner, Command: "kick"}, "user is required"},
		{"run", typed{viewer: owner, Command: "kick", Options: map[string]string{"user": "12345"}}, "not the ID"},
		{"run", typed{viewer: owner, Command: "config import", Options: map[string]string{"file": "x"}}, "takes a File"},
		{"complete", typed{viewer: owner, Command: "ping"}, "name the option"},
		{"complete", typed{viewer: owner, Command: "kick", Focus: "user"}, "no autocomplete"},
		{"use", use{viewer: owner, Control: setup}, "message is gone"},
		{"use", use{viewer: member, Message: panel.ID, Control: setup}, "not yours"},
		{"use", use{viewer: owner, Message: panel.ID, Control: "other"}, "no longer has that control"},
		{"submit", filled{viewer: owner, Form: "other"}, "no longer open"},
	} {
		if got := r.try(c.action, c.body).Problem; !strings.Contains(got, c.want) {
			t.Errorf("%s %.80v: want %q in %q", c.action, c.body, c.want, got)
		}
	}
}
