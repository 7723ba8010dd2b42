package channels_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestARuleFollowsRanksParticipantsAndExpiries(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	w.has(w.mod, view|send)
	w.has(w.guest, 0)
	if got := w.writes(); got != 4 {
		t.Errorf("%d requests, want one each for the bot, @everyone, Guests and Mods", got)
	}

	w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3})
	w.Put(permissions.Assignment{Subject: permissions.MemberSubject(w.guest.ID), Rank: 4, Expires: w.Clock.Now().Add(time.Hour)})
	w.Settle()
	w.has(w.guest, view|send)
	if got := w.writes(); got != 5 {
		t.Errorf("%d requests, want just one more", got)
	}
	w.Advance(time.Hour)
	w.Settle()
	w.has(w.guest, 0)

	w.Put(permissions.Participant{Channel: w.General, Subject: permissions.RoleSubject(w.guests)})
	w.Settle()
	w.has(w.guest, view|send)

	w.remove(w.secret())
	w.Settle()
	w.restored()
	w.Eventually("the syncer has no job left", func() bool {
		w.Advance(time.Minute)
		return w.count(&storage.Job{}, "kind = ?", storage.JobOverwrites) == 0
	})
}

func TestARankThatEveryoneHasLeavesAChannelAlone(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(permissions.Assignment{Subject: permissions.RoleSubject(w.Guild), Rank: 3}, w.secret())
	w.Settle()
	w.restored()
}

func TestWhatAdminsChangeMeanwhileStays(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	held := w.Discord.Inject(standin.Fault{Method: "PUT", Path: overwritePath, Skip: 1, Times: 1, Hold: true})
	w.Put(w.secret())
	w.await(held)

	// In the middle of the sync, to an overwrite that it has yet to write.
	changed := standin.Overwrite{ID: w.guests, Allow: view | send, Deny: standin.AddReactions}
	w.Discord.SetOverwrite(w.General, changed)
	w.Eventually("the bot hears of it", func() bool {
		cached, _ := w.Parts.Guilds.Guild(w.Guild).Channel(w.General)
		return slices.ContainsFunc(cached.Overwrites, func(o guilds.Overwrite) bool { return o.Deny == guilds.AddReactions })
	})
	held.Release()
	w.Settle()

	// Afterwards, to one that the bot made.
	made, _ := w.Discord.Channel(w.General).Overwrite(w.mods)
	made.Allow |= standin.ManageMessages
	w.Discord.SetOverwrite(w.General, made)

	w.remove(w.secret())
	w.Settle()
	w.original[w.guests], w.original[w.mods] = changed, standin.Overwrite{ID: w.mods, Allow: standin.ManageMessages}
	w.restored()
}

func TestRestartingCatchesUpWithDrift(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	w.Advance(time.Minute)
	w.Settle()
	w.Stop()
	w.Discord.DeleteOverwrite(w.General, w.Guild)
	w.Restart()
	w.Eventually("the channel is secret again", func() bool { return w.Discord.Permissions(w.guest.ID, w.General) == 0 })
}

// A start looks closer at a server for its rules, or for its records: each is enough.
func TestRestartingCatchesUpWhateverIsStored(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		w := staff(t, database)
		unnoticed := func(plan func(*permissions.Draft) error) {
			w.Stop()
			db, err := models.Open(t.Context(), database)
			if err != nil {
				t.Fatal(err)
			}
			edit := permissions.Edit{Guild: w.Guild, Editor: permissions.Member{Standing: permissions.BotOwner}, Action: "test", Plan: plan}
			_, err = permissions.NewStore(db, w.Parts.Catalog, permissions.StoreOptions{}).Apply(t.Context(), edit)
			if err := errors.Join(err, db.Read(t.Context()).Exec("DELETE FROM jobs").Error, db.Close()); err != nil {
				t.Fatal(err)
			}
			w.Restart()
		}

		unnoticed(func(d *permissions.Draft) error { return d.Put(w.secret()) })
		w.Eventually("the rule alone has hidden the channel", func() bool { return w.Discord.Permissions(w.guest.ID, w.General) == 0 })
		w.Settle()

		unnoticed(func(d *permissions.Draft) error {
			d.Delete(w.secret().Key())
			return nil
		})
		w.nothingStored()
		w.restored()
	})
}

func TestDeletedRolesAndChannelsTakeTheirRowsAlong(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := staff(t, url)
		w.mod.Run("lock", bottest.Args{"duration": "1h"}).Says("Channel locked")
		ofGuests := func() int64 { return w.count(&storage.Baseline{}, "subject_id = ?", w.guests) }
		if ofGuests() != 1 {
			t.Fatal("Guests have no baseline")
		}
		w.Discord.DeleteRole(w.Guild, w.guests)
		w.Eventually("the role's baseline is gone", func() bool { return ofGuests() == 0 })

		w.Discord.DeleteChannel(w.General)
		w.nothingStored()
		w.Eventually("no job is left", func() bool { return w.count(&storage.Job{}) == 0 })
	})
}

// outOfStep returns the channels that the doctor would list as out of step.
func (w world) outOfStep(guild *guilds.Guild, policy *permissions.Policy) (found []analysis.OutOfStep) {
	w.T.Helper()
	analyzer, err := w.Parts.Syncer.Analyzer(context.Background(), app.Actor{Server: guild, Now: w.Clock.Now()})
	if err != nil {
		w.T.Fatal(err)
	}
	for _, finding := range analyzer.ExamineChannels(policy) {
		if channel, ok := finding.(analysis.OutOfStep); ok {
			found = append(found, channel)
		}
	}
	return found
}

func TestChannelsOutOfStepGoByTheCache(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	// troubles sees the cache with #general changed.
	troubles := func(change func(*guilds.Channel)) []analysis.OutOfStep {
		guild := *w.Parts.Guilds.Guild(w.Guild)
		guild.Channels = slices.Clone(guild.Channels)
		change(&guild.Channels[slices.IndexFunc(guild.Channels, func(c guilds.Channel) bool { return c.ID == w.General })])
		return w.outOfStep(&guild, w.Policy())
	}
	adding := func(more ...guilds.Overwrite) func(*guilds.Channel) {
		return func(c *guilds.Channel) { c.Overwrites = slices.Concat(c.Overwrites, more) }
	}
	w.Put(w.secret())
	w.mod.Run("lock", nil).Worked()
	w.Settle()
	w.Eventually("nothing has drifted", func() bool { return len(troubles(adding())) == 0 })

	botRole, names := w.Discord.Guild(w.Guild).BotRole, wording.Names{Guild: w.Parts.Guilds.Guild(w.Guild)}
	foreign := guilds.Overwrite{ID: w.guest.ID, Member: true, Allow: guilds.ViewChannel, Deny: 1 << 29}
	for name, tt := range map[string]struct {
		change   func(*guilds.Channel)
		obstacle string
	}{
		"plain drift":          {adding(guilds.Overwrite{ID: w.guest.ID, Member: true, Allow: guilds.ViewChannel}), ""},
		"hidden":               {func(c *guilds.Channel) { c.Hidden = true }, "cannot see the channel"},
		"a foreign bit":        {adding(foreign), "also sets **Manage Webhooks**"},
		"a foreign bit, cured": {adding(foreign, guilds.Overwrite{ID: botRole, Allow: guilds.ManageRoles}), ""},
		"no Manage Roles":      {adding(foreign, guilds.Overwrite{ID: botRole, Deny: guilds.ManageRoles}), "lacks **Manage Roles**"},
	} {
		got := troubles(tt.change)
		if len(got) != 1 || got[0].Channel != w.General || !strings.Contains(names.Obstacles(got[0].Obstacles), tt.obstacle) || tt.obstacle == "" && got[0].Obstacles != nil {
			t.Errorf("%s: got %+v, want #general with the obstacle %q", name, got, tt.obstacle)
		}
	}
}

// BenchmarkOutOfStep has 5,000 rules: 500 secret channels with 8 participants each,
// 250 ranked roles and 250 ranked members.
func BenchmarkOutOfStep(b *testing.B) {
	w := world{bottest.Start(b, bottest.Options{})}
	guild := &guilds.Guild{ID: 1, Roles: []guilds.Role{{ID: 1}}}
	var rules []permissions.Rule
	for i := range ID(250) {
		guild.Roles = append(guild.Roles, guilds.Role{ID: 1000 + i})
		rules = append(rules,
			permissions.Assignment{Subject: permissions.RoleSubject(1000 + i), Rank: permissions.Rank(i % 8)},
			permissions.Assignment{Subject: permissions.MemberSubject(2000 + i), Rank: permissions.Rank(i % 8)})
	}
	for i := range ID(500) {
		guild.Channels = append(guild.Channels, guilds.Channel{ID: 3000 + i})
		rules = append(rules, permissions.ChannelRule{Channel: 3000 + i, Read: 5, Write: 6})
		for j := range ID(8) {
			rules = append(rules, permissions.Participant{Channel: 3000 + i, Subject: permissions.MemberSubject(4000 + i + j)})
		}
	}
	policy, err := permissions.NewPolicy(guild.ID, rules...)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if troubles := w.outOfStep(guild, policy); len(troubles) != 500 {
			b.Fatal(len(troubles))
		}
	}
}
