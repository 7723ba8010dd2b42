package dashboard_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestADelegateCannotShutOutSeniorsThroughARefusedOverwrite(t *testing.T) {
	w := staff(t)
	channel := w.channel(standin.Channel{Name: "desk"}, standin.Overwrite{ID: w.heads, Allow: standin.ManageRoles})
	w.admin.Run("config channels", args{"channel": channel, "read": 3}).Denied(permissions.CodeAuthority).Says("Heads")
	w.rule(channel, 3).Says("Heads (rank 6) and anyone of rank 0–2 may no longer read")
}

func TestMovingARulesEndIsJudgedByTheTimeInBetween(t *testing.T) {
	w := staff(t)
	channel := w.private(standin.Overwrite{ID: w.admin.ID, Deny: view})
	w.rule(channel, 3).Click("Confirm")
	lend := args{"user": w.ann.ID, "rank": 3, "duration": "1h"}
	w.owner.Run("config members", lend)

	lend["duration"] = "52w"
	w.admin.Run("config members", lend).Denied(permissions.CodeAuthority).Says("which you cannot read")
	w.owner.Run("config members", lend).Says("For a while, from", "may now read #staff", "gains /ban")
}

func TestADelegateLetsNobodyInToACommandThatTheyLack(t *testing.T) {
	w := staff(t)
	channel := w.private(standin.Overwrite{ID: w.admins, Allow: view})
	w.owner.Run("config commands", args{"command": "ban", "rank": 7})
	w.owner.Run("config commands", args{"command": "ban", "rank": 0, "channel": channel})
	w.owner.Run("config overrides", args{"subject": w.admin.ID, "command": "ban", "effect": "deny"})
	w.admin.Run("config channels", args{"channel": channel, "read": 3}).Denied(permissions.CodeAuthority).Says("/ban")
}

func TestADelegateGainsNothingThroughAnotherOfTheirRoles(t *testing.T) {
	w := staff(t)
	blue := w.Role("Blue", 0)
	w.Discord.SetMemberRoles(w.Guild, w.admin.ID, w.admins, blue)
	secret := w.private()
	w.rule(secret, 5).Click("Confirm")
	w.admin.Run("config channels", args{"channel": secret}).Pick("Add participants", blue).Denied(permissions.CodeAuthority)

	news := w.channel(standin.Channel{Name: "news"}, standin.Overwrite{ID: w.admins, Deny: send})
	w.owner.Run("config channels", args{"channel": news, "write": 3}).Click("Confirm")
	w.admin.Run("config roles", args{"role": blue, "rank": 3}).Denied(permissions.CodeAuthority).Says("give you more in #news")
}

func TestAPermanentRankProtectsFromBeingShutOut(t *testing.T) {
	w := staff(t)
	channel := w.private()
	w.rule(channel, 3).Click("Confirm")
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 6})
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 3, "duration": "1w"})
	w.admin.Run("config channels", args{"channel": channel, "read": 4}).Denied(permissions.CodeAuthority)
}

func TestAChannelsScreenNamesThoseWhoNeedTwoRolesAndThoseKeptOut(t *testing.T) {
	w := staff(t)
	channel := w.private(standin.Overwrite{ID: w.Role("Team", 0), Allow: view}, standin.Overwrite{ID: w.ann.ID, Deny: view})
	w.owner.Run("config channels", args{"channel": channel, "write": 3}).Says("Mods (rank 3), if another role lets them read").Click("Confirm").
		Pick("Add participants", w.ann.ID).Says("still keep", "but not <@"+w.ann.ID.String())
}
