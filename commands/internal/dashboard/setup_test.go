package dashboard_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestQuickSetupTakesThreeInteractions(t *testing.T) {
	w := start(t)
	helpers, mods := w.Role("Helpers", standin.ManageMessages), w.Role("Mods", standin.KickMembers)
	admins := w.Role("Admins", standin.Administrator)
	w.Role("Blue", 0)
	mod, helper, target := w.Join("mod", mods), w.Join("helper", helpers), w.Join("target")
	mod.Run("kick", args{"user": target.ID}).Denied(permissions.CodeUnconfigured)
	before := w.Policy()

	preview := w.Owner().Run("config overview", nil).Says("Start here").Click("Quick setup").
		Says("Mods has rank 3", "Helpers (rank 2)", "the moderation module (/ban, /kick", "Nothing changes until you confirm").Lacks("Blue", "EVERYONE")
	wantUnchanged(w, before)
	done := preview.Click("Confirm").Says("Saved")

	role := permissions.RoleSubject
	wantRules(w,
		permissions.Assignment{Subject: role(helpers), Rank: 2},
		permissions.Assignment{Subject: role(mods), Rank: 3},
		permissions.Assignment{Subject: role(admins), Rank: 5})
	helper.Run("warn", args{"user": target.ID, "reason": "spam"}).Worked()
	helper.Run("kick", args{"user": target.ID}).Denied(permissions.CodeRank)
	mod.Run("config overview", nil).Denied(permissions.CodeRank)
	mod.Run("kick", args{"user": target.ID}).Worked()
	w.Join("admin", admins).Run("config overview", nil).Says("**3 · Moderator**: Mods\n↳ /ban, /kick").Lacks("Start here", "No rank is set")

	preview.Click("Confirm").Says("Nothing to change", "nothing left to suggest").Lacks("remove")
	done.Click("Undo").Says("Undone")
	wantUnchanged(w, before)
}

func TestAModulesRankStillCountsAfterQuickSetup(t *testing.T) {
	w := start(t)
	delegated(w)
	w.Owner().Run("config commands", args{"command": "moderation", "rank": 4}).
		Says("Anyone of rank 3 loses /ban, /kick", "Other requirements still decide /timeout, /warn, /cases")
}

func TestQuickSetupFillsInOnlyWhatIsUnset(t *testing.T) {
	w := start(t)
	mods, owner := w.Role("Mods", standin.BanMembers), w.Owner()
	owner.Run("config roles", args{"role": mods, "rank": 4})
	owner.Run("config commands", args{"command": "moderation", "rank": 6})
	owner.Run("config overview", nil).Click("Quick setup").Click("Confirm")

	wantRules(w, permissions.Assignment{Subject: permissions.RoleSubject(mods), Rank: 4})
	for command, want := range map[permissions.Pattern]permissions.Rank{"moderation.warn": 6, "channel.purge": 2, "channel.lock": 3, "config.roles": 5} {
		if got, _ := w.Policy().Requirement(command, permissions.Place{}); got.Rank != want {
			t.Errorf("%s needs rank %d, want %d", command, got.Rank, want)
		}
	}
}

func TestConfirmShowsTheEffectAgainAfterAChange(t *testing.T) {
	for name, change := range map[string]func(w *world){
		"of the policy": func(w *world) { w.Put(permissions.RankName{Rank: 9, Name: "Elder"}) },
		"in Discord":    func(w *world) { w.Role("Bouncers", standin.KickMembers) },
	} {
		t.Run(name, func(t *testing.T) {
			w := start(t)
			preview := w.Owner().Run("config overview", nil).Click("Quick setup")
			change(w)
			again := preview.Click("Confirm").Says("Please look again").Lacks("Saved")
			wantRules[permissions.Requirement](w)
			w.Restart()
			again.Click("Confirm").Says("Saved")
		})
	}
}

func TestQuickSetupIsGatedAsTheCommandsThatItStandsFor(t *testing.T) {
	w := start(t)
	admin := delegated(w)
	w.Role("Bouncers", standin.KickMembers)
	overview := admin.Run("config overview", nil)

	w.Put(permissions.Requirement{Pattern: "config.roles", Rank: 7})
	overview.Click("Quick setup").Denied(permissions.CodeRank).Says("/config roles")
	w.Put(permissions.Requirement{Pattern: "config.commands", Rank: 7})
	overview.Click("Quick setup").Denied(permissions.CodeRank).Says("/config commands")
}
