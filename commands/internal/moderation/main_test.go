package moderation_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

const (
	banPath    = "/guilds/*/bans/*"
	memberPath = "/guilds/*/members/*"
	dmPath     = "/users/@me/channels"

	missingPermissions = 50013
)

type args = bottest.Args

// world is a server where moderation needs rank 3, with a private log channel, a
// moderator and a member.
type world struct {
	*bottest.World
	log      permissions.ID
	mod, ann bottest.User
}

func start(t *testing.T, o bottest.Options) *world {
	t.Helper()
	w := &world{World: bottest.Start(t, o)}
	w.log = w.Discord.AddChannel(w.Guild, standin.Channel{Name: "log", Overwrites: []standin.Overwrite{
		{ID: w.Guild, Deny: standin.ViewChannel}, {ID: w.Discord.Bot(), Allow: standin.ViewChannel},
	}})
	w.mod, w.ann = w.Ranked("mod", 3), w.Join("ann")
	w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3}, permissions.LogChannel{Channel: w.log})
	return w
}

func onSQLite(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	return start(t, bottest.Options{})
}

func onBoth(t *testing.T, test func(t *testing.T, w *world)) {
	t.Helper()
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) { test(t, start(t, bottest.Options{Database: url})) })
}

func same[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func (w *world) must(err error) {
	w.T.Helper()
	if err != nil {
		w.T.Fatal(err)
	}
}

func (w *world) cases() (cases []models.Case) {
	w.T.Helper()
	w.must(w.Parts.DB.Read(w.T.Context()).Order("number").Find(&cases).Error)
	return cases
}

// states lists the cases, as in "ban done, unban failed", once all are opened.
func (w *world) states() string {
	w.T.Helper()
	w.Settle()
	var states []string
	for _, c := range w.cases() {
		states = append(states, string(c.Kind)+" "+string(c.State))
	}
	return strings.Join(states, ", ")
}

// timers returns the jobs that end bans.
func (w *world) timers() (jobs []storage.Job) {
	w.T.Helper()
	w.must(w.Parts.DB.Read(w.T.Context()).Where("kind = 'unban'").Find(&jobs).Error)
	return jobs
}

// after moves the clock, and waits until every job that is due has run.
func (w *world) after(d time.Duration) {
	w.T.Helper()
	w.Advance(d)
	w.Settle()
}

func (w *world) banned(user permissions.ID) bool {
	_, banned := w.Discord.Banned(w.Guild, user)
	return banned
}

func (w *world) present(user permissions.ID) bool {
	_, present := w.Discord.Member(w.Guild, user)
	return present
}

// logged counts the posts in the log channel that contain part, once all are made.
func (w *world) logged(part string) (n int) {
	w.T.Helper()
	w.Settle()
	for _, message := range w.Discord.Messages(w.log) {
		if strings.Contains(message.Text(), part) {
			n++
		}
	}
	return n
}

// told checks that a user's newest DM contains each part, and returns it.
func (w *world) told(user permissions.ID, parts ...string) string {
	w.T.Helper()
	dms := w.Discord.DMs(user)
	if len(dms) == 0 {
		w.T.Fatal("no DM arrived")
	}
	text := dms[len(dms)-1].Text()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			w.T.Fatalf("the DM lacks %q:\n%s", part, text)
		}
	}
	return text
}

// untouched checks that nothing was recorded, said or done to a user.
func (w *world) untouched(user permissions.ID) {
	w.T.Helper()
	same(w.T, "cases", w.states(), "")
	same(w.T, "DMs", len(w.Discord.DMs(user)), 0)
	same(w.T, "entries in Discord's audit log", len(w.Discord.AuditLog(w.Guild)), 0)
	same(w.T, "suspensions", len(permissions.Rules[permissions.Suspension](w.Policy())), 0)
}

func (w *world) refuse(method, path string) *standin.Injection {
	return w.Discord.Inject(standin.Fault{Method: method, Path: path, Status: http.StatusForbidden, Code: missingPermissions})
}

// hold starts a command, and returns once a fault holds one of its requests.
func (w *world) hold(fault standin.Fault, command string, options args) (*standin.Injection, *standin.Pending) {
	w.T.Helper()
	fault.Hold = true
	held := w.Discord.Inject(fault)
	pending, err := w.mod.Actor.Start(w.T.Context(), command, options)
	w.must(err)
	w.must(held.Wait(w.T.Context()))
	return held, pending
}

// killDuring restarts the bot on its SQLite file as it was while a request was
// held, which is what a process killed then would have left.
func (w *world) killDuring(fault standin.Fault, command string, options args) {
	w.T.Helper()
	held, pending := w.hold(fault, command, options)
	remains := filepath.Join(w.T.TempDir(), "killed.db")
	w.must(w.Parts.DB.Read(w.T.Context()).Exec("VACUUM INTO ?", remains).Error)
	// Until it stops, the doomed process can learn and change nothing more.
	outage := w.Discord.Inject(standin.Fault{Path: "/guilds/*/*/*", Status: http.StatusBadGateway})
	held.Release()
	w.Reply(pending.Wait(w.T.Context()))
	w.Stop()
	outage.Release()
	w.Config.Database.URL = config.Secret(remains)
	w.Restart()
}
