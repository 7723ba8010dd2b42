package dashboard_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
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

func TestAFailingLogChannelDelaysNoExpiry(t *testing.T) {
	w := start(t)
	owner, log, staff, ann := w.Owner(), w.Channel("log"), w.Channel("staff"), w.Join("ann")
	owner.Run("config channels", args{"channel": staff, "read": 3}).Click("Confirm")
	w.Discord.Inject(standin.Fault{Path: "/channels/" + log.String() + "/messages", Status: http.StatusServiceUnavailable})
	owner.Run("config settings", args{"log_channel": log})
	owner.Run("config members", args{"user": ann.ID, "rank": 3, "duration": "1h"})
	reads := func() bool { return w.Discord.Permissions(ann.ID, staff).Has(standin.ViewChannel) }

	for range 12 {
		w.Settle()
		if !reads() {
			t.Fatal("the rank ended early")
		}
		w.Advance(5 * time.Minute)
	}
	w.Eventually("the channel closes to her", func() bool { return !reads() })
}
