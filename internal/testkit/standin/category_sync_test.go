package standin_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestCategoryChangesReachOnlySyncedChannels(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	everyone, role := standin.Overwrite{ID: g, Deny: standin.Speak}, standin.Overwrite{ID: f.AddRole(g, standin.Role{}), Allow: standin.Speak}
	category := f.AddChannel(g, standin.Channel{Type: standin.Category, Overwrites: []standin.Overwrite{everyone, role}})
	synced := f.AddChannel(g, standin.Channel{Parent: category, Overwrites: []standin.Overwrite{role, everyone}})
	apart := f.AddChannel(g, standin.Channel{Parent: category, Overwrites: []standin.Overwrite{role}})
	f.connect(nil)
	f.received()

	for _, change := range []func(){
		func() { f.SetOverwrite(category, standin.Overwrite{ID: f.member, Deny: standin.Speak}) },
		func() { ok(t, f.putOverwrite(category, standin.Overwrite{ID: g, Deny: standin.SendMessages})) },
		func() { ok(t, f.deleteOverwrite(category, role.ID)) },
		func() { ok(t, f.replaceOverwrites(category, standin.AddReactions)) },
		func() { f.DeleteOverwrite(category, g) },
	} {
		change()
		equal(t, f.Channel(synced).Overwrites, f.Channel(category).Overwrites)
		equal(t, f.Channel(apart).Overwrites, []standin.Overwrite{role})
		equal(t, len(f.payloads("CHANNEL_UPDATE")), 2)
	}
}

func TestSyncWithCategory(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	shared := []standin.Overwrite{{ID: g, Deny: standin.SendMessages}}
	category := f.AddChannel(g, standin.Channel{Type: standin.Category, Overwrites: shared})
	channel := f.AddChannel(g, standin.Channel{Parent: category, Overwrites: []standin.Overwrite{{ID: f.member, Deny: standin.Speak}}})
	f.connect(nil)
	f.received()

	f.SyncWithCategory(channel)
	equal(t, f.Channel(channel).Overwrites, shared)
	equal(t, f.received(), []string{"CHANNEL_UPDATE"})

	f.SetOverwrite(channel, standin.Overwrite{ID: g, Deny: standin.Speak})
	equal(t, f.Channel(category).Overwrites, shared)
}
