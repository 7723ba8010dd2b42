package bot_test

import (
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// newServer adds a server, and returns its ID and its owner.
func (w *world) newServer() (permissions.ID, bottest.User) {
	server := w.Discord.AddGuild(standin.Guild{})
	return server.ID, w.As(server.Owner).In(w.Discord.AddChannel(server.ID, standin.Channel{Name: "general"}))
}

// It loads the whole process, so it does not run in parallel.
func TestHangingBansInFourServersSpareAFifth(t *testing.T) {
	w := start(t, bottest.Options{Configure: serveHTTP, Discord: standin.Options{Unlimited: true}})
	ann, bob := w.Join("ann"), w.Join("bob")
	w.Owner().Run("ban", bottest.Args{"user": bob.ID, "duration": "1h"}).Worked()

	var hangs []*standin.Injection
	for _, silent := range []bool{true, true, false, false} { // the last two also queue for DMs
		server, owner := w.newServer()
		hangs = append(hangs, w.Discord.Inject(standin.Fault{Method: http.MethodPut, Path: "/guilds/" + server.String() + "/bans/*", Hold: true}))
		ban := func() {
			_, err := owner.Actor.Start(t.Context(), "ban", bottest.Args{"user": w.Discord.Join(server, "raider"), "silent": silent})
			must(t, err)
		}
		ban()
		must(t, hangs[len(hangs)-1].Wait(t.Context())) // before the others' look-ups queue ahead of it
		for range 259 {
			ban()
		}
	}
	w.Eventually("every shared slot is taken", func() bool { return w.metric("busy_total") == 4*4 })

	w.Owner().Run("warn", bottest.Args{"user": ann.ID, "reason": "spam"}).Worked().Lacks("busy")
	if len(w.Discord.DMs(ann.ID)) != 1 {
		t.Error("the warning's DM did not get its turn")
	}
	w.Advance(time.Hour)
	w.Eventually("the timed ban ends", func() bool { return len(w.Discord.Bans(w.Guild)) == 0 })

	// The bans that are left fail, so that stopping need not wait for each of their requests.
	for _, hang := range hangs {
		hang.Release()
	}
	w.Discord.Inject(standin.Fault{Status: http.StatusTooManyRequests, Global: true, RetryAfter: time.Hour})
}

// It loads the whole process, so it does not run in parallel.
func TestPastEverySlotAServerStillRunsOneInteraction(t *testing.T) {
	var running atomic.Int64
	hold := make(chan struct{})
	defer close(hold)
	w := start(t, bottest.Options{
		Discord: standin.Options{Unlimited: true},
		Modules: open("hold", func(*bot.Context) error {
			running.Add(1)
			<-hold
			return nil
		}, nil),
	})
	var want int64
	for _, step := range []struct{ servers, each int }{{4, 256}, {128, 8}, {3, 1}} {
		var owner bottest.User
		for range step.servers {
			_, owner = w.newServer()
			for range step.each {
				_, err := owner.Actor.Start(t.Context(), "hold", nil)
				must(t, err)
			}
			want += int64(step.each)
			w.Eventually("they all run", func() bool { return running.Load() == want })
		}
		owner.Run("ping", nil).Says("busy")
	}
	w.Owner().Run("ping", nil).Says("Pong")
}
