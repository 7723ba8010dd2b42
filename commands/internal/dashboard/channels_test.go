package dashboard_test

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestAChannelRuleIsPreviewedAppliedAndRemoved(t *testing.T) {
	w := start(t)
	staff, mod, ann := w.Channel("staff"), w.Ranked("mod", 3), w.Join("ann")
	reads := func(user permissions.ID) bool { return w.Discord.Permissions(user, staff).Has(standin.ViewChannel) }

	preview := w.Owner().Run("config channels", nil).Says("No channel has a rule").Pick("Choose a channel", staff).
		Select("Rank needed to read", "3 · Moderator").Says("#staff is secret", "mod's role")
	wantRules[permissions.ChannelRule](w)
	page := preview.Click("Confirm").Says("are in step")
	if !reads(mod.ID) || reads(ann.ID) {
		t.Fatalf("the moderator reads: %t, the member: %t", reads(mod.ID), reads(ann.ID))
	}
	ann.In(staff).Run("ping", nil).Denied(permissions.CodeChannel)

	page = page.Pick("Add participants", ann.ID)
	ann.In(staff).Run("ping", nil).Says("Pong")
	if !reads(ann.ID) {
		t.Fatal("a participant cannot read")
	}
	page.Select("Remove participants", "ann").Click("Undo").Click("Remove rule").Click("Confirm").Says("has no rule")
	wantRules[permissions.Participant](w)
	if left := w.Discord.Channel(staff).Overwrites; len(left) > 0 {
		t.Fatalf("overwrites are left: %v", left)
	}
}

func TestChannelRulesTyped(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	set := func(a args, read, write permissions.Rank) {
		t.Helper()
		owner.Run("config channels", a).Click("Confirm")
		wantRules(w, permissions.ChannelRule{Channel: w.General, Read: read, Write: write})
	}
	set(args{"write": 2}, 0, 2)
	set(args{"channel": w.General, "read": 3}, 3, 3)
	set(args{"read": "none", "write": "administrator"}, 0, 5)
	owner.Run("config channels", args{"read": 3, "write": 2}).Says("must be at least the read rank")
	owner.Run("config channels", args{"read": "none", "write": "none"}).Click("Confirm")
	wantRules[permissions.ChannelRule](w)
}

func TestDriftIsFoundAndRepaired(t *testing.T) {
	w := start(t)
	owner, ann := w.Owner(), w.Join("ann")
	owner.Run("config channels", args{"write": 3}).Click("Confirm")
	owner.Run("config doctor", nil).Lacks("drifted")

	w.Settle()
	// The bot's own repair fails, and waits for its next try.
	refusal := w.Discord.Inject(standin.Fault{Method: "PUT", Path: "/channels/*/permissions/*", Status: 400})
	w.Discord.DeleteOverwrite(w.General, w.Guild)
	w.Eventually("the bot has tried", func() bool { return refusal.Hits() > 0 })
	w.Settle()
	refusal.Release()
	owner.Run("config doctor", nil).Says("#general have drifted")
	owner.Run("config channels", args{"channel": w.General}).Click("Repair").Says("are in step")
	if w.Discord.Permissions(ann.ID, w.General).Has(standin.SendMessages) {
		t.Fatal("the member can still write")
	}
}

func TestNoScreenNamesASecretChannel(t *testing.T) {
	w := start(t)
	admin, owner := delegated(w), w.Owner()
	secret := w.Channel("skunkworks")
	owner.Run("config commands", args{"command": "ban", "rank": 0, "channel": secret})
	owner.Run("config overrides", args{"subject": w.Guild, "command": "kick", "effect": "allow", "channel": secret})
	owner.Run("config settings", args{"log_channel": secret})
	owner.Run("config channels", args{"channel": secret, "read": 7}).Click("Confirm").Says("skunkworks")

	seen := crawl(w, admin.Run("config overview", nil), func(text string) {
		if strings.Contains(text, "skunkworks") {
			t.Fatalf("a screen names the channel:\n%s", text)
		}
	})
	if !strings.Contains(seen, "a hidden channel") {
		t.Fatal("no screen showed the channel's rules")
	}
	admin.Run("config commands", args{"command": "ban", "channel": secret}).Says("hidden from you")
}

func TestTheLogChannelGetsPolicyChanges(t *testing.T) {
	w := start(t)
	log, owner := w.Channel("log"), w.Owner()
	page := owner.Run("config settings", nil).Says("no log channel").Pick("Choose the log channel", log).Says("#log")
	owner.Run("config commands", args{"command": "ban", "rank": 3})
	w.Settle()
	if posts := w.Discord.Messages(log); len(posts) != 2 || !strings.Contains(posts[1].Text(), "/ban needs rank 3") {
		t.Fatalf("the log channel got %v", posts)
	}

	w.Discord.SetOverwrite(log, standin.Overwrite{ID: w.Guild, Deny: standin.SendMessages})
	owner.Run("config commands", args{"command": "ban", "rank": 4}).Says("Saved")
	owner.Run("config settings", nil).Says("cannot write to the log channel", "Send Messages")
	w.Settle()

	page.Click("Stop logging")
	wantRules[permissions.LogChannel](w)
}
