package dashboard_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestATypedDurationIsNeverDroppedInSilence(t *testing.T) {
	w := start(t)
	owner, ann := w.Owner(), w.Join("ann")
	owner.Run("config members", args{"user": ann.ID, "rank": 2})
	owner.Run("config overrides", args{"subject": ann.ID, "command": "kick", "effect": "deny"})
	before := w.Policy()

	owner.Run("config members", args{"user": ann.ID, "rank": "none", "duration": "1h"}).Says("cannot have a duration")
	owner.Run("config overrides", args{"subject": ann.ID, "command": "kick", "effect": "clear", "duration": "1h"}).Says("cannot have a duration")
	owner.Run("config members", args{"user": ann.ID, "duration": "1w"}).Says("`duration` that you typed went unused")
	owner.Run("config overrides", args{"subject": ann.ID, "effect": "allow", "duration": "3d", "reason": "event"}).
		Says("`duration` and `reason` that you typed went unused", "New override")
	owner.Run("config commands", args{"rank": "banana"}).Says("`rank` that you typed went unused")
	wantUnchanged(w, before)
}

func TestAnOldPanelDoesOnlyWhatItShowed(t *testing.T) {
	w := start(t)
	owner, ann, role, channel := w.Owner(), w.Join("ann"), w.Role("Helpers", 0), w.Channel("support")
	list := owner.Run("config overrides", args{"subject": ann.ID, "command": "ban", "effect": "allow"})
	rolePage := owner.Run("config roles", args{"role": role})
	commandPage := owner.Run("config commands", args{"command": "ban", "channel": channel})

	owner.Run("config overrides", args{"subject": ann.ID, "command": "ban", "effect": "deny"})
	w.Discord.DeleteRole(w.Guild, role)
	w.Discord.DeleteChannel(channel)
	before := w.Policy()

	list.Select("Remove overrides", "ann").Says("Nothing to change", "is denied /ban")
	rolePage.Select("Set its rank", "3").Says("no longer exists")
	commandPage.Select("Set the rank it needs", "3").Says("no longer exists")
	wantUnchanged(w, before)
}

func TestRepairIsForThoseWhoCouldSetTheRule(t *testing.T) {
	w := start(t)
	admin := delegated(w)
	w.Owner().Run("config channels", args{"write": 3}).Click("Confirm")
	repair := fmt.Sprint("config.channels/repair/c", strconv.FormatInt(int64(w.General), 36))
	w.Reply(admin.Run("config channels", nil).Forge(t.Context(), standin.Button, repair)).Denied(permissions.CodeAuthority)
}
