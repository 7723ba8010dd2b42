package dashboard_test

import (
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestRequirementsByClicking(t *testing.T) {
	w := start(t)
	support := w.Channel("support")
	w.Put(permissions.RankName{Rank: 8, Name: "Elder"})
	w.Owner().Run("config roles", args{"role": w.Role("Helpers", 0), "rank": 2})

	module := w.Owner().Run("config commands", nil).Says("15 commands · unconfigured").Select("Choose a module", "moderation").
		Says("**Unconfigured:** /ban, /kick").Select("Set the rank it needs", "3 · Moderator").
		Says("**Rank 3 (Moderator):** /ban, /kick").Lacks("inherited")
	scoped := module.Select("Choose a command", "/kick").Says("inherited from the moderation module").Pick("Only in one channel or category", support).
		Select("Set the rank it needs", "2 · Junior Moderator").Says("Helpers (rank 2)", "gain /kick in #support")
	wantRules(w,
		permissions.Requirement{Pattern: "moderation", Rank: 3},
		permissions.Requirement{Pattern: "moderation.kick", Scope: support, Rank: 2})

	scoped.Click("Back").Select("Choose a command", "/kick in #support").Select("Set the rank it needs", "None").Says("lose /kick in #support").
		Click("Back").Click("Back").Says("**moderation** · 15 commands · needs rank 3").Click("Back").Click("Back").Says("Who may do what")
}

func TestRequirementsTyped(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	thread := w.Discord.AddThread(w.General, standin.Channel{Name: "chat", Archived: true})

	owner.Run("config commands", args{"command": "Cases View", "rank": "trusted", "channel": thread}).Says("/cases view in #general needs rank 1")
	owner.Run("config commands", args{"command": "/ban", "rank": "0"}).Says("EVERYONE gains /ban").Click("Undo").Says("Undone")
	owner.Run("config commands", args{"command": "kik", "rank": "3"}).Says(`Did you mean "kick"`)
	owner.Run("config commands", args{"command": "owner leave", "rank": "3"}).Says("no effect")
	owner.Run("config commands", args{"command": "whoami", "rank": "3"}).Says("no effect")
	owner.Run("config commands", args{"command": "*", "rank": "3"}).Says("for overrides only")
	owner.Run("config commands", args{"command": "owner"}).Says("no effect")
	owner.Run("config commands", args{"command": "ping"}).Says("open to everyone")
	wantRules(w, permissions.Requirement{Pattern: "moderation.cases.view", Scope: w.General, Rank: 1})

	if got := owner.Complete("config commands", "command", args{"command": "ban"}); !slices.Equal(got, []string{"/ban", "/unban"}) {
		t.Errorf("suggested %q", got)
	}
}

func TestRulesOfACommandThatIsGoneStayRemovable(t *testing.T) {
	t.Parallel()
	old := bottest.Start(t, bottest.Options{Modules: []bot.Module{{Name: "fun", Commands: []bot.Command{{
		Path: "roll", Description: "Roll", Run: bot.RequiresCommandPermission(func(*bot.Context) error { return nil }),
	}}}}})
	old.Put(permissions.Requirement{Pattern: "fun.roll", Rank: 1}, permissions.Requirement{Pattern: "fun", Scope: old.General, Rank: 1})
	old.Modules = nil
	old.Restart()

	old.Owner().Run("config doctor", nil).Says("no such command")
	old.Owner().Run("config commands", args{"command": "fun.roll", "rank": "none"}).Says("Saved")
	old.Owner().Run("config commands", nil).Select("Choose a module", "fun").
		Select("Choose a command", "fun in #general").Select("Set the rank it needs", "None").Click("Back")
	wantRules[permissions.Requirement](old)
}

func TestOneHelperMayPurgeInOneChannelForAWhile(t *testing.T) {
	w := start(t)
	support, helper, purge := w.Channel("support"), w.Join("helper"), args{"count": 1}

	w.Owner().Run("config overrides", nil).Says("There are none").Click("Add").
		Pick("Who", helper.ID).Select("What", "/purge").Pick("Where", support).
		Click("Allow").Submit(fields{"duration": "3 days", "reason": "on call"}).Says("gains /purge in #support", "on call")

	helper.In(support).Run("purge", purge).Worked()
	helper.Run("purge", purge).Denied(permissions.CodeUnconfigured)
	w.Advance(72 * time.Hour)
	helper.In(support).Run("purge", purge).Denied(permissions.CodeUnconfigured)
}

func TestOverridesAreFilteredAndRemoved(t *testing.T) {
	w := start(t)
	owner, ann, muted, support := w.Owner(), w.Join("ann"), w.Role("Muted", 0), w.Channel("support")
	owner.Run("config overrides", args{"subject": muted, "command": "*", "effect": "deny"}).Says("Muted (rank 0) lose")
	owner.Run("config overrides", args{"subject": ann.ID, "command": "warn", "effect": "allow", "channel": support})
	owner.Run("config overrides", args{"subject": ann.ID, "command": "kick", "effect": "allow"})
	owner.Run("config overrides", args{"subject": ann.ID, "command": "kick", "effect": "deny", "duration": "1h"})
	owner.Run("config overrides", args{"subject": owner.ID, "command": "kick", "effect": "deny"}).Says("no effect")
	owner.Run("config overrides", args{"subject": ann.ID, "effect": "allow"}).Says("New override").
		Click("For @everyone").Select("What", "More commands…").Select("What", "/config roles").Says("@everyone", "/config roles")

	all := []string{"Muted is denied", "is allowed /warn", "is allowed /kick", "is denied /kick"}
	list := owner.Run("config overrides", nil).Says(all...)
	list.Pick("Filter by member or role", muted).Says("Showing 1 of 4").Pick("Filter by member or role").Says(all...)
	list.Select("Filter by command", "/kick").Says("Showing 3 of 4").Lacks("/warn")
	list.Pick("Filter by channel or category", support).Says("Showing 1 of 4").Select("Remove overrides", "ann").Says("loses /warn in #support")

	owner.Run("config overrides", args{"subject": ann.ID, "command": "kick", "effect": "clear"})
	wantRules(w, permissions.Override{Subject: permissions.RoleSubject(muted), Pattern: permissions.Everything, Effect: permissions.Deny})
}

func TestTheEffectIncludesWhatOpensWhenTemporaryRulesEnd(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	owner.Run("config overrides", args{"subject": w.Guild, "command": "kick", "effect": "deny", "duration": "1m"}).Lacks("Once temporary")
	owner.Run("config commands", args{"command": "kick", "rank": 0}).Says("Once temporary rules have ended: ⚠️ EVERYONE gains /kick")

	w.Advance(time.Minute)
	w.Settle()
	log := owner.Run("config audit", nil).Says("**#3** · expiry")
	if _, offered := log.Control("Undo #3"); offered {
		t.Error("an expiry can be undone")
	}
}

func TestTheEffectIncludesWhoMayReadAndWrite(t *testing.T) {
	w := start(t)
	owner, guests, plans := w.Owner(), w.Role("Guests", 0), w.Channel("plans")
	owner.Run("config channels", args{"channel": plans, "read": 1, "write": 3}).
		Says("Anyone of rank 0 may no longer read #plans", "Anyone of rank 0–2 may no longer write in #plans").Click("Confirm")
	owner.Run("config roles", args{"role": guests, "rank": 1}).Says("Guests (rank 1) may now read #plans").Lacks("write in")
	owner.Run("config roles", args{"role": w.Guild, "rank": 1}).Says("EVERYONE may read #plans").Click("Confirm")
	owner.Run("config doctor", nil).Says("#plans is meant to be secret")
	owner.Run("config channels", args{"channel": plans, "write": 0}).Says("must be at least the read rank")
}

func TestClearingADenyBeneathATemporaryAllowIsLoud(t *testing.T) {
	w := start(t)
	everyone := permissions.RoleSubject(w.Guild)
	w.Put(permissions.Requirement{Pattern: "moderation.ban"},
		permissions.Override{Subject: everyone, Pattern: "moderation.ban", Effect: permissions.Deny},
		permissions.Override{Subject: everyone, Pattern: "moderation.ban", Effect: permissions.Allow, Expires: w.Clock.Now().Add(time.Hour)})
	w.Owner().Run("config overrides", args{"subject": w.Guild, "command": "ban", "effect": "clear"}).Says("EVERYONE gains /ban").Lacks("Nobody gains")
}

func TestAnUnrelatedTemporaryRuleRepeatsNothingInTheEffect(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	owner.Run("config members", args{"user": w.Join("ann").ID, "rank": 1, "duration": "1h"})
	owner.Run("config channels", args{"write": 3}).Says("may no longer write").Lacks("Once temporary")
}
