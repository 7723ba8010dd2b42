package bot_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func answeredBy(t *testing.T, reply bottest.Reply, callback standin.CallbackType, requests int) {
	t.Helper()
	if reply.Callback != callback || reply.Requests != requests || reply.Modal == nil && !reply.Ephemeral() {
		t.Errorf("got callback %d and %d requests, want %d and %d, in private:\n%s", reply.Callback, reply.Requests, callback, requests, reply)
	}
}

func TestAFastHandlerAnswersInOneRequest(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	die := w.Owner().Run("roll", bottest.Args{"die": "@everyone"})
	answeredBy(t, die, standin.CallbackMessage, 1)
	answeredBy(t, die.Click("again"), standin.CallbackUpdate, 1)
	form := die.Click("ask")
	answeredBy(t, form, standin.CallbackModal, 1)
	answeredBy(t, form.Submit(bottest.Fields{"die": "d8"}), standin.CallbackUpdate, 1)
}

func TestASlowHandlerIsDeferred(t *testing.T) {
	t.Parallel()
	var w *world
	// late holds a handler back until Discord has its deferral.
	late := func(handler bot.Handler) bot.Handler {
		return func(c *bot.Context) error {
			err := w.Discord.WaitFor(c, func() bool {
				return slices.ContainsFunc(w.Discord.Requests(), func(r standin.Request) bool {
					return strings.HasPrefix(r.Path, "/interactions/"+c.Interaction().ID+"/")
				})
			})
			return errors.Join(err, handler(c))
		}
	}
	finish := func(c *bot.Context) error { return c.Reply(bot.Message{Content: "Finished"}) }
	fail := func(*bot.Context) error { return bot.Errorf("No luck") }
	w = start(t, bottest.Options{Discord: standin.Options{Unlimited: true}, Modules: slices.Concat(
		open("slow", late(finish), nil), open("slowfail", late(fail), nil),
		open("slowform", late(openForm("test.menu")), nil), open("form", openForm("test.menu"), nil),
		open("menu", func(c *bot.Context) error { return c.Reply(panel("Menu", "test.menu", "slow", "fail", "ask")) },
			map[string]bot.Handler{"slow": late(finish), "fail": late(fail), "ask": openForm("test.menu"), "form": late(finish)}),
	)})

	ann, ctx, fields := w.Join("ann"), t.Context(), bottest.Fields{"die": "d6"}
	failing, menu := ann.Run("menu", nil), ann.Run("menu", nil)
	onPanel, alone := ann.Run("menu", nil).Click("ask"), ann.Run("form", nil)
	run := func(command string) func() (*standin.Reply, error) {
		return func() (*standin.Reply, error) { return ann.Actor.Run(ctx, command, nil) }
	}
	cases := []struct {
		use      func() (*standin.Reply, error)
		callback standin.CallbackType
		says     string
	}{
		{run("slow"), standin.CallbackDeferredMessage, "Finished"},
		{run("slowfail"), standin.CallbackDeferredMessage, "No luck"},
		{run("slowform"), standin.CallbackDeferredMessage, "took too long to open"},
		{func() (*standin.Reply, error) { return menu.Reply.Click(ctx, "slow") }, standin.CallbackDeferredUpdate, "Finished"},
		{func() (*standin.Reply, error) { return failing.Reply.Click(ctx, "fail") }, standin.CallbackDeferredUpdate, "No luck"},
		{func() (*standin.Reply, error) { return onPanel.Reply.Submit(ctx, fields) }, standin.CallbackDeferredUpdate, "Finished"},
		{func() (*standin.Reply, error) { return alone.Reply.Submit(ctx, fields) }, standin.CallbackDeferredMessage, "Finished"},
	}
	var all errgroup.Group // they wait out the same two seconds
	replies := make([]*standin.Reply, len(cases))
	for i, c := range cases {
		all.Go(func() (err error) {
			replies[i], err = c.use()
			return err
		})
	}
	must(t, all.Wait())
	for i, c := range cases {
		answeredBy(t, w.Reply(replies[i], nil).Says(c.says), c.callback, 2)
	}
	if left, _ := w.Discord.Message(failing.ID); left.Content != "Menu" {
		t.Errorf("an error replaced the panel with %q", left.Text())
	}
}

func TestEveryWayForAHandlerToEndIsAnswered(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Configure: serveHTTP, Modules: slices.Concat(
		open("panic", func(*bot.Context) error { panic("inner cause") }, nil),
		open("error", func(*bot.Context) error { return errors.New("another cause") }, nil),
		open("told", func(*bot.Context) error {
			return fmt.Errorf("inner: %w", bot.Errorf("No %s%s", "dice", strings.Repeat("!", 9000)))
		}, nil),
		open("silent", func(*bot.Context) error { return nil }, nil),
		open("huge", func(c *bot.Context) error { return c.Reply(bot.Message{Content: strings.Repeat("x", 2001)}) }, nil),
		open("twice", func(c *bot.Context) error {
			return errors.Join(c.Reply(bot.Message{Content: "First"}), c.Reply(bot.Message{Content: "Second"}), bot.Errorf("Third"))
		}, nil),
	)})
	ann := w.Join("ann")
	for command, cause := range map[string]string{"panic": "inner cause", "error": "another cause"} {
		reply := ann.Run(command, nil).Says("Something went wrong").Lacks(cause)
		if id := strings.Replace(reply.Footer(), " ", "=", 1); !strings.Contains(w.Log(), cause) || !strings.Contains(w.Log(), id) {
			t.Errorf("the log lacks %q or %q", cause, id)
		}
	}
	ann.Run("told", nil).Says("No dice").Lacks("inner", "Something went wrong")
	ann.Run("silent", nil).Says("Done.")
	ann.Run("huge", nil).Says("Something went wrong")
	if refused, _ := w.Discord.Forgive(); len(refused) != 1 {
		t.Errorf("Discord refused %v, want the long reply alone", refused)
	}
	twice := w.Reply(ann.Run("twice", nil).Reply.Until(t.Context(), func(r *standin.Reply) bool { return len(r.FollowUps) > 0 }))
	if twice.Content != "Second" || !strings.Contains(twice.FollowUps[0].Text(), "Third") {
		t.Errorf("want the second reply, followed by the error:\n%s", twice)
	}
	if got := w.metric("handler_failures_total"); got != 3 {
		t.Errorf("counted %d failures, want 3", got)
	}
}

func TestStoppingLetsRunningCommandsFinish(t *testing.T) {
	t.Parallel()
	var w *world
	entered := make(chan struct{})
	w = start(t, bottest.Options{Modules: open("linger", func(c *bot.Context) error {
		close(entered)
		err := w.Discord.WaitFor(context.Background(), func() bool { return len(w.Discord.Connected()) == 0 })
		return errors.Join(err, c.Reply(bot.Message{Content: "Finished"}))
	}, nil)})
	pending, err := w.Join("ann").Actor.Start(t.Context(), "linger", nil)
	must(t, err)
	<-entered
	w.Stop()
	w.Reply(pending.Wait(t.Context())).Says("Finished")
}
