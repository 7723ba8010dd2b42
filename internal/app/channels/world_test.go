package channels_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

const overwritePath = "/channels/*/permissions/*"

type world struct{ *bottest.World }

// staffed is a server whose Mods have rank 3, with a log channel, and in
// #general an allow for Guests that would defeat any layer.
type staffed struct {
	world
	mods, guests, log ID
	mod, guest        bottest.User
	original          map[ID]standin.Overwrite
}

func staff(t *testing.T, database string) staffed {
	t.Helper()
	w := staffed{world: world{bottest.New(t, bottest.Options{Database: database})}}
	w.mods, w.guests, w.log = w.Role("Mods", 0), w.Role("Guests", 0), w.Channel("log")
	w.mod, w.guest = w.Join("mod", w.mods), w.Join("guest", w.guests)
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.guests, Allow: view | send | standin.AttachFiles})
	w.original = overwritesOf(w.Discord, w.General)
	w.Restart()
	w.Put(permissions.Assignment{Subject: permissions.RoleSubject(w.mods), Rank: 3},
		permissions.Requirement{Pattern: "channel", Rank: 3}, permissions.LogChannel{Channel: w.log})
	w.Settle()
	return w
}

func (w staffed) secret() permissions.ChannelRule {
	return permissions.ChannelRule{Channel: w.General, Read: 3, Write: 3}
}

func (w staffed) restored() {
	w.T.Helper()
	if diff := cmp.Diff(w.original, overwritesOf(w.Discord, w.General)); diff != "" {
		w.T.Fatalf("the original overwrites were not restored:\n%s", diff)
	}
	w.nothingStored()
}

// logged counts the log channel's messages that contain a text.
func (w staffed) logged(text string) (n int) {
	for _, m := range w.Discord.Messages(w.log) {
		if strings.Contains(m.Text(), text) {
			n++
		}
	}
	return n
}

func (w world) edit(plan func(*permissions.Draft) error) {
	w.T.Helper()
	edit := permissions.Edit{Guild: w.Guild, Editor: permissions.Member{Standing: permissions.BotOwner}, Action: "test", Plan: plan}
	if _, err := w.Parts.Policies.Apply(context.Background(), edit); err != nil {
		w.T.Fatal(err)
	}
}

func (w world) remove(rule permissions.Rule) {
	w.T.Helper()
	w.edit(func(d *permissions.Draft) error {
		d.Delete(rule.Key())
		return nil
	})
}

func (w world) count(model any, where ...any) (n int64) {
	w.T.Helper()
	query := w.Parts.DB.Read(context.Background()).Model(model)
	if len(where) > 0 {
		query = query.Where(where[0], where[1:]...)
	}
	if err := query.Count(&n).Error; err != nil {
		w.T.Fatal(err)
	}
	return n
}

func (w world) nothingStored() {
	w.T.Helper()
	w.Eventually("no baseline, lock or problem is stored", func() bool {
		return w.count(&storage.Baseline{})+w.count(&storage.Lock{})+w.count(&storage.StuckChannel{}) == 0
	})
}

// has checks exactly which of viewing and sending a user has in #general.
func (w world) has(u bottest.User, want standin.Permissions) {
	w.T.Helper()
	if got := w.Discord.Permissions(u.ID, w.General) & (view | send); got != want {
		w.T.Fatalf("user %d has %#x, want %#x, under %+v", u.ID, got, want, w.Discord.Channel(w.General).Overwrites)
	}
}

// writes counts the requests to change an overwrite.
func (w world) writes() (n int) {
	for _, r := range w.Discord.Requests() {
		if strings.Contains(r.Path, "/permissions/") {
			n++
		}
	}
	return n
}

func (w world) await(fault *standin.Injection) {
	w.T.Helper()
	if err := fault.Wait(context.Background()); err != nil {
		w.T.Fatal(err)
	}
}
