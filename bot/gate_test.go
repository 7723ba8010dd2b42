package bot_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestARefusalExplainsItselfAndDoesNothing(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Configure: serveHTTP})
	ann := w.Ranked("ann", 1)
	check := func(u bottest.User, code permissions.Code, words ...string) bottest.Reply {
		t.Helper()
		version := w.Policy().Version()
		reply := w.cannotRoll(u, code).Says("You cannot use /roll").Says(words...)
		if reply.Requests != 1 || w.Policy().Version() != version {
			t.Errorf("%s took %d requests, or changed the rules", code, reply.Requests)
		}
		if w.metric(`decisions_total{code="`+string(code)+`"}`) != 1 || !strings.Contains(w.Log(), "code="+string(code)+" command=fun.roll") {
			t.Errorf("%s is missing from the metrics or the log", code)
		}
		return reply
	}

	// Each obstacle comes earlier in the decision than those before it.
	check(ann, permissions.CodeUnconfigured, "Nobody has set", "rank 1 (Trusted)", "/config commands", "Quick setup")
	w.Put(permissions.Requirement{Pattern: "fun", Scope: w.General, Rank: 3})
	check(ann, permissions.CodeRank, "needs rank 3 (Moderator) in #general", "You have rank 1 (Trusted)", "/config roles")
	w.Put(permissions.Override{Subject: permissions.MemberSubject(ann.ID), Pattern: roll, Effect: permissions.Deny, Reason: "cheats"})
	check(ann, permissions.CodeOverride, "is denied /roll", "/config overrides").Lacks("cheats")
	w.Put(permissions.ChannelRule{Channel: w.General, Write: 2})
	check(ann, permissions.CodeChannel, "need rank 2 (Junior Moderator)", "You have rank 1", "/config channels")
	w.Put(permissions.Suspension{Member: ann.ID, Expires: w.Clock.Now().Add(time.Hour)})
	check(ann, permissions.CodeSuspended, "You are suspended until <t:", "/whoami", "A moderator can lift")
	must(t, w.Parts.Maintenance.Set(t.Context(), true))
	check(w.Owner(), permissions.CodeMaintenance, "in maintenance")
	check(w.BotOwner().Unchecked(), permissions.CodeGuildOnly, "only in a server")
	w.Owner().Run("owner status", nil).Denied(permissions.CodeOwnerOnly).Says("You cannot use /owner status", "bot's owners")
}

func TestAServerWithoutASubscriptionIsRefused(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Configure: func(c *config.Config) { c.Bot.RequireSubscription = true }})
	w.cannotRoll(w.Owner(), permissions.CodeSubscription).Says("no running subscription", "bot's owner")
	w.Owner().InDM().Run("ping", nil).Says("Pong")
}

func TestRefusedEditsAndTargetsCarryTheirCodes(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	admin := w.Ranked("admin", 5)
	w.Put(permissions.Requirement{Pattern: "config", Rank: 5})
	version := w.Policy().Version()
	admin.Run("config members", bottest.Args{"user": admin.ID, "rank": 7}).Denied(permissions.CodeAuthority).Says("Nothing was changed")
	w.Owner().Run("kick", bottest.Args{"user": w.Owner().ID}).Denied(permissions.CodeTarget)
	if w.Policy().Version() != version || len(w.Discord.AuditLog(w.Guild)) > 0 {
		t.Error("a refusal had an effect")
	}
}

func TestControlsFormsAndSuggestionsAreGatedOnEveryUse(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	ann, bob := w.Ranked("ann", 2), w.Join("bob")
	w.Put(permissions.Requirement{Pattern: roll, Rank: 2})
	die := ann.Run("roll", bottest.Args{"die": " d6\x00 "}).Says("Rolled d6 at rank 2")
	form := die.Click("ask")
	if got := ann.Complete("roll", "die", bottest.Args{"die": "d"}); len(got) != 25 || got[0] != "d0" {
		t.Errorf("suggested %q, want the first 25", got)
	}

	w.Restart()
	die.Click("again").Says("Rolled")
	form.Submit(bottest.Fields{"die": "d20"}).Says("Rolled d20")
	w.refused(permissions.CodeRank, func() bottest.Reply { return die.As(bob).Click("again") })

	w.Discord.SetMemberRoles(w.Guild, ann.ID)
	w.refused(permissions.CodeRank, func() bottest.Reply { return die.Click("again") })
	w.refused(permissions.CodeRank, func() bottest.Reply { return die.Click("ask") })
	w.refused(permissions.CodeRank, func() bottest.Reply { return form.Submit(bottest.Fields{"die": "d4"}) })
	calls := w.calls.Load()
	if got := ann.Complete("roll", "die", nil); len(got) > 0 || w.calls.Load() != calls {
		t.Errorf("autocomplete ran for a refused member, and gave %q", got)
	}
	if left, _ := w.Discord.Message(die.ID); !strings.Contains(left.Content, "Rolled d20") {
		t.Errorf("a refusal replaced the panel with %q", left.Text())
	}
}

func TestStaleAndForgedInteractionsGetAnAnswer(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	blank := w.Owner().Actor.Open(standin.Message{})
	for _, id := range []string{"x", "/", "fun.roll", "fun.roll/", "fun.roll/gone/1", "fun/again", "*/again", "FUN.ROLL/again", "general.ping/again"} {
		w.Reply(blank.Forge(t.Context(), standin.Button, id)).Says("no longer has")
		w.Reply(blank.ForgeSubmit(t.Context(), id, bottest.Fields{"die": "d6"})).Says("no longer has")
	}
	for _, command := range []string{"gone", "config", "roll twice", "config gone"} {
		w.Owner().Unchecked().Run(command, nil).Says("no longer has")
	}
	w.refused(permissions.CodeGuildOnly, func() bottest.Reply {
		return w.Reply(w.Owner().InDM().Actor.Open(standin.Message{}).Forge(t.Context(), standin.Button, "fun.roll/again"))
	})
	if w.calls.Load() > 0 {
		t.Error("a handler ran")
	}
}

func TestOwnersAndSysadmins(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{Discord: standin.Options{Team: true}})
	root, sys := w.Join("root"), w.Join("sys")
	w.BotOwner().Run("owner status", nil).Worked()
	w.cannotRoll(w.Join("admin", w.Role("Admins", standin.Administrator)), permissions.CodeUnconfigured)

	w.Config.Bot.Owners, w.Config.Bot.Sysadmins = []config.ID{root.ID}, []config.ID{sys.ID}
	w.Restart()
	w.Put(permissions.Suspension{Member: root.ID}, permissions.Suspension{Member: sys.ID})
	must(t, w.Parts.Maintenance.Set(t.Context(), true))
	for _, u := range []bottest.User{root, sys} {
		u.Run("roll", nil).Says("Rolled")
		w.cannotRoll(u.InDM().Unchecked(), permissions.CodeGuildOnly)
	}
	root.Run("owner status", nil).Worked()
	for _, u := range []bottest.User{sys, sys.InDM(), w.BotOwner()} {
		u.Run("owner status", nil).Denied(permissions.CodeOwnerOnly)
	}
}

func TestAServersRulesDoNotReachDMs(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	ann := w.Join("ann")
	w.Put(permissions.Suspension{Member: ann.ID})
	ann.Run("ping", nil).Denied(permissions.CodeSuspended)
	ann.InDM().Run("ping", nil).Says("Pong")
	must(t, w.Parts.Maintenance.Set(t.Context(), true))
	ann.InDM().Run("ping", nil).Denied(permissions.CodeMaintenance)
}

func TestCommandsAreRegisteredInOneOverwrite(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{})
	w.Config.Discord.DevGuild = w.Guild
	w.Restart()
	w.Join("ann").Run("ping", nil).Says("Pong")
	if len(w.Discord.Commands(0)) > 0 {
		t.Error("with a dev_guild, commands were registered globally")
	}

	before := w.Discord.Commands(w.Guild)
	w.Restart()
	if !slices.EqualFunc(before, w.Discord.Commands(w.Guild), func(a, b standin.Command) bool { return a.ID == b.ID }) {
		t.Error("a restart gave the commands new IDs, which resets their permissions in Discord")
	}
	var methods []string
	for _, request := range w.Discord.Requests() {
		if strings.Contains(request.Path, "/commands") {
			methods = append(methods, request.Method)
		}
	}
	if !slices.Equal(methods, []string{"PUT", "PUT"}) {
		t.Errorf("two starts made the requests %v", methods)
	}
}
