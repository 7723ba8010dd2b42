//go:build unix

package e2e

import (
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// monitored starts the bot with http.listen on a free port, and returns a world
// in which that setting names the port.
func monitored(w *world) (*world, *process) {
	w.T.Helper()
	bot := w.with("RANKGATE_HTTP_LISTEN", "127.0.0.1:0").start()
	address := regexp.MustCompile(`address=(127\.0\.0\.1:\d+)`).FindStringSubmatch(bot.output())
	if address == nil {
		w.T.Fatal("the log does not say where the health checks are")
	}
	return w.with("RANKGATE_HTTP_LISTEN", address[1]), bot
}

func (w *world) fetch(path string) (status int, body string) {
	w.T.Helper()
	response := get(http.Get("http://" + w.env["RANKGATE_HTTP_LISTEN"] + path))(w.T)
	defer response.Body.Close()
	return response.StatusCode, strings.TrimSpace(string(get(io.ReadAll(response.Body))(w.T)))
}

// readiness waits for /readyz to give an answer, and checks that the process is alive meanwhile.
func (w *world) readiness(status int, body string) {
	w.T.Helper()
	w.Eventually("/readyz says "+body, func() bool {
		gotStatus, gotBody := w.fetch("/readyz")
		return gotStatus == status && gotBody == body
	})
	if status, body := w.fetch("/healthz"); status != http.StatusOK {
		w.T.Fatalf("/healthz says %d %s", status, body)
	}
}

func TestReadinessFollowsTheShards(t *testing.T) {
	t.Parallel()
	w, bot := monitored(emptyWorld(t, "", standin.Options{Shards: 2}).withServer("Gophers"))
	w.readiness(http.StatusOK, "ok")
	w.succeeds("healthcheck").prints("ready")
	w.fails().logs("http.listen", "choose a free address")

	mend := w.Discord.FailHandshakes(standin.HandshakeFault{Kind: standin.ReconnectBeforeHello})
	w.Discord.DropConnections(1)
	w.readiness(http.StatusServiceUnavailable, "shard 1 is not connected")
	w.fails("healthcheck").logs("not ready: shard 1 is not connected")
	_, metrics := w.fetch("/metrics")
	contains(t, metrics, `rankgate_gateway_ready{shard="0"} 1`, `rankgate_gateway_ready{shard="1"} 0`)

	mend()
	w.readiness(http.StatusOK, "ok")
	bot.stop()
	w.fails("healthcheck").logs("the bot does not answer")
}

func TestAStartedBotCollectsGarbageEarlyUnlessGOGCSaysOtherwise(t *testing.T) {
	t.Parallel()
	for gogc, want := range map[string]string{"": "55", "80": "80"} {
		w, _ := monitored(emptyWorld(t, "", standin.Options{Shards: 2}).withServer("Gophers").with("GOGC", gogc))
		w.readiness(http.StatusOK, "ok")
		w.Eventually("GOGC is "+want, func() bool {
			_, metrics := w.fetch("/metrics")
			return strings.Contains(metrics, "go_gc_gogc_percent "+want+"\n")
		})
	}
}

func TestReadinessFollowsTheDatabase(t *testing.T) {
	t.Parallel()
	postgres := dbtest.NewServer(t)
	w, bot := monitored(newWorld(t, postgres.URL()))
	ann := w.Join("ann")
	w.readiness(http.StatusOK, "ok")

	for _, outage := range []struct{ begin, end func() }{{postgres.Stop, postgres.Start}, {postgres.Freeze, postgres.Thaw}} {
		outage.begin()
		w.readiness(http.StatusServiceUnavailable, "the database does not answer")
		w.fails("healthcheck").logs("not ready: the database does not answer")
		if footer := ann.Run("config audit", nil).Footer(); footer != "denied: unavailable" && footer != "denied: unconfigured" {
			t.Errorf("without a database, a member got %q", footer)
		}
		outage.end()
		w.readiness(http.StatusOK, "ok")
		w.Eventually("the gate has its rules again", answers(ann, ""))
	}
	bot.stop()
}

func TestMetrics(t *testing.T) {
	t.Parallel()
	w, _ := monitored(newWorld(t, ""))
	ann := w.Join("ann")
	for range 2 {
		ann.Run("ping", nil).Worked()
	}
	ann.Run("config audit", nil).Denied(permissions.CodeUnconfigured)
	ann.Run("owner status", nil).Denied(permissions.CodeOwnerOnly)

	var metrics string
	w.Eventually("each interaction has been timed", func() bool {
		_, metrics = w.fetch("/metrics")
		return strings.Contains(metrics, "rankgate_interaction_seconds_count 4")
	})
	contains(t, metrics,
		`rankgate_decisions_total{code="allowed"} 2`, `rankgate_decisions_total{code="unconfigured"} 1`,
		`rankgate_decisions_total{code="owner-only"} 1`, `rankgate_interaction_seconds_bucket{le="3"}`,
		"rankgate_cache_policies 1", "rankgate_cache_loads_total ", "rankgate_guilds 1", "rankgate_handler_failures_total 0",
		`rankgate_gateway_ready{shard="0"} 1`, `rankgate_gateway_identifies_total{shard="0"} 1`,
		`rankgate_gateway_reconnects_total{shard="0"} 0`, `rankgate_gateway_latency_seconds{shard="0"}`,
	)
	own := regexp.MustCompile(`^rankgate_\w+(\{(code|le|shard)="[^"]*"\})? `)
	for line := range strings.Lines(metrics) {
		if strings.HasPrefix(line, "rankgate_") && !own.MatchString(line) || strings.Contains(line, w.Guild.String()) {
			t.Errorf("this series has a label that could grow with the servers: %s", line)
		}
	}
}
