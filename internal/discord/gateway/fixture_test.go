package gateway_test

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"
	"go.uber.org/goleak"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(settling{m}) }

// settling gives discordgo's goroutines the second that they sleep for after a
// connection, which is longer than goleak waits.
type settling struct{ *testing.M }

func (m settling) Run() int {
	code := m.M.Run()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		if goleak.Find() == nil {
			break
		}
	}
	return code
}

const (
	patience = 20 * time.Second
	tick     = 250 * time.Millisecond // of the fake clock
)

// fixture is a gateway on a fake clock, filling a cache from the stand-in.
type fixture struct {
	*gateway.Gateway
	t       *testing.T
	discord *standin.Server
	guild   standin.Guild
	origin  string
	clock   *clockwork.FakeClock
	cache   *guilds.Cache

	stop context.CancelFunc
	done chan struct{} // Run has returned err
	err  error

	mu     sync.Mutex
	events []string
	log    bytes.Buffer
}

func newFixture(t *testing.T, opts standin.Options) *fixture {
	f := &fixture{t: t, clock: clockwork.NewFakeClock(), cache: guilds.NewCache(), done: make(chan struct{})}
	opts.Clock = f.clock
	f.discord = standintest.New(t, opts)
	f.guild = f.discord.AddGuild(standin.Guild{Name: "Gophers"})
	f.origin = f.discord.URL()
	return f
}

func (f *fixture) build(opts gateway.Options) (err error) {
	if opts.REST, err = rest.New(f.origin, f.discord.Token()); err != nil {
		return err
	}
	f.t.Cleanup(opts.REST.Close)
	opts.Clock, opts.Log = f.clock, slog.New(slog.NewTextHandler(&f.log, nil))
	opts.OnEvent = func(_ int, e *discordgo.Event) {
		f.cache.Apply(e)
		f.mu.Lock()
		defer f.mu.Unlock()
		f.events = append(f.events, e.Type)
	}
	f.Gateway, err = gateway.New(f.t.Context(), opts)
	return err
}

// start runs the gateway until the test ends, building it first if need be.
func (f *fixture) start(adjust ...func(*gateway.Gateway)) *fixture {
	f.t.Helper()
	if f.Gateway == nil {
		if err := f.build(gateway.Options{}); err != nil {
			f.t.Fatal(err)
		}
	}
	for _, do := range adjust {
		do(f.Gateway)
	}
	ctx, stop := context.WithCancel(f.t.Context())
	f.stop = stop
	go func() {
		defer close(f.done)
		f.err = f.Run(ctx)
	}()
	f.t.Cleanup(func() {
		<-f.done
		if f.t.Failed() || strings.Contains(f.log.String(), f.discord.Token()) {
			f.t.Errorf("the log, which must not hold the token:\n%s", &f.log)
		}
	})
	return f
}

// until polls cond while the fake clock stands still.
func (f *fixture) until(what string, cond func() bool) {
	f.t.Helper()
	poll, timeout := time.NewTicker(time.Millisecond), time.After(patience)
	defer poll.Stop()
	for !cond() {
		select {
		case <-poll.C:
		case <-timeout:
			f.t.Fatalf("still waiting for %s; shards: %+v", what, f.Shards())
		}
	}
}

// advanceUntil polls cond, moving the fake clock whenever a shard waits on it.
func (f *fixture) advanceUntil(what string, cond func() bool) {
	f.t.Helper()
	f.until(what, func() bool {
		ctx, cancel := context.WithTimeout(f.t.Context(), time.Millisecond)
		defer cancel()
		waiting := f.clock.BlockUntilContext(ctx, 1) == nil
		if cond() {
			return true
		}
		if waiting {
			f.clock.Advance(tick)
		}
		return false
	})
}

// result waits for Run to return.
func (f *fixture) result() error {
	f.t.Helper()
	select {
	case <-f.done:
	case <-time.After(patience):
		f.t.Fatal("Run has not returned")
	}
	return f.err
}

func (f *fixture) serving() bool { return f.Shards()[0].Ready && f.cache.Available(f.guild.ID) }

func (f *fixture) seen() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Clone(f.events)
}

// front puts a proxy before the stand-in, which names socket as the gateway.
func (f *fixture) front(socket *httptest.Server) {
	f.t.Cleanup(socket.Close)
	mux := http.NewServeMux()
	mux.Handle("/", f.proxy())
	mux.HandleFunc("/api/v9/gateway", func(w http.ResponseWriter, _ *http.Request) {
		_ = json.NewEncoder(w).Encode(map[string]string{"url": "ws" + strings.TrimPrefix(socket.URL, "http")})
	})
	api := httptest.NewServer(mux)
	f.t.Cleanup(api.Close)
	f.origin = api.URL
}

// overTLS makes the gateway wss://, and returns the way to trust it.
func (f *fixture) overTLS() (trust func(*gateway.Gateway)) {
	socket := httptest.NewUnstartedServer(f.proxy())
	socket.Config.ErrorLog = slog.NewLogLogger(slog.DiscardHandler, slog.LevelError)
	socket.StartTLS()
	f.front(socket)
	return func(g *gateway.Gateway) { g.SetTLS(socket.Client().Transport.(*http.Transport).TLSClientConfig) }
}

func (f *fixture) proxy() http.Handler {
	target, _ := url.Parse(f.discord.URL())
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.Transport = &http.Transport{DisableKeepAlives: true}
	proxy.ErrorLog = slog.NewLogLogger(slog.DiscardHandler, slog.LevelError)
	return proxy
}

// each runs all cases at once, however few cores there are: they spend their
// time in the second that discordgo sleeps for after each connection.
func each[T any](t *testing.T, cases map[string]T, test func(*testing.T, T)) {
	var wg sync.WaitGroup
	for name, c := range cases {
		wg.Go(func() { t.Run(name, func(t *testing.T) { test(t, c) }) })
	}
	wg.Wait()
}
