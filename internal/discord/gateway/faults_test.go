package gateway_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func failOnce(d *standin.Server, kind standin.Handshake) {
	d.FailHandshakes(standin.HandshakeFault{Kind: kind, Times: 1})
}

// dropThen drops the socket, and spoils the attempt to resume.
func dropThen(kind standin.Handshake) func(*standin.Server) {
	return func(d *standin.Server) {
		failOnce(d, kind)
		d.DropConnections()
	}
}

func TestResumingLosesNoEvent(t *testing.T) {
	t.Parallel()
	each(t, map[string]func(*standin.Server){
		"dropped socket":      func(d *standin.Server) { d.DropConnections() },
		"op 7":                func(d *standin.Server) { d.RequestReconnect() },
		"code 4000":           func(d *standin.Server) { d.CloseConnections(4000) },
		"op 7 before Hello":   dropThen(standin.ReconnectBeforeHello),
		"op 7 after Resume":   dropThen(standin.ReconnectOnIdentify),
		"op 11 before replay": dropThen(standin.AckOnIdentify),
	}, func(t *testing.T, disturb func(*standin.Server)) {
		f := newFixture(t, standin.Options{})
		f.start(f.overTLS()).until("the server", f.serving)
		// If its first heartbeat fails, discordgo closes the next connection too, which costs one more Resume.
		f.until("the first heartbeat", func() bool { return f.Shards()[0].Latency > 0 })
		disturb(f.discord)
		f.discord.AddRole(f.guild.ID, standin.Role{Name: "Missed"})
		f.advanceUntil("a Resume", func() bool { return f.discord.Resumes() > 0 && f.serving() })

		if want := []string{"READY", "GUILD_CREATE", "GUILD_ROLE_CREATE", "RESUMED"}; !slices.Equal(f.seen(), want) {
			t.Errorf("events = %v, want %v", f.seen(), want)
		}
		if s := f.Shards()[0]; s.Identifies != 1 || s.Reconnects == 0 || len(f.discord.Identifies()) != 1 {
			t.Errorf("status = %+v", s)
		}
	})
}

func TestMissedHeartbeatsLeadToAResume(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{HeartbeatInterval: 100 * time.Millisecond})
	f.start().until("the server", f.serving)
	f.discord.AcknowledgeHeartbeats(false)
	f.until("the socket to close", func() bool { return f.Shards()[0].Reconnects > 0 })
	f.discord.AcknowledgeHeartbeats(true)
	f.advanceUntil("a Resume", func() bool { return f.discord.Resumes() > 0 && f.serving() })
	if n := len(f.discord.Identifies()); n != 1 {
		t.Errorf("%d Identifies", n)
	}
}

func TestALostSessionIsReplaced(t *testing.T) {
	t.Parallel()
	each(t, map[string]func(*standin.Server){
		"op 9":              func(d *standin.Server) { d.InvalidateSessions() },
		"op 9 after Resume": dropThen(standin.InvalidateOnIdentify),
		"code 4007":         func(d *standin.Server) { d.CloseConnections(4007) },
		"code 4009":         func(d *standin.Server) { d.CloseConnections(4009) },
		"Resumes that keep failing": func(d *standin.Server) {
			d.FailHandshakes(standin.HandshakeFault{Kind: standin.CloseOnIdentify, Code: 4000, Times: 3})
			d.DropConnections()
		},
	}, func(t *testing.T, disturb func(*standin.Server)) {
		f := newFixture(t, standin.Options{})
		f.start(f.overTLS()).until("the server", f.serving)
		start := f.clock.Now()
		disturb(f.discord)
		f.advanceUntil("a new session", func() bool { return len(f.seen()) == 4 && f.serving() })
		if n, waited := len(f.discord.Identifies()), f.clock.Since(start); n != 2 || waited < 5*time.Second || f.discord.Resumes() > 0 {
			t.Errorf("%d Identifies in %v, and %d Resumes", n, waited, f.discord.Resumes())
		}
	})
}

func TestAFailedFirstHandshakeIsRetried(t *testing.T) {
	t.Parallel()
	each(t, map[string]standin.Handshake{
		"no Hello":            standin.HangBeforeHello,
		"no READY":            standin.HangOnIdentify,
		"op 7 before Hello":   standin.ReconnectBeforeHello,
		"op 7 after Identify": standin.ReconnectOnIdentify,
		"op 11 before READY":  standin.AckOnIdentify,
		"op 9":                standin.InvalidateOnIdentify,
	}, func(t *testing.T, kind standin.Handshake) {
		f := newFixture(t, standin.Options{})
		failOnce(f.discord, kind)
		f.start(func(g *gateway.Gateway) { g.SetHandshakeTimeout(time.Second) })
		f.advanceUntil("the server", f.serving)
		f.until("the first socket to close", func() bool { return f.discord.Sockets() == 1 })
	})
}

func TestARefusingGatewayGetsOneIdentifyInFiveSeconds(t *testing.T) {
	t.Parallel()
	refuse := func(fault standin.HandshakeFault) func(*fixture) {
		return func(f *fixture) {
			f.discord.FailHandshakes(fault)
			f.discord.InvalidateSessions()
		}
	}
	each(t, map[string]func(*fixture){
		"op 9":      refuse(standin.HandshakeFault{Kind: standin.InvalidateOnIdentify}),
		"op 7":      refuse(standin.HandshakeFault{Kind: standin.ReconnectOnIdentify}),
		"code 4000": refuse(standin.HandshakeFault{Kind: standin.CloseOnIdentify, Code: 4000}),
	}, func(t *testing.T, begin func(*fixture)) {
		each(t, map[string]bool{"ws": false, "wss": true}, func(t *testing.T, secure bool) {
			f := newFixture(t, standin.Options{})
			if secure {
				f.start(f.overTLS())
			} else {
				f.start()
			}
			f.until("the server", f.serving)
			last := f.clock.Now()
			begin(f)
			var gap time.Duration
			for n := 2; n <= 7; n++ {
				f.advanceUntil("an Identify", func() bool { return len(f.discord.Identifies()) >= n })
				gap, last = f.clock.Since(last), f.clock.Now()
				if got := len(f.discord.Identifies()); got != n || gap < 5*time.Second {
					t.Fatalf("%d Identifies, want %d; the last after %v", got, n, gap)
				}
			}
			if gap < 15*time.Second {
				t.Errorf("the back-off has only grown to %v", gap)
			}
		})
	})
}

func TestFatalCloseCodesEndEveryShard(t *testing.T) {
	t.Parallel()
	type fatal struct {
		code int
		cure string
	}
	each(t, map[string]fatal{
		"token":      {4004, "DISCORD_TOKEN"},
		"shard":      {4010, "correct shards.count"},
		"sharding":   {4011, "raise shards.count"},
		"version":    {4012, "upgrade"},
		"intents":    {4013, "upgrade"},
		"privileges": {4014, "Developer Portal"},
	}, func(t *testing.T, tt fatal) {
		each(t, map[string]bool{"at Identify": false, "later": true}, func(t *testing.T, later bool) {
			f := newFixture(t, standin.Options{Shards: 2, MaxConcurrency: 2})
			if !later {
				f.discord.FailHandshakes(standin.HandshakeFault{Kind: standin.CloseOnIdentify, Code: tt.code, Times: 1})
			}
			f.start()
			if later {
				f.until("both shards", func() bool { return len(f.discord.Connected()) == 2 })
				f.discord.CloseConnections(tt.code, 1)
			}
			err := f.result()
			if text := fmt.Sprint(err); !strings.Contains(text, strconv.Itoa(tt.code)) || !strings.Contains(text, tt.cure) ||
				errors.Is(err, gateway.ErrToken) != (tt.code == 4004) {
				t.Errorf("Run = %v", err)
			}
			f.until("the sockets to close", func() bool { return f.discord.Sockets() == 0 })
		})
	})
}

func TestTheDailyAllowanceIsNeverExceeded(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	start, mux := f.clock.Now(), http.NewServeMux()
	mux.Handle("/", f.proxy())
	mux.HandleFunc("/api/v9/gateway/bot", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"shards":1,"session_start_limit":{"total":1000,"remaining":%d,"reset_after":30000}}`,
			1+int(f.clock.Since(start)/(30*time.Second))-len(f.discord.Identifies()))
	})
	api := httptest.NewServer(mux)
	t.Cleanup(api.Close)
	f.origin = api.URL

	failOnce(f.discord, standin.InvalidateOnIdentify)
	f.start().advanceUntil("the server", f.serving)
	if waited := f.clock.Since(start); waited < 30*time.Second {
		t.Errorf("identified again after %v, before the reset", waited)
	}
}

// The stand-in sends neither op 1 nor a resumable op 9, and does not tell how
// a socket was closed.
func TestAScriptedGateway(t *testing.T) {
	t.Parallel()
	const hello = `{"op":10,"d":{"heartbeat_interval":3600000}}`
	connections := make(chan *websocket.Conn)
	refusals := make(chan int, 1)
	refusals <- http.StatusBadGateway
	f := newFixture(t, standin.Options{})
	f.front(httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case status := <-refusals:
			http.Error(w, "not now", status)
		default:
			if ws, err := new(websocket.Upgrader).Upgrade(w, r, nil); err == nil {
				connections <- ws
			}
		}
	})))
	f.start()

	var ws *websocket.Conn
	accept := func() {
		f.advanceUntil("a connection", func() bool {
			select {
			case ws = <-connections:
				return true
			default:
				return false
			}
		})
		_ = ws.SetReadDeadline(time.Now().Add(patience))
	}
	exchange := func(send, want string) {
		t.Helper()
		_ = ws.WriteMessage(websocket.TextMessage, []byte(send))
		if _, got, err := ws.ReadMessage(); !strings.Contains(fmt.Sprintf("%s %v", got, err), want) {
			t.Fatalf("after %s came %s (%v), want %s", send, got, err, want)
		}
	}

	accept()
	defer ws.Close()
	exchange(hello, `"op":2`)
	exchange(`{"op":0,"s":1,"t":"READY","d":{"session_id":"abc"}}`, `"op":1`)
	exchange(`{"op":1}`, `"op":1`)
	exchange(`{"op":9,"d":true}`, "close 1006")

	accept()
	defer ws.Close()
	exchange(hello, `"session_id":"abc","seq":1`)
	exchange(`{"op":0,"s":2,"t":"RESUMED","d":{}}`, `"op":1`)
	// This op 9 is too long for the link to read, so discordgo does try to identify.
	exchange(`{"op":9,"d":false`+strings.Repeat(" ", 200)+`}`, "close 1006")

	accept()
	defer ws.Close()
	exchange(hello, `"op":2`)
	exchange(`{"op":0,"s":1,"t":"READY","d":{"session_id":"def"}}`, `"op":1`)
	f.stop()
	if _, _, err := ws.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseNormalClosure) {
		t.Errorf("at shutdown: %v, want a normal closure", err)
	}
}
