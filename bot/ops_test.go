package bot_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestReadinessAndMetricsFollowTheGateway(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Configure: serveHTTP})
	w.Owner().Run("roll", nil)
	if status, body := w.get("/readyz"); status != http.StatusOK {
		t.Errorf("/readyz says %d %q", status, body)
	}
	for _, series := range []string{"guilds", "cache_policies", `decisions_total{code="allowed"}`, `gateway_ready{shard="0"}`, `gateway_identifies_total{shard="0"}`} {
		w.Eventually(series+" is 1", func() bool { return w.metric(series) == 1 })
	}
	if _, page := w.get("/metrics"); strings.Contains(page, w.Guild.String()) {
		t.Error("a metric names a server")
	}

	w.Discord.FailHandshakes(standin.HandshakeFault{Kind: standin.HangBeforeHello})
	w.Discord.DropConnections()
	w.Eventually("the bot is not ready", func() bool {
		status, body := w.get("/readyz")
		return status == http.StatusServiceUnavailable && strings.Contains(body, "shard 0")
	})
	if status, _ := w.get("/healthz"); status != http.StatusOK {
		t.Errorf("/healthz says %d", status)
	}
}
