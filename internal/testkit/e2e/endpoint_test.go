//go:build unix

package e2e

import (
	"strings"
	"testing"
)

func TestAnInteractionsEndpointFailsTheCheckAndIsWarnedOf(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	w.Discord.SetInteractionsEndpoint("https://hunter2:hunter2@hooks.example.org/hunter2?key=hunter2#hunter2")
	running := w.start()
	running.stop()
	for _, p := range []*process{w.fails("check"), running} {
		p.logs("Interactions Endpoint URL", "hooks.example.org", "Developer Portal")
		t.Log(p.output())
		if strings.Contains(p.output(), "hunter2") {
			t.Error("the URL's secret was printed")
		}
	}
	w.Discord.SetInteractionsEndpoint("")
	w.succeeds("check")
}
