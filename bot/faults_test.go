package bot_test

import (
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestTheDatabaseStopsHangsAndComesBack(t *testing.T) {
	t.Parallel()
	server := dbtest.NewServer(t)
	w := start(t, bottest.Options{Database: server.URL(), Configure: serveHTTP})
	ann, bob := w.Ranked("ann", 2), w.Join("bob")
	w.Put(permissions.Requirement{Pattern: roll, Rank: 2}, permissions.Requirement{Pattern: "general.ping", Rank: 2})
	cached := func() bool { return w.Parts.Policies.Stats().Cached > 0 }
	recovers := func() {
		t.Helper()
		w.Eventually("the bot recovers", func() bool { return strings.Contains(ann.Run("roll", nil).Text(), "Rolled") })
		w.Eventually("the bot is ready", func() bool { status, _ := w.get("/readyz"); return status == http.StatusOK })
		w.cannotRoll(bob, permissions.CodeRank)
	}
	failsClosed := func() {
		t.Helper()
		w.cannotRoll(ann, permissions.CodeUnavailable).Says("cannot read this server's rules")
		bob.Run("ping", nil).Denied(permissions.CodeUnavailable)
		w.Owner().Run("roll", nil).Says("Rolled")
		bob.InDM().Run("ping", nil).Says("Pong")
		if status, body := w.get("/readyz"); status != http.StatusServiceUnavailable || !strings.Contains(body, "database") {
			t.Errorf("/readyz says %d %q", status, body)
		}
		if status, _ := w.get("/healthz"); status != http.StatusOK {
			t.Errorf("/healthz says %d", status)
		}
	}

	recovers()
	server.Stop()
	w.Eventually("the lost listener drops the cache", func() bool { return !cached() })
	failsClosed()
	bob.Run("whoami", nil).Denied(permissions.CodeUnavailable)
	server.Start()
	recovers()

	w.Settle()
	w.awaitNotices()
	ann.Run("roll", nil) // caches the policy
	server.Freeze()
	ann.Run("roll", nil).Says("Rolled")
	w.cannotRoll(bob, permissions.CodeRank)
	w.Parts.Policies.Forget(0)
	failsClosed()
	server.Thaw()
	recovers()
}

// awaitNotices returns once the bot reads notices again after an outage. Its first
// reading drops every cached policy.
func (w *world) awaitNotices() {
	w.T.Helper()
	const other = permissions.ID(5 << 40)
	ctx := w.T.Context()
	policy := func() *permissions.Policy {
		policy, err := w.Parts.Policies.Policy(ctx, other)
		must(w.T, err)
		return policy
	}
	cached := policy()
	must(w.T, w.Parts.DB.Notify(w.Parts.DB.Read(ctx), other))
	w.Eventually("a notice drops a cached policy", func() bool { return policy() != cached })
}

func TestAnotherProcessesChangesArrive(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		t.Parallel()
		w := start(t, bottest.Options{Database: url})
		other := start(t, bottest.Options{Database: url})
		other.Guild = w.Guild
		ann := w.Join("ann")
		sees := func(text string) func() bool {
			return func() bool { return strings.Contains(ann.Run("roll", nil).Text(), text) }
		}
		w.cannotRoll(ann, permissions.CodeUnconfigured)
		other.Put(permissions.Requirement{Pattern: roll})
		w.Eventually("the edit arrives", sees("Rolled"))
		other.BotOwner().Run("owner maintenance", bottest.Args{"enabled": true}).Worked()
		w.Eventually("maintenance arrives", sees("denied: maintenance"))
		must(t, other.Parts.DB.Read(t.Context()).Model(&storage.BotState{ID: 1}).Update("maintenance", false).Error)
		other.BotOwner().Run("owner reload", nil).Worked()
		w.Eventually("the reload arrives", sees("Rolled"))
	})
}

// It measures the whole process, so it does not run in parallel.
func TestABurstIsBoundedAndSparesOtherServers(t *testing.T) {
	const burst, slots = 10_000, 256
	var running atomic.Int64
	hold := make(chan struct{})
	release := sync.OnceFunc(func() { close(hold) })
	defer release()
	w := start(t, bottest.Options{
		Configure: serveHTTP, Discord: standin.Options{Unlimited: true},
		Modules: open("hold", func(*bot.Context) error {
			running.Add(1)
			<-hold
			return nil
		}, nil),
	})
	ann, quiet := w.Join("ann"), w.Discord.AddGuild(standin.Guild{Name: "Quiet"})
	neighbour := w.Discord.As(quiet.Owner, w.Discord.AddChannel(quiet.ID, standin.Channel{Name: "general"}))
	send := func() {
		_, err := ann.Actor.Start(t.Context(), "hold", nil)
		must(t, err)
	}
	for range slots {
		send()
	}
	ann.Run("hold", nil).Says("busy", "did nothing")

	heap, most := liveHeap(), 0
	for range burst - slots - 1 {
		send()
		most = max(most, runtime.NumGoroutine())
	}
	w.Eventually("the burst has arrived", func() bool {
		most = max(most, runtime.NumGoroutine())
		return w.metric("busy_total") == burst-slots
	})
	w.Reply(neighbour.Run(t.Context(), "ping", nil)).Says("Pong")
	// Both figures include the stand-in, which has connections too and remembers every interaction.
	grown := (liveHeap() - heap) >> 20
	t.Logf("%d goroutines at most, %d MiB more heap", most, grown)
	if running.Load() != slots || most > 2000 || grown > 64 {
		t.Errorf("%d handlers ran, with %d goroutines and %d MiB more heap", running.Load(), most, grown)
	}
	release()
	w.Eventually("the server is served again", func() bool { return w.metric("interaction_seconds_count") > slots })
	w.Eventually("it answers", func() bool { return strings.Contains(ann.Run("ping", nil).Text(), "Pong") })
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// It sees the whole process, so it does not run in parallel.
func TestNoGoroutineOutlivesTheBot(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		before := goleak.IgnoreCurrent()
		t.Run("run", func(t *testing.T) {
			w := start(t, bottest.Options{Database: url, Configure: serveHTTP})
			w.Put(permissions.ChannelRule{Channel: w.General, Write: 1})
			w.Owner().Run("roll", nil).Click("ask").Submit(bottest.Fields{"die": "d6"})
			w.get("/readyz")
		})
		// discordgo lingers for a second after a close, and go-cache stops its janitor
		// only once the cache has been collected.
		for deadline := time.Now().Add(20 * time.Second); goleak.Find(before) != nil && time.Now().Before(deadline); {
			runtime.GC()
		}
		goleak.VerifyNone(t, before)
	})
}

func TestAHandlerThatTheDatabaseFailsIsUnavailable(t *testing.T) {
	t.Parallel()
	server := dbtest.NewServer(t)
	w := start(t, bottest.Options{Database: server.URL()})
	w.Owner().Run("config audit", nil).Worked()
	server.Freeze()
	defer server.Thaw()
	w.Owner().Run("config audit", nil).Denied(permissions.CodeUnavailable)
}

func TestRegistrationIsRepeatedAfterAnOutage(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{})
	outage := w.Discord.Inject(standin.Fault{Method: http.MethodPut, Status: http.StatusServiceUnavailable})
	w.Restart()
	outage.Release()
	w.Eventually("the commands are registered", func() bool { return len(w.Discord.Commands(0)) > 0 })
	w.Owner().Run("ping", nil).Says("Pong")
}
