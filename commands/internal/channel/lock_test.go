package channel_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestALockKeepsAPrivateChannelPrivateAndIsUndoneExactly(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	outsider := w.Join("outsider", w.Role("Outsiders", standin.EveryonePermissions))
	for _, o := range []standin.Overwrite{
		{ID: w.Discord.Bot(), Allow: view},
		{ID: w.Guild, Deny: view},
		{ID: w.members, Allow: view | standin.SendMessages},
		{ID: w.mods, Allow: view},
		{ID: w.mod.ID}, // empty, and to stay so
	} {
		w.Discord.SetOverwrite(w.General, o)
	}
	original := w.Discord.Channel(w.General).Overwrites
	w.Settle() // or a routine sync may make the lock's writes, under its own reason

	w.mod.Run("lock", args{"reason": "*raid* @everyone"}).Says("Channel locked", "Administrators bypass")
	w.has(outsider, 0)
	w.has(w.ann, view)
	w.has(w.mod, view|writing)
	w.awaitLogged("locked " + mention(w.General) + " until someone runs `/unlock`.\n**Reason:** \\*raid\\*")
	if entries := w.Discord.AuditLog(w.Guild); entries[0].Reason != "/lock by mod: *raid* @everyone" {
		t.Errorf("Discord's audit log has %+v", entries)
	}

	w.mod.Run("unlock", nil).Says("Channel unlocked")
	byID := cmpopts.SortSlices(func(a, b standin.Overwrite) bool { return a.ID < b.ID })
	if diff := cmp.Diff(original, w.Discord.Channel(w.General).Overwrites, byID); diff != "" {
		t.Error(diff)
	}
	w.awaitLogged("unlocked " + mention(w.General))
	w.mod.Run("unlock", nil).Says("no lock on this channel")
}

func TestALockSparesTheLockerAndThoseWhoMayUnlockThere(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	hosts := w.Role("Hosts", standin.EveryonePermissions)
	locker, host := w.Join("locker", w.members), w.Join("host", hosts)
	owner, elsewhere, barred := w.Join("owner", w.members), w.Join("elsewhere", w.members), w.Join("barred", w.mods)
	override := func(subject permissions.Subject, pattern permissions.Pattern, scope ID, effect permissions.Effect) {
		w.Put(permissions.Override{Subject: subject, Pattern: pattern, Scope: scope, Effect: effect})
	}
	override(permissions.MemberSubject(locker.ID), "channel.lock", 0, permissions.Allow)
	override(permissions.RoleSubject(hosts), "channel.unlock", w.General, permissions.Allow)
	override(permissions.MemberSubject(owner.ID), "channel", w.General, permissions.Allow)
	override(permissions.MemberSubject(elsewhere.ID), "channel", w.log, permissions.Allow)
	override(permissions.MemberSubject(barred.ID), "channel.unlock", 0, permissions.Deny)

	locker.Run("lock", nil).Says("Channel locked")
	w.has(locker, view|writing)
	w.has(w.mod, view|writing)
	w.has(host, view|writing)
	w.has(owner, view|writing)
	w.has(elsewhere, view)
	w.has(barred, view)
	w.has(w.ann, view)

	override(permissions.MemberSubject(w.ann.ID), "channel.unlock", 0, permissions.Allow)
	w.Eventually("the lock follows the rules", func() bool { return w.Discord.Permissions(w.ann.ID, w.General).Has(writing) })
}

func TestALockSparesModeratorsBesideAMutedRole(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	muted := w.Role("Muted", 0)
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: muted, Deny: writing})
	otherMod, mutedMember, mutedMod := w.Join("other", w.mods), w.Join("member", w.members, muted), w.Join("muted", w.mods, muted)

	w.mod.Run("lock", nil).Worked()
	w.has(otherMod, view|writing)
	w.has(mutedMember, view)
	w.mod.Run("unlock", nil).Worked()
	w.has(mutedMod, view)

	mutedMod.Run("lock", nil).Worked()
	w.has(mutedMod, view)
}

func TestLocksThatAreRefused(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.mod.Run("lock", args{"duration": "10"}).Says("ambiguous")

	open := w.Channel("open")
	w.Put(permissions.Requirement{Pattern: "channel.unlock", Scope: open})
	w.mod.In(open).Run("lock", nil).Says("would stop nobody")

	w.Discord.SetOverwrite(w.log, standin.Overwrite{ID: w.Discord.Bot(), Deny: standin.ManageRoles})
	w.mod.In(w.log).Run("lock", nil).Says("Nothing was locked", "Manage Roles")
	w.mod.In(w.log).Run("unlock", nil).Says("no lock")
	if entries := w.Discord.AuditLog(w.Guild); len(entries) != 0 {
		t.Errorf("Discord was asked for %+v", entries)
	}

	w.mod.Run("lock", nil).Worked()
	w.mod.In(w.Discord.AddThread(w.General, standin.Channel{Name: "aside"})).Run("unlock", nil).Says("not locked", "name that channel")
	w.has(w.ann, view)
}

func TestATimedLockEndsOnTimeAndAfterARestart(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := start(t, url)
		w.mod.Run("lock", args{"duration": "10m"}).Says("lasts until <t:", "(10 minutes).")
		w.Advance(10*time.Minute - time.Second)
		w.Settle()
		w.has(w.ann, view)
		w.Advance(time.Second)
		w.awaitNoOverwrites()
		w.awaitLogged("The timed lock in " + mention(w.General) + " has ended")

		w.mod.Run("lock", args{"duration": "10m"}).Worked()
		w.has(w.ann, view)
		w.Stop()
		w.Clock.Advance(time.Hour)
		w.Restart()
		w.awaitNoOverwrites()
	})
}

func TestLockingAgainMovesTheEnd(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := start(t, url)
		w.Put(permissions.Override{Subject: permissions.MemberSubject(w.ann.ID), Pattern: "channel.lock", Effect: permissions.Allow})
		w.mod.Run("lock", args{"duration": "1h"}).Worked()
		w.ann.Run("lock", args{"duration": "1m"}).Denied(permissions.CodeRank).Says("/unlock")
		w.ann.Run("lock", nil).Says("locked already", "until someone runs")
		w.ann.Run("lock", args{"duration": "1w"}).Denied(permissions.CodeRank)
		w.has(w.ann, view)

		w.Advance(2 * time.Hour) // past the first end
		w.mod.Run("lock", args{"duration": "1m"}).Says("locked already")
		w.has(w.ann, view)
		w.Advance(time.Minute)
		w.awaitNoOverwrites()
	})
}

func TestARefusedUnlockIsNotShownAsDone(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.mod.Run("lock", nil).Worked()
	refusal := w.Discord.Inject(standin.Fault{Path: "/channels/*/permissions/*", Status: http.StatusForbidden, Code: 60003})
	w.mod.Run("unlock", nil).Says("not fully lifted", "two-factor").Lacks("Channel unlocked")
	w.awaitLogged("out of step")
	refusal.Release()
	w.Eventually("the unlock is finished", func() bool {
		w.Advance(time.Minute)
		return len(w.Discord.Channel(w.General).Overwrites) == 0
	})
}
