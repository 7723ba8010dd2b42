package channels_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const stuck = "A channel is out of step"

// interrupt stops the bot once Discord has applied a write and before it answers.
func (w staffed) interrupt(skip int, start func()) {
	w.T.Helper()
	held := w.Discord.Inject(standin.Fault{Path: overwritePath, Skip: skip, Times: 1, Hold: true, AfterApply: true})
	start()
	w.await(held)
	w.Stop()
	held.Release()
	w.Restart()
	w.Settle()
}

func TestAnInterruptedSyncIsFinishedAfterARestart(t *testing.T) {
	t.Parallel()
	for _, skip := range []int{0, 2} {
		t.Run(fmt.Sprint("at request ", skip+1), func(t *testing.T) {
			t.Parallel()
			dbtest.Each(t, func(t *testing.T, url string) {
				w := staff(t, url)
				w.interrupt(skip, func() { w.Put(w.secret()) })
				w.has(w.guest, 0)
				w.has(w.mod, view|send)
				w.interrupt(skip, func() { w.remove(w.secret()) })
				w.restored()
			})
		})
	}
}

func TestARefusalIsReportedOnceAndRetriedEverLater(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := staff(t, url)
		full := w.Discord.Inject(standin.Fault{Method: "PUT", Path: overwritePath, Skip: 3, Status: http.StatusBadRequest, Code: 30060})
		w.mod.Run("lock", nil).Says("not in full force", "2 changes left", "limit of 1,000 overwrites", "keeps trying")
		w.has(w.mod, view|send)

		for range 4 {
			w.Settle()
			w.Advance(time.Hour)
		}
		w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3})
		w.Settle()
		if got := w.count(&storage.Job{}, "due_at >= ?", models.At(w.Clock.Now().Add(time.Minute))); got != 1 {
			t.Error("after five failures, the next try is not at least a minute away")
		}
		if got := w.logged(stuck); got != 1 {
			t.Errorf("the log channel was told %d times, want once", got)
		}

		full.Release()
		w.Advance(6 * time.Hour)
		w.Settle()
		w.has(w.guest, view)
		w.mod.Run("unlock", nil).Says("Channel unlocked")
		w.Advance(time.Minute)
		w.restored()
	})
}

func TestAWriteWhoseAnswerIsLostIsStillUndone(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	lost := w.Discord.Inject(standin.Fault{Method: "PUT", Path: overwritePath, Status: http.StatusBadGateway, AfterApply: true})
	w.Put(w.secret())
	w.Settle()
	lost.Release()
	w.remove(w.secret())
	w.Settle()
	w.restored()
}

func TestAnOverwriteWithBitsThatTheBotLacksIsNamed(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetRolePermissions(w.Guild, w.Guild, standin.EveryonePermissions&^standin.MentionEveryone)
	w.original[w.guests] = standin.Overwrite{ID: w.guests, Allow: send | standin.MentionEveryone}
	w.Discord.SetOverwrite(w.General, w.original[w.guests])
	w.mod.Run("lock", nil).Says("The overwrite for Guests also sets **Mention Everyone**", "Manage Permissions", "may still be able to write").
		Lacks("The lock covers")
	w.Settle()
	w.has(w.Join("ann"), view)

	// The cure works at once, without the clock moving.
	botRole := w.Discord.Guild(w.Guild).BotRole
	w.original[botRole] = standin.Overwrite{ID: botRole, Allow: standin.ManageRoles}
	w.Discord.SetOverwrite(w.General, w.original[botRole])
	w.Eventually("Guests are silenced", func() bool { return !w.Discord.Permissions(w.guest.ID, w.General).Has(send) })
	w.mod.Run("unlock", nil).Says("Channel unlocked")
	w.Advance(time.Minute)
	w.restored()
}

func TestNoBaselineIsTakenFromAChannelThatTheBotCannotSee(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.Discord.Bot(), Deny: view})
	w.Put(w.secret())
	w.Settle()
	if w.logged("allow it **View Channel**") != 1 || w.logged("general") != 0 {
		t.Errorf("want the cure once, without the secret channel's name, in %+v", w.Discord.Messages(w.log))
	}
	if w.writes() != 0 || w.count(&storage.Baseline{}) != 0 {
		t.Error("the bot went ahead blindly")
	}
	w.Discord.DeleteOverwrite(w.General, w.Discord.Bot())
	w.Eventually("the channel is secret", func() bool { return w.Discord.Permissions(w.guest.ID, w.General) == 0 })
}

func TestAMemberWhoHasLeftHoldsNothingUp(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	unknown := w.Discord.Inject(standin.Fault{Path: "/channels/*/permissions/" + w.guest.ID.String(), Status: http.StatusNotFound, Code: 10009})
	w.Put(permissions.ChannelRule{Channel: w.General, Write: 3}, permissions.Suspension{Member: w.guest.ID, Channel: w.General})
	w.Settle()
	w.Advance(time.Minute)
	w.Settle()
	w.has(w.mod, view|send)
	troubles := w.outOfStep(w.Parts.Guilds.Guild(w.Guild), w.Policy())
	if len(troubles) != 0 || w.logged(stuck) != 0 {
		t.Errorf("their absence counts as a problem: %v", troubles)
	}

	unknown.Release()
	w.Advance(time.Hour)
	w.Settle()
	if own, _ := w.Discord.Channel(w.General).Overwrite(w.guest.ID); !own.Deny.Has(writing) {
		t.Errorf("back in the server, they have %+v", own)
	}
}

func TestALockDoesNotWaitForMembersRoles(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(permissions.Override{Subject: permissions.MemberSubject(w.guest.ID), Pattern: "channel.unlock", Effect: permissions.Allow})
	refusal := w.Discord.Inject(standin.Fault{Method: "GET", Path: "/guilds/*/members/*", Status: http.StatusBadRequest})
	w.mod.Run("lock", nil).Says("not in step")
	w.Settle()
	w.has(w.mod, view|send)
	w.has(w.guest, view)

	refusal.Release()
	w.Advance(time.Hour) // the echo of each write may have led to a failure, and a longer wait
	w.Settle()
	w.has(w.guest, view|send)
}

func TestAStaleCacheMisleadsNothing(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	w.Eventually("the cache shows the rule", func() bool {
		cached, _ := w.Parts.Guilds.Guild(w.Guild).Channel(w.General)
		return len(cached.Overwrites) == 4
	})
	defer w.Discord.FailHandshakes(standin.HandshakeFault{Kind: standin.HangOnIdentify})()
	w.Discord.DropConnections()

	w.remove(w.secret())
	w.Settle()
	w.restored()
	w.Put(w.secret()) // which is what the cache still shows
	w.Settle()
	w.has(w.guest, 0)
	w.remove(w.secret())
	w.Settle()
	w.restored()
}

func TestConcurrentChangesToOneChannelLoseNothing(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := staff(t, url)
		var pending []*standin.Pending
		for range 4 {
			for _, command := range []string{"lock", "unlock"} {
				started, err := w.mod.Actor.Start(t.Context(), command, bottest.Args{})
				if err != nil {
					t.Fatal(err)
				}
				pending = append(pending, started)
			}
			w.Put(w.secret())
			w.remove(w.secret())
		}
		for _, started := range pending {
			w.Reply(started.Wait(t.Context())).Lacks("Something went wrong", "not in step")
		}
		w.mod.Run("unlock", nil)
		w.Settle()
		w.restored()
	})
}

func TestALockNamesItsGainsEvenIfAnotherSyncMadeItsWrites(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.Role("Muted", 0), Deny: send})
	w.Settle()
	// Both find the channel unlocked, and only one has anything left to write.
	for i, actor := range []app.Actor{w.mod.Acting(), w.mod.Acting()} {
		locked, err := w.Parts.Channels.Lock(t.Context(), actor, 0, 0, "")
		if err != nil || len(locked.Gains) == 0 {
			t.Errorf("lock %d does not tell that muted moderators can write: %+v, %v", i+1, locked, err)
		}
	}
}
