package gateway_test

import (
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/gorilla/websocket"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// tunnels is a proxy that wants a password, and connects only to loopback.
type tunnels struct{ opened atomic.Int32 }

func (p *tunnels) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodConnect || !strings.HasPrefix(r.Host, "127.0.0.1:") ||
		r.Header.Get("Proxy-Authorization") != "Basic "+base64.StdEncoding.EncodeToString([]byte("bot:hunter2")) {
		w.WriteHeader(http.StatusProxyAuthRequired)
		return
	}
	far, err := new(net.Dialer).DialContext(r.Context(), "tcp", r.Host)
	if err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	near, _, _ := http.NewResponseController(w).Hijack()
	p.opened.Add(1)
	fmt.Fprint(near, "HTTP/1.1 200 OK\r\n\r\n")
	pump := func(to, from net.Conn) {
		_, _ = io.Copy(to, from)
		_ = to.Close()
	}
	go pump(far, near)
	pump(near, far)
}

func (f *fixture) through(proxy *httptest.Server, password string) func(*gateway.Gateway) {
	f.t.Cleanup(proxy.Close)
	address, _ := url.Parse(proxy.URL)
	address.User = url.UserPassword("bot", password)
	return func(g *gateway.Gateway) { g.SetProxy(address) }
}

func TestTheGatewayIsReachedThroughAProxy(t *testing.T) {
	t.Parallel()
	each(t, map[string]func(http.Handler) *httptest.Server{"http": httptest.NewServer, "https": httptest.NewTLSServer},
		func(t *testing.T, serve func(http.Handler) *httptest.Server) {
			f, proxy := newFixture(t, standin.Options{}), &tunnels{}
			f.start(f.overTLS(), f.through(serve(proxy), "hunter2")).until("the server", f.serving)

			f.discord.FailHandshakes(standin.HandshakeFault{Kind: standin.InvalidateOnIdentify, Times: 2})
			f.discord.InvalidateSessions()
			f.advanceUntil("a new session", func() bool { return len(f.seen()) == 4 && f.serving() })
			if identifies, opened := len(f.discord.Identifies()), proxy.opened.Load(); identifies != 4 || opened != 4 {
				t.Errorf("%d Identifies through %d tunnels, want one through each of 4", identifies, opened)
			}
		})
}

func TestAProxyThatFailsIsNamedAndNeverBypassed(t *testing.T) {
	t.Parallel()
	type failure struct{ password, want string }
	each(t, map[string]failure{
		"wrong password":    {"not-hunter2", "answered 407"},
		"untrusted gateway": {"hunter2", "certificate"},
	}, func(t *testing.T, tt failure) {
		f := newFixture(t, standin.Options{})
		f.overTLS() // and not trusted
		f.start(f.through(httptest.NewServer(&tunnels{}), tt.password))
		f.advanceUntil("two attempts", func() bool { return f.Shards()[0].Reconnects >= 2 })
		f.stop()
		_ = f.result()
		if log := f.log.String(); !strings.Contains(log, tt.want) || strings.Contains(log, "hunter2") || len(f.discord.Identifies()) > 0 {
			t.Errorf("%d Identifies; want none, and %q but no password in:\n%s", len(f.discord.Identifies()), tt.want, log)
		}
	})
}

func TestASOCKSProxyIsRefusedWithACure(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	f.start(func(g *gateway.Gateway) { g.SetProxy(&url.URL{Scheme: "socks5", Host: f.origin[len("http://"):]}) })
	if err := f.result(); err == nil || !strings.Contains(err.Error(), "NO_PROXY") {
		t.Errorf("Run = %v", err)
	}
}

func TestAResumeGoesWhereREADYSaid(t *testing.T) {
	t.Parallel()
	requests := make(chan string, 1)
	var resumeAt atomic.Value
	// A gateway that reports each connection's first request, grants it, and hangs up.
	serve := func(name string) *httptest.Server {
		return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			ws, err := new(websocket.Upgrader).Upgrade(w, r, nil)
			if err != nil {
				return
			}
			defer ws.Close()
			var first struct{ Op int }
			_ = ws.WriteMessage(websocket.TextMessage, []byte(`{"op":10,"d":{"heartbeat_interval":3600000}}`))
			if ws.ReadJSON(&first) != nil {
				return
			}
			answer := fmt.Sprintf(`{"op":0,"s":1,"t":"READY","d":{"session_id":"abc","resume_gateway_url":%q}}`, resumeAt.Load())
			if first.Op != 2 {
				answer = `{"op":0,"s":2,"t":"RESUMED","d":{}}`
			}
			own := r.Host == r.Context().Value(http.LocalAddrContextKey).(net.Addr).String()
			select {
			case requests <- fmt.Sprintf("op %d at %s, %s, own host %v", first.Op, name, r.URL.RawQuery, own):
			default:
			}
			_ = ws.WriteMessage(websocket.TextMessage, []byte(answer))
			_, _, _ = ws.ReadMessage()
		}))
	}
	second := serve("second")
	t.Cleanup(second.Close)
	resumeAt.Store("ws" + strings.TrimPrefix(second.URL, "http"))
	f := newFixture(t, standin.Options{})
	f.front(serve("first"))
	f.start()

	expect := func(want string) {
		t.Helper()
		f.advanceUntil(want, func() bool { return len(requests) > 0 })
		if got := <-requests; got != want+", v=9&encoding=json, own host true" {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	expect("op 2 at first")
	expect("op 6 at second")
	second.Close()
	_ = f.clock.BlockUntilContext(t.Context(), 1) // the shard has failed to reach it
	if len(requests) > 0 {
		<-requests // it was resumed there once more meanwhile
	}
	expect("op 6 at first")
}
