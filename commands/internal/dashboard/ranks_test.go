package dashboard_test

import (
	"testing"

	"github.com/rankgate/rankgate/permissions"
)

func TestRanksAreCreatedRenamedAndRestored(t *testing.T) {
	w := start(t)
	list := w.Owner().Run("config ranks", nil).Says("3 · Moderator")

	list.Click("Create").Submit(fields{"name": " Elder ", "description": "Has *seen* it all"}).Says("Saved", "8 · Elder", `\*seen\*`)
	list.Click("Create").Submit(fields{"number": "3", "name": "Again"}).Says("already is a rank 3")
	list.Click("Create").Submit(fields{"number": "11", "name": "Beyond"}).Says("0 to 10")
	list.Click("Create").Submit(fields{"number": "x", "name": "Letter"}).Says("whole number")
	list.Click("Create").Submit(fields{"number": "9", "name": "moderator"}).Says("cannot both be named")

	list.Select("Choose a rank to rename or delete", "3 · Moderator").Click("Rename or describe").
		Submit(fields{"name": "Bouncer"}).Says("Rank 3 · Bouncer", "before, named Moderator", "Also kicks")
	list.Click("Restore defaults").Click("Confirm").Says("3 · Moderator", "8 · Elder")
}

func TestDeletingARankOpensNothingAndUndoesWhole(t *testing.T) {
	w := start(t)
	mod, helper := w.Ranked("mod", 3), w.Ranked("helper", 2)
	w.Put(permissions.Requirement{Pattern: "channel.slowmode", Rank: 3})
	before := w.Policy()
	slowmode := args{"interval": "5"}

	list := w.Owner().Run("config ranks", nil)
	preview := list.Select("Choose a rank to rename or delete", "3 · Moderator").Click("Delete").Says("mod's role (rank 3) lose /slowmode")
	preview.Click("Cancel").Says("Rank 3 · Moderator")
	wantUnchanged(w, before)

	deleted := preview.Click("Confirm").Says("Saved")
	mod.Run("slowmode", slowmode).Denied(permissions.CodeRank)
	helper.Run("slowmode", slowmode).Denied(permissions.CodeRank)

	deleted.Click("Undo")
	wantUnchanged(w, before)
	mod.Run("slowmode", slowmode).Worked()

	if _, offered := list.Select("Choose a rank to rename or delete", "0 · Member").Control("Delete"); offered {
		t.Error("rank 0 can be deleted")
	}
}
