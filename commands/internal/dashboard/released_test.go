package dashboard_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// The custom IDs here are written as the first release wrote them. Panels that it
// opened are still on people's screens.

func base36(id permissions.ID) string { return strconv.FormatInt(int64(id), 36) }

// kickDigest stands for moderation.kick.
const kickDigest = "ZINF_7ZD"

func TestPanelsOfTheFirstReleaseOpenWhereTheyLed(t *testing.T) {
	w := start(t)
	role, ann, panel := w.Role("Helpers", 0), w.Join("ann"), w.Owner().Run("config overview", nil)
	w.Owner().Run("config roles", args{"role": role, "rank": 2})
	for customID, want := range map[string]string{
		"config.overview/show":                                           "Who may do what",
		"config.ranks/show/k3":                                           "Rank 3 · Moderator",
		"config.roles/show/k2":                                           "Roles of rank 2",
		"config.roles/show/r" + base36(role) + "/k2":                     "Helpers has rank 2",
		"config.members/show/m" + base36(ann.ID) + "/g1":                 phrase.User(ann.ID),
		"config.commands/show/c" + base36(w.General) + "/p" + kickDigest: "/kick in #general",
		"config.overrides/show/r" + base36(role) + "/f1/p" + kickDigest:  "**Who:** Helpers\n**What:** /kick",
		"config.channels/rule/c" + base36(w.General) + "/k2/w3":          "reading needs rank 2",
		"config.audit/show/m" + base36(w.Owner().ID) + "/n1":             "Helpers has rank 2",
		"config.commands/setup":                                          "Quick setup",
		"config.commands/show/pgone":                                     "Open `/config commands` again",
	} {
		w.Reply(panel.Forge(t.Context(), standin.Button, customID)).Says(want)
	}
}

func TestUndoWorksWhateverElseAPanelCarries(t *testing.T) {
	w := start(t)
	owner, role := w.Owner(), w.Role("Helpers", 0)
	for _, format := range []string{
		"config.roles/undo/r" + base36(role) + "/u%s", "config.commands/undo/u%s/p" + kickDigest, "config.commands/undo/u%s/pgone",
		"config.import/undo/u%s", "config.audit/undo/u%s", "config.members/undo/z9/u%s",
	} {
		saved := owner.Run("config roles", args{"role": role, "rank": 2})
		number := strconv.FormatInt(w.Policy().Version(), 36)
		w.Reply(saved.Forge(t.Context(), standin.Button, fmt.Sprintf(format, number))).Says("Undone")
		wantRules[permissions.Assignment](w)
	}
}
