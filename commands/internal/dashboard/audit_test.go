package dashboard_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func TestTheAuditLogPagesFiltersAndUndoes(t *testing.T) {
	w := start(t)
	owner := w.Owner()
	owner.Run("config audit", nil).Says("No rule has been changed")
	admin := delegated(w)
	for _, rank := range []int{1, 2, 4, 3, 2} {
		admin.Run("config commands", args{"command": "kick", "rank": rank})
	}

	log := owner.Run("config audit", nil).Says("Page 1 of 2", "**#7**", phrase.User(admin.ID), "/kick needs rank 2 (Junior Moderator); before, rank 3")
	log.Click("Next").Says("quick setup").Select("See all of one change", "#2").Says("New: /warn needs rank 2")
	log.Pick("Filter by user", owner.ID).Says("**#2**").Lacks("**#7**")
	owner.Run("config audit", args{"user": admin.ID}).Says("**#3**").Lacks("**#2**", "Page")

	log.Click("Undo #5").Says("has changed since")
	log.Click("Undo #7").Says("Undone", "undo of #7").Select("See all of one change", "#6").Click("Undo")
	if got, _ := w.Policy().Requirement("moderation.kick", permissions.Place{}); got.Rank != 4 {
		t.Fatalf("/kick needs rank %d, want 4", got.Rank)
	}
	log.Click("Undo #7").Says("has changed since")
}

func TestUndoPassesTheGateAndTheAuthorityRules(t *testing.T) {
	w := start(t)
	admin, owner := delegated(w), w.Owner()
	owner.Run("config roles", args{"role": w.Role("Heads", 0), "rank": 6}).As(admin).Click("Undo").Denied(permissions.CodeAuthority)

	helpers := owner.Run("config roles", args{"role": w.Role("Helpers", 0), "rank": 2})
	undo := fmt.Sprintf("Undo #%d", w.Policy().Version())
	w.Put(permissions.Requirement{Pattern: "config.roles", Rank: 7})
	before := w.Policy()
	helpers.As(admin).Click("Undo").Denied(permissions.CodeRank)
	admin.Run("config audit", nil).Click(undo).Denied(permissions.CodeRank).Says("/config roles")
	wantUnchanged(w, before)
}

func TestForgedControlsChangeNothing(t *testing.T) {
	w := start(t)
	admin := delegated(w)
	before, panel := w.Policy(), admin.Run("config overview", nil)
	for customID, want := range map[string]string{
		"config.overview/undo/u2":      "denied: authority",
		"config.overview/undo/uzz":     "no change #1295",
		"config.overview/undo":         "no change #0",
		"config.ranks/delete/k6":       "denied: authority",
		"config.ranks/delete/k1/sfake": "Please look again",
		"config.ranks/delete/k0":       "has to stay",
		"config.ranks/show/k-1":        "out of date",
		"config.commands/show/pnone":   "out of date",
		"config.channels/rule/k3":      "gone, or hidden",
		"config.overrides/allow":       "names no role or member",
		"config.import/confirm/n1":     "upload was used",
		"config.audit/show/gzzzzzzzzz": "Audit log",
	} {
		w.Reply(panel.Forge(context.Background(), standin.Button, customID)).Says(want)
	}
	wantUnchanged(w, before)
}

func TestUndoingASecretChannelFromTheAuditLogAsksFirst(t *testing.T) {
	w := start(t)
	owner, ann := w.Owner(), w.Join("ann")
	owner.Run("config channels", args{"read": 3}).Click("Confirm")
	preview := owner.Run("config audit", nil).Click("Undo #1").Says("EVERYONE may read #general")
	if w.Discord.Permissions(ann.ID, w.General).Has(standin.ViewChannel) {
		t.Fatal("the channel opened before Confirm")
	}
	preview.Click("Confirm").Says("Undone")
	wantRules[permissions.ChannelRule](w)
}

func TestADeletedRoleDoesNotBlockAnUndo(t *testing.T) {
	w := start(t)
	mods := w.Role("Mods", standin.KickMembers)
	before := w.Policy()
	done := w.Owner().Run("config overview", nil).Click("Quick setup").Click("Confirm")
	w.Discord.DeleteRole(w.Guild, mods)
	w.Eventually("the role's rule is gone", func() bool { return len(permissions.Rules[permissions.Assignment](w.Policy())) == 0 })
	done.Click("Undo").Says("Undone")
	wantUnchanged(w, before)
}
