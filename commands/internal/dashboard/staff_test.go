package dashboard_test

import (
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// club is a channel whose owner, olga, and helper, hal, have no rank. All its users are in it.
type club struct {
	staffed
	id        permissions.ID
	olga, hal bottest.User
}

func openClub(t *testing.T) club {
	t.Helper()
	c := club{staffed: staff(t)}
	c.id = c.channel(standin.Channel{Name: "club"})
	c.olga, c.hal = c.Join("olga").In(c.id), c.Join("hal").In(c.id)
	c.owner, c.admin, c.mod, c.ann = c.owner.In(c.id), c.admin.In(c.id), c.mod.In(c.id), c.ann.In(c.id)
	appoint(c.owner, c.olga, "owner").Says("Saved", "is an owner of #club")
	appoint(c.olga, c.hal, "helper").Says("Saved", "/purge")
	return c
}

func appoint(by, whom bottest.User, as string) bottest.Reply {
	return by.Run("channel appoint", args{"user": whom.ID, "as": as})
}

func (c club) has(want standin.Permissions, users ...bottest.User) {
	c.T.Helper()
	for _, u := range users {
		if got := c.Discord.Permissions(u.ID, c.id) & (view | send); got != want {
			c.T.Fatalf("user %s has %#x, want %#x, under %+v", u.ID, got, want, c.Discord.Channel(c.id).Overwrites)
		}
	}
}

func TestAChannelsOwnerRunsItWithoutARank(t *testing.T) {
	c := openClub(t)
	found := c.Discord.Channel(c.id).Overwrites
	c.olga.Run("channel mode", args{"mode": "restricted"}).Says("Saved", "may no longer write in #club")
	c.has(view, c.ann)
	c.has(view|send, c.olga, c.hal, c.mod, c.admin)
	c.ann.Unchecked().Run("ping", nil).Denied(permissions.CodeChannel).Says("/channel appoint")
	c.mod.Run("access explain", args{"user": c.ann.ID, "command": "ping"}).Says("The channel's mode decides", "In `/channel appoint`")

	panel := c.olga.Run("channel staff", nil).Says("Mode: restricted", "is a helper in #club").Click("Make it secret").Says("Saved")
	c.has(0, c.ann)
	panel = panel.Pick("Appoint participants", c.ann.ID).Says("may now read #club")
	c.has(view|send, c.ann)
	c.ann.Run("purge", args{"count": 1}).Denied(permissions.CodeRank)
	panel.Select("Remove staff", "ann").Click("Undo").Select("Remove staff", "ann").Says("may no longer read")
	if _, offered := panel.Control("Appoint owners"); offered {
		t.Error("a channel's owner is offered to appoint owners")
	}

	preview := c.olga.Run("channel mode", args{"mode": "open"}).Says("EVERYONE may read #club", "until you confirm")
	c.has(0, c.ann)
	preview.Click("Confirm").Says("Saved")
	if left := c.Discord.Channel(c.id).Overwrites; !slices.Equal(left, found) {
		t.Errorf("the overwrites are %+v, want %+v", left, found)
	}
	c.olga.Run("lock", nil).Worked()
	c.has(view|send, c.olga)
	c.olga.In(c.General).Run("lock", nil).Denied(permissions.CodeRank)
}

func TestStaffPassTheChannelsRuleAndAModeOnlyTightens(t *testing.T) {
	c := openClub(t)
	c.rule(c.id, 5).Click("Confirm")
	c.has(view|send, c.olga, c.hal)
	c.hal.Run("slowmode", args{"interval": "5s"}).Worked()
	c.olga.Run("channel mode", args{"mode": "secret"}).Says("Saved")
	c.has(0, c.mod)
	c.olga.Run("channel mode", args{"mode": "open"}).Says("Saved")
	c.has(0, c.mod, c.ann)
	appoint(c.olga, c.mod, "participant").Says("Saved")
	c.has(view|send, c.mod)

	c.rule(c.id, "none").Click("Confirm")
	c.Discord.SetOverwrite(c.id, standin.Overwrite{ID: c.Guild, Deny: view})
	c.Eventually("the staff are let in", func() bool { return c.Discord.Permissions(c.olga.ID, c.id).Has(view) })
	c.olga.Run("channel mode", args{"mode": "secret"}).Lacks("may now")
	c.has(0, c.admin, c.ann)
}

func TestAnAppointmentBeyondTheTableIsRefused(t *testing.T) {
	c := openClub(t)
	const authority = permissions.CodeAuthority
	appoint(c.olga, c.ann, "owner").Denied(authority)
	appoint(c.olga, c.olga, "none").Denied(authority)
	appoint(c.hal, c.ann, "participant").Denied(permissions.CodeRank)
	c.hal.Run("channel mode", args{"mode": "secret"}).Denied(permissions.CodeRank)
	c.olga.Run("channel staff", nil).As(c.hal).Click("Make it secret").Denied(permissions.CodeRank)

	// The module's holders gain nothing by the upgrade, even if Discord lets them manage the channel.
	c.Discord.SetRolePermissions(c.Guild, c.mods, standin.ManageRoles)
	c.AwaitEvents()
	appoint(c.mod, c.ann, "participant").Denied(authority)
	c.mod.Run("channel mode", args{"mode": "secret"}).Denied(authority)

	appoint(c.admin, c.admin, "owner").Denied(authority)
	appoint(c.admin, c.head, "participant").Denied(authority)
	c.owner.Run("config overrides", args{"subject": c.admin.ID, "command": "lock", "effect": "deny"})
	appoint(c.admin, c.ann, "owner").Denied(authority).Says("/lock")
	appoint(c.admin, c.ann, "helper").Says("Saved")

	c.owner.Run("config overrides", args{"subject": c.olga.ID, "command": "purge", "effect": "deny"})
	c.olga.Run("purge", args{"count": 1}).Denied(permissions.CodeOverride)
	appoint(c.olga, c.mod, "helper").Denied(authority).Says("/purge")
	appoint(c.olga, c.As(c.Discord.Bot()), "helper").Says("is a bot")
}

func TestATemporaryOwnerAppointsNobodyAndThenIsWhatTheyWere(t *testing.T) {
	c := openClub(t)
	c.admin.Run("channel appoint", args{"user": c.hal.ID, "as": "owner", "duration": "2h"}).Says("Saved", "2 hours")
	appoint(c.hal, c.ann, "participant").Denied(permissions.CodeAuthority).Says("expires")
	appoint(c.olga, c.hal, "none").Denied(permissions.CodeAuthority)
	c.hal.Run("channel mode", args{"mode": "restricted"}).Says("Saved")

	c.Advance(2 * time.Hour)
	c.hal.Run("lock", nil).Denied(permissions.CodeRank)
	c.hal.Run("channel staff", nil).Says("is a helper")
}

func TestStaffCannotActOnTheirPeersAndAKickEndsAppointments(t *testing.T) {
	c := openClub(t)
	suspend := func(by, whom bottest.User) bottest.Reply {
		return by.Run("channel suspend", args{"user": whom.ID, "reason": "spam"})
	}
	appoint(c.olga, c.ann, "helper")
	suspend(c.hal, c.olga).Denied(permissions.CodeTarget)
	suspend(c.hal, c.ann).Denied(permissions.CodeTarget)
	suspend(c.olga, c.mod).Denied(permissions.CodeTarget)
	c.hal.Run("purge", args{"count": 5, "user": c.olga.ID}).Denied(permissions.CodeTarget)

	suspend(c.olga, c.hal).Worked()
	c.has(view, c.hal)
	c.hal.Unchecked().Run("purge", args{"count": 1}).Denied(permissions.CodeSuspended)
	c.ann.Run("channel unsuspend", args{"user": c.hal.ID}).Denied(permissions.CodeTarget)

	c.owner.Run("kick", args{"user": c.olga.ID}).Worked()
	c.Eventually("the appointment ends", func() bool { return c.Policy().Appointed(c.olga.ID, c.id, c.Clock.Now()) == permissions.NotStaff })
}

func TestTheChannelsScreenAppointsAndExportsKeepIt(t *testing.T) {
	c := openClub(t)
	c.admin.In(c.General).Run("config channels", args{"channel": c.id}).Says("(owner)", "**Mode:** none").Click("Staff and mode").
		Pick("Appoint owners", c.ann.ID).Click("Make it restricted").Click("Back").Says("**Mode:** restricted")
	want := c.Policy()
	export := c.owner.Run("config export", nil).Files[0]

	c.owner.Run("config audit", args{"user": c.ann.ID}).Says("(ann) is an owner of #club", "(admin)").Lacks("olga").Click("Undo #7").Says("Undone")
	c.olga.Run("channel mode", args{"mode": "secret"})
	c.owner.Run("config import", args{"file": export}).Click("Confirm").Says("Saved")
	wantUnchanged(c.world, want)
}

func TestAModeGivesItsOwnerNothingAndNamesThoseItCannotSpare(t *testing.T) {
	c := openClub(t)
	muted, members := c.Role("Muted", 0), c.Role("Members", 0)
	c.Discord.SetOverwrite(c.id, standin.Overwrite{ID: muted, Deny: send})
	c.Discord.SetMemberRoles(c.Guild, c.olga.ID, muted)
	c.olga.Unchecked().Run("channel mode", args{"mode": "restricted"}).Denied(permissions.CodeAuthority).Says("give you more")

	c.Discord.SetOverwrite(c.id, standin.Overwrite{ID: members, Allow: view})
	c.Discord.SetOverwrite(c.id, standin.Overwrite{ID: c.Guild, Deny: view})
	c.owner.Run("channel mode", args{"mode": "secret"}).Says("still keep Heads in #club", "through another role")
}
