package dashboard_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/standin"
)

func TestALogChannelThatAllCanReadIsPointedOut(t *testing.T) {
	w := start(t)
	w.Owner().Run("config settings", args{"log_channel": w.General}).Says("Everyone can read the log channel")
	w.Owner().Run("config channels", args{"read": 2}).Click("Confirm")
	w.Owner().Run("config settings", nil).Lacks("Everyone can read")
}

func TestAChangeReachesTheLogChannelAfterAnOutage(t *testing.T) {
	w := start(t)
	log := w.Channel("log")
	outage := w.Discord.Inject(standin.Fault{Method: http.MethodPost, Path: "/channels/*/messages", Status: http.StatusServiceUnavailable, Times: 1})
	w.Owner().Run("config settings", args{"log_channel": log})
	w.Eventually("the post is tried", func() bool { return outage.Hits() == 1 })
	w.Settle()
	w.Advance(time.Minute)
	w.Eventually("the post arrives", func() bool { return len(w.Discord.Messages(log)) == 1 })
}
