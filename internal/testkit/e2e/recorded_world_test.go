//go:build unix

package e2e

import (
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// recordedWorld is the Discord that the files in testdata belong to. Its IDs are in
// those files, so add to it only at the end of each list.
type recordedWorld struct {
	*world
	ids map[string]permissions.ID // of its servers, roles, channels and users
}

func newRecordedWorld(t *testing.T, database string) recordedWorld {
	t.Helper()
	// Users are numbered from the clock.
	clock := clockwork.NewFakeClockAt(time.Date(2021, time.January, 1, 0, 0, 0, 0, time.UTC))
	w := emptyWorld(t, database, standin.Options{Clock: clock}).with("RANKGATE_BOT_REQUIRE_SUBSCRIPTION", "true")
	d := w.Discord
	ids := map[string]permissions.ID{"bot": d.Bot(), "bot-owner": d.Owner(), "gophers": 700000000000000001, "former": 700000000000000002}
	users := []string{"owner", "admin", "mod", "ann", "bob", "carl", "dora", "eve", "finn"}
	for _, name := range users {
		ids[name] = d.AddUser(name)
	}
	clock.Advance(time.Since(clock.Now()))

	w.Guild = d.AddGuild(standin.Guild{ID: ids["gophers"], Name: "Gophers", Owner: ids["owner"]}).ID
	d.AddGuild(standin.Guild{ID: ids["former"], Name: "Former", Owner: ids["owner"]})
	for i, name := range []string{"helpers", "mods", "admins"} {
		ids[name] = d.AddRole(w.Guild, standin.Role{ID: 710000000000000001 + permissions.ID(i), Name: name})
	}
	ids["lobby"] = d.AddChannel(w.Guild, standin.Channel{ID: 720000000000000001, Name: "lobby", Type: standin.Category})
	for i, name := range []string{"chat", "staff", "log", "events", "vault"} {
		ids[name] = d.AddChannel(w.Guild, standin.Channel{ID: 730000000000000001 + permissions.ID(i), Name: name, Parent: ids["lobby"]})
	}
	w.General = ids["chat"]
	ids["thread"] = d.AddThread(ids["chat"], standin.Channel{ID: 740000000000000001, Name: "aside"})
	d.SetOverwrite(ids["events"], standin.Overwrite{ID: ids["helpers"], Allow: standin.SendMessages})
	d.SetOverwrite(ids["vault"], standin.Overwrite{ID: d.Bot(), Deny: standin.ManageRoles})

	for _, name := range users[1:] {
		d.AddMember(w.Guild, ids[name])
	}
	d.SetMemberRoles(w.Guild, ids["admin"], ids["admins"])
	d.SetMemberRoles(w.Guild, ids["mod"], ids["mods"])
	return recordedWorld{w, ids}
}

func (s recordedWorld) user(name string) bottest.User { return s.As(s.ids[name]) }
