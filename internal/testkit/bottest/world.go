// Package bottest runs the real bot against the Discord stand-in and a real
// database, and lets a test act as the members of one server.
//
//	w := bottest.Start(t, bottest.Options{})
//	mods := w.Role("Mods", 0)
//	w.Owner().Run("config roles", bottest.Args{"role": mods, "rank": 3}).Says("Mods has rank 3")
//	w.Join("ann").Run("config audit", nil).Denied(permissions.CodeUnconfigured)
//
// Every method ends the test if what it does fails.
package bottest

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// patience bounds every wait for a condition.
const patience = 30 * time.Second

// Options adjusts a World. The zero value is every command, on SQLite.
type Options struct {
	Database  string
	Configure func(*config.Config)
	Modules   []bot.Module         // added to the bot's own
	Setup     func(*bot.Bot) error // does what modules cannot, at each start
	Discord   standin.Options
}

// World is Discord with one server, which has one channel, and the bot.
type World struct {
	T       testing.TB
	Discord *standin.Server
	Clock   *clockwork.FakeClock // the bot's and Discord's
	Guild   permissions.ID
	General permissions.ID

	// Config and Modules are read by each start of the bot, which also replaces Parts.
	Config  config.Config
	Modules []bot.Module
	Parts   *wiring.Parts

	setup func(*bot.Bot) error
	log   logBuffer
	stop  func()
}

// New makes a world without starting the bot.
func New(t testing.TB, o Options) *World {
	t.Helper()
	w := &World{T: t, Clock: clockwork.NewFakeClockAt(time.Now().Truncate(time.Second)), Modules: o.Modules, setup: o.Setup, stop: func() {}}
	o.Discord.Clock = w.Clock
	w.Discord = standintest.New(t, o.Discord)
	w.Guild = w.Discord.AddGuild(standin.Guild{Name: "Gophers"}).ID
	w.General = w.Discord.AddChannel(w.Guild, standin.Channel{Name: "general"})

	if o.Database == "" {
		o.Database = dbtest.SQLite(t)
	}
	w.Config = config.Default()
	w.Config.Discord.APIURL, w.Config.Discord.Token = w.Discord.URL(), config.Secret(w.Discord.Token())
	w.Config.Database.URL = config.Secret(o.Database)
	if o.Configure != nil {
		o.Configure(&w.Config)
	}
	t.Cleanup(func() {
		w.Stop()
		if strings.Contains(w.Log(), w.Discord.Token()) {
			t.Error("the token reached the log")
		}
		if t.Failed() {
			t.Log("the bot's log:\n" + w.Log())
		}
	})
	return w
}

// Start makes a world and starts the bot in it.
func Start(t testing.TB, o Options) *World {
	t.Helper()
	w := New(t, o)
	w.Restart()
	return w
}

// Restart stops the bot if it runs, starts it, and waits until it has its servers.
func (w *World) Restart() {
	w.T.Helper()
	w.Stop()
	ctx, cancel := context.WithCancel(clockwork.AddToContext(context.Background(), w.Clock))
	w.stop = cancel
	b, err := bot.New(ctx, w.Config, w.Logger())
	w.must(err)
	w.must(commands.AddAll(b))
	w.must(b.Add(w.Modules...))
	if w.setup != nil {
		w.must(w.setup(b))
	}
	w.Parts = wiring.Of(b)

	done := make(chan error, 1)
	go func() { done <- b.Run(ctx) }()
	w.stop = func() {
		cancel()
		if err := <-done; err != nil {
			w.T.Errorf("the bot stopped with: %v", err)
		}
		w.must(b.Close())
		w.Eventually("Discord sees the bot leave", func() bool { return len(w.Discord.Connected()) == 0 })
	}
	w.Eventually("the bot has its servers", func() bool {
		return len(done) > 0 || !slices.ContainsFunc(w.Discord.Guilds(), func(g standin.Guild) bool {
			ours := len(w.Config.Shards.IDs) == 0 || slices.Contains(w.Config.Shards.IDs, g.ID.Shard(w.Config.Shards.Count))
			return ours && g.BotRole != 0 && !g.Unavailable && !w.Parts.Guilds.Available(g.ID)
		}) && len(w.Discord.Connected()) > 0
	})
	if len(done) > 0 {
		w.Stop()
		w.T.FailNow()
	}
}

// Stop stops the bot as a signal would.
func (w *World) Stop() {
	stop := w.stop
	w.stop = func() {}
	stop()
}

// Advance moves the clock, and has the scheduler notice.
func (w *World) Advance(d time.Duration) {
	w.Clock.Advance(d)
	w.Parts.Scheduler.Wake()
}

// AwaitEvents waits until the bot has read every event. Work may still follow from them.
func (w *World) AwaitEvents() {
	w.T.Helper()
	w.Eventually("the bot has read every event", w.Discord.EventsRead)
}

// Settle waits until the bot has read every event, and done all that follows from them
// and every job that is due. What has failed and waits for another try is left.
func (w *World) Settle() {
	w.T.Helper()
	w.Eventually("the bot has nothing left to do", func() bool {
		w.Parts.Scheduler.Wake()
		// Events, tasks and jobs lead to each other, but always through a task.
		before := w.Parts.Queue.Activity()
		return !before.Busy && w.Discord.EventsRead() && !w.jobDue() && w.Parts.Queue.Activity() == before
	})
}

// jobDue leaves out the jobs that wait for their server, as in an outage.
func (w *World) jobDue() bool {
	w.T.Helper()
	var due []storage.Job
	w.must(w.Parts.DB.Read(context.Background()).Where("due_at <= ?", models.At(w.Clock.Now())).Find(&due).Error)
	return slices.ContainsFunc(due, func(job storage.Job) bool { return w.Parts.Guilds.Available(job.GuildID) })
}

// Eventually waits for a condition, which what describes.
func (w *World) Eventually(what string, condition func() bool) {
	w.T.Helper()
	ticker, timeout := time.NewTicker(5*time.Millisecond), time.After(patience)
	defer ticker.Stop()
	for !condition() {
		select {
		case <-ticker.C:
		case <-timeout:
			w.T.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Role adds a role to the server.
func (w *World) Role(name string, allowed standin.Permissions) permissions.ID {
	return w.Discord.AddRole(w.Guild, standin.Role{Name: name, Permissions: allowed})
}

// Channel adds a text channel to the server.
func (w *World) Channel(name string) permissions.ID {
	return w.Discord.AddChannel(w.Guild, standin.Channel{Name: name})
}

// Put writes rules as the command line would. It lets the bot hear of new roles and
// channels first, since a rule that names an unknown one may be dropped.
func (w *World) Put(rules ...permissions.Rule) {
	w.T.Helper()
	w.AwaitEvents()
	_, err := w.Parts.Policies.Apply(context.Background(), permissions.Edit{
		Guild: w.Guild, Editor: permissions.Member{Standing: permissions.BotOwner}, Action: "test",
		Plan: func(d *permissions.Draft) error { return d.Put(rules...) },
	})
	w.must(err)
}

// Policy returns the server's current policy.
func (w *World) Policy() *permissions.Policy {
	w.T.Helper()
	policy, err := w.Parts.Policies.Policy(context.Background(), w.Guild)
	w.must(err)
	return policy
}

// Logger writes to the log that Log returns.
func (w *World) Logger() *slog.Logger { return slog.New(slog.NewTextHandler(&w.log, nil)) }

// Log returns all that the bot has logged.
func (w *World) Log() string {
	w.log.mu.Lock()
	defer w.log.mu.Unlock()
	return w.log.text.String()
}

func (w *World) must(err error) {
	w.T.Helper()
	if err != nil {
		w.T.Fatal(err)
	}
}

type logBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}
