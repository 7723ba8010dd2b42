package bot_test

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const callbackPath = "/interactions/*/*/callback"

// withOwnClock restarts the bot on a clock that is off by some time, and returns Discord's.
func (w *world) withOwnClock(off time.Duration) (discord *clockwork.FakeClock) {
	discord, w.Clock = w.Clock, clockwork.NewFakeClockAt(w.Clock.Now().Add(off))
	w.Restart()
	return discord
}

func (w *world) dropped(n int) {
	w.T.Helper()
	w.Eventually("the late interactions are dropped", func() bool { return strings.Count(w.Log(), "arrived late") == n })
}

func TestAReplayHasNoEffectWhateverTheClockSays(t *testing.T) {
	t.Parallel()
	for name, off := range map[string]time.Duration{"right": 0, "fast": time.Hour, "slow": -time.Hour, "slow by the delay": -time.Minute} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := start(t, bottest.Options{})
			discordClock, ctx := w.withOwnClock(off), t.Context()
			owner, ann := w.Owner(), w.Join("ann")
			die := owner.Run("roll", nil)
			answeredBy(t, die, standin.CallbackMessage, 1)
			form := die.Click("ask")
			calls, requests := w.calls.Load(), len(w.Discord.Requests())

			resume := w.Discord.HoldEvents()
			uses := []func() (*standin.Reply, error){
				func() (*standin.Reply, error) {
					return owner.Actor.Run(ctx, "warn", bottest.Args{"user": ann.ID, "reason": "spam"})
				},
				func() (*standin.Reply, error) { return owner.Actor.Run(ctx, "lock", nil) },
				func() (*standin.Reply, error) { return owner.Actor.Run(ctx, "purge", bottest.Args{"count": 5}) },
				func() (*standin.Reply, error) { return owner.Actor.Run(ctx, "roll", nil) },
				func() (*standin.Reply, error) { return die.Reply.Click(ctx, "again") },
				func() (*standin.Reply, error) { return form.Reply.Submit(ctx, bottest.Fields{"die": "d8"}) },
			}
			failures := make(chan error, len(uses))
			for _, use := range uses {
				go func() {
					_, err := use()
					failures <- err
				}()
			}
			must(t, discordClock.BlockUntilContext(ctx, len(uses)))
			discordClock.Advance(time.Minute)
			w.Clock.Advance(time.Minute)
			for range uses {
				if err := <-failures; !errors.Is(err, standin.ErrNoResponse) {
					t.Fatalf("the member saw %v", err)
				}
			}
			live, err := owner.Actor.Start(ctx, "roll", bottest.Args{"die": "live"})
			must(t, err)
			resume()

			answeredBy(t, w.Reply(live.Wait(ctx)).Says("Rolled live"), standin.CallbackDeferredMessage, 2)
			w.dropped(len(uses))
			acted := slices.DeleteFunc(w.Discord.Requests()[requests:], func(r standin.Request) bool {
				return strings.HasPrefix(r.Path, "/interactions/") || strings.HasPrefix(r.Path, "/webhooks/") || r.Path == "/gateway"
			})
			if ran := w.calls.Load() - calls; ran != 1 || len(acted) > 0 {
				t.Errorf("%d handlers ran, want the live one; requests: %v", ran, acted)
			}
			answeredBy(t, die.Click("ask"), standin.CallbackModal, 1)
			owner.Run("cases search", bottest.Args{"user": ann.ID}).Worked().Lacks("spam")
		})
	}
}

// To the bot, a jump of its clock looks like a connection that has stalled.
func TestAnInteractionThatLooksOldRunsOnlyIfDiscordTakesItsDeferral(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	w.withOwnClock(-time.Hour)
	w.Clock.Advance(time.Minute)
	faults := []standin.Fault{
		{Status: http.StatusNotFound, Code: 10062, Times: 1},
		{Status: http.StatusBadRequest, Code: 40060, Times: 1},
	}
	for i, fault := range faults {
		fault.Path = callbackPath
		w.Discord.Inject(fault)
		_, err := w.Owner().Actor.Start(t.Context(), "roll", nil)
		must(t, err)
		w.dropped(i + 1)
	}
	w.Discord.Inject(standin.Fault{Path: callbackPath, Status: http.StatusBadGateway, AfterApply: true, Times: 3})
	w.Owner().Run("roll", nil).Says("did nothing")
	if repeats, _ := w.Discord.Forgive(); len(repeats) != 2 {
		t.Errorf("Discord refused %v, want the two repeats of the deferral", repeats)
	}
	if ran := w.calls.Load(); ran > 0 {
		t.Fatalf("%d handlers ran", ran)
	}

	die := w.Owner().Run("roll", nil).Says("Rolled")
	answeredBy(t, die, standin.CallbackDeferredMessage, 2)
	answeredBy(t, die.Click("ask"), standin.CallbackModal, 1)
}

func TestADriftingClockNeverCostsAForm(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	discordClock := w.withOwnClock(0)
	die := w.Owner().Run("roll", nil)
	for range 20 {
		discordClock.Advance(time.Hour)
		w.Clock.Advance(time.Hour + 300*time.Millisecond)
		answeredBy(t, die.Click("ask"), standin.CallbackModal, 1)
	}
}
