package dashboard_test

import (
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

func TestRolesByClicking(t *testing.T) {
	w := start(t)
	helpers, mods := w.Role("Helpers", 0), w.Role("Mods", 0)
	list := w.Owner().Run("config roles", nil).Says("No role has a rank yet")

	list.Select("Choose a rank to add or remove roles", "3 · Moderator").Pick("Add roles", helpers, mods).
		Says("Helpers has rank 3", "Mods has rank 3").Select("Remove roles", "Helpers").Says("No longer: Helpers")
	list.Pick("Or choose a role to set its rank", mods).Select("Set its rank", "4 · Senior Moderator").Says("before, rank 3")
	list.Click("@everyone").Select("Set its rank", "1 · Trusted")
	wantRules(w,
		permissions.Assignment{Subject: permissions.RoleSubject(w.Guild), Rank: 1},
		permissions.Assignment{Subject: permissions.RoleSubject(mods), Rank: 4})

	list.Click("@everyone").Select("Set its rank", "None").Says("@everyone has no rank")
}

func TestRanksAsPeopleTypeThem(t *testing.T) {
	w := start(t)
	mods, owner := w.Role("Mods", 0), w.Owner()
	for _, typed := range []string{"3", "moderator", "  MODERATOR ", "3 · Moderator", "Rank 3"} {
		owner.Run("config roles", args{"role": mods, "rank": typed}).Says("Saved")
		wantRules(w, permissions.Assignment{Subject: permissions.RoleSubject(mods), Rank: 3})
		owner.Run("config roles", args{"role": mods, "rank": "None"})
		wantRules[permissions.Assignment](w)
	}
	owner.Run("config roles", args{"role": mods, "rank": "boss"}).Says("“boss” is not a rank", "Senior Moderator")
	owner.Run("config roles", args{"role": mods, "rank": "11"}).Says("is not a rank")
	owner.Run("config roles", args{"role": mods, "rank": "9"}).Says("Create it in /config ranks")
	owner.Run("config roles", args{"role": mods, "rank": "0"}).Says("no effect")
	owner.Run("config roles", args{"role": mods}).Says("Mods has no rank")
	owner.Run("config roles", args{"rank": "2"}).Says("Roles of rank 2")
	wantRules[permissions.Assignment](w)

	if got, want := owner.Complete("config roles", "rank", args{"rank": "admin"}), []string{"5 · Administrator", "6 · Head Administrator"}; !slices.Equal(got, want) {
		t.Errorf("suggested %q, want %q", got, want)
	}
}

func TestAMembersTemporaryRankLiesOverThePermanentOne(t *testing.T) {
	w := start(t)
	w.Put(permissions.Requirement{Pattern: "channel.slowmode", Rank: 3})
	ann, owner, slowmode := w.Join("ann"), w.Owner(), args{"interval": "5"}

	page := owner.Run("config members", nil).Pick("Choose a member", ann.ID).Select("Set their permanent rank", "1 · Trusted")
	page.Click("Temporary rank").Submit(fields{"rank": "moderator", "duration": "2 Hours"}).Says("gains /slowmode")
	ann.Run("slowmode", slowmode).Worked()
	owner.Run("config members", args{"user": ann.ID, "rank": "2"}).Says("Nobody gains or loses a command")

	w.Advance(2 * time.Hour)
	ann.Run("slowmode", slowmode).Denied(permissions.CodeRank).Says("You have rank 2")
	w.Eventually("the rank is swept away", func() bool { return len(permissions.Rules[permissions.Assignment](w.Policy())) == 1 })

	owner.Run("config members", args{"user": ann.ID, "rank": "3", "duration": "5"}).Says("That did not work")
	owner.Run("config members", args{"user": ann.ID, "rank": "3", "duration": "1d"}).Click("End temporary rank").Says("loses /slowmode")
	owner.Run("config members", args{"user": w.Discord.Bot(), "rank": "3"}).Says("is a bot")

	// Somebody who has left cannot be picked, but their line can.
	w.Discord.RemoveMember(w.Guild, ann.ID)
	owner.Run("config members", nil).Select("Or open a line above", "ann").Select("Set their permanent rank", "None")
	wantRules[permissions.Assignment](w)
}

func TestAnEffectNamesNobodyWhoBypassesTheRules(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	owner.Run("config commands", args{"command": "kick", "rank": 3}).Says("Saved")
	for _, user := range []permissions.ID{owner.ID, w.BotOwner().ID} {
		for _, reply := range []bottest.Reply{
			owner.Run("config members", args{"user": user, "rank": 3}).Says("Saved"),
			owner.Run("config commands", args{"command": "kick", "rank": 4}).Says("Saved"),
			owner.Run("config commands", args{"command": "kick", "rank": 3}).Says("Saved"),
		} {
			if named := regexp.MustCompile(`<@` + user.String() + `>.* (gain|lose)`).FindString(reply.Text()); named != "" {
				t.Errorf("the effect says %q", named)
			}
		}
	}
	ann := w.Join("ann")
	owner.Run("config members", args{"user": ann.ID, "rank": 3}).Says("<@"+ann.ID.String()+">", "gains /kick")
}

func TestNobodyGivesMoreThanTheyHold(t *testing.T) {
	w := start(t)
	admin := delegated(w)
	peer, ann, helpers := w.Ranked("peer", 5), w.Join("ann"), w.Role("Helpers", 0)
	w.Put(permissions.Requirement{Pattern: "moderation.ban", Rank: 6})
	before := w.Policy()

	for command, attempts := range map[string][]args{
		"config roles":     {{"role": helpers, "rank": 5}},
		"config members":   {{"user": admin.ID, "rank": 4}, {"user": peer.ID, "rank": 1}, {"user": ann.ID, "rank": 7, "duration": "1h"}},
		"config commands":  {{"command": "ban", "rank": 5}, {"command": "kick", "rank": 6}, {"command": "access", "rank": "none"}},
		"config overrides": {{"subject": ann.ID, "command": "*", "effect": "allow"}, {"subject": peer.ID, "command": "kick", "effect": "deny"}},
		"config channels":  {{"channel": w.General, "write": 3}},
		"config settings":  {{"log_channel": w.General}},
	} {
		for _, attempt := range attempts {
			admin.Run(command, attempt).Denied(permissions.CodeAuthority)
		}
	}
	wantUnchanged(w, before)

	admin.Run("config roles", args{"role": helpers, "rank": 4}).Says("Saved")
	admin.Run("config overrides", args{"subject": w.Guild, "command": "ping", "effect": "deny"}).Says("below rank 5")
	ann.Run("ping", nil).Denied(permissions.CodeOverride)
	peer.Run("ping", nil).Says("Pong")
}

func TestAChannelClosedToAllCommandsStillLetsAdminsAssignRanks(t *testing.T) {
	w := start(t)
	admin, rules := delegated(w), w.Channel("rules")
	w.Owner().Run("config overrides", args{"subject": w.Guild, "command": "*", "effect": "deny", "channel": rules})
	admin.Run("config roles", args{"role": w.Role("Helpers", 0), "rank": 2}).Says("Saved", "except in #rules")
	admin.Run("config commands", args{"command": "ban", "rank": 4}).Denied(permissions.CodeAuthority).
		Says("The rule in the way: @everyone is denied every command in #rules")
}

func TestARankCannotBeNamedToPassForAnother(t *testing.T) {
	w := start(t)
	w.Put(permissions.RankName{Rank: 0, Name: "6 · Head Administrator"}, permissions.RankName{Rank: 1, Name: "rank 6"})
	for _, typed := range []string{"6 · Head Administrator", "rank 6"} {
		w.Owner().Run("config commands", args{"command": "config", "rank": typed})
		wantRules(w, permissions.Requirement{Pattern: "config", Rank: 6})
	}
}
