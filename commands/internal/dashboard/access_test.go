package dashboard_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	view = standin.ViewChannel
	send = standin.SendMessages
)

// staffed is a server whose Mods have rank 3, Admins 5 and Heads 6.
type staffed struct {
	*world
	mods, admins, heads          permissions.ID
	owner, mod, admin, head, ann bottest.User
}

func staff(t *testing.T) staffed {
	t.Helper()
	w := staffed{world: start(t)}
	w.mods, w.admins, w.heads = w.Role("Mods", 0), w.Role("Admins", standin.ManageRoles), w.Role("Heads", 0)
	w.owner, w.ann = w.Owner(), w.Join("ann")
	w.mod, w.admin, w.head = w.Join("mod", w.mods), w.Join("admin", w.admins), w.Join("head", w.heads)
	for role, rank := range map[permissions.ID]int{w.mods: 3, w.admins: 5, w.heads: 6} {
		w.owner.Run("config roles", args{"role": role, "rank": rank}).Says("Saved")
	}
	w.owner.Run("config overview", nil).Click("Quick setup").Click("Confirm").Says("Saved")
	return w
}

// channel adds one that the bot can see, whatever else its overwrites say.
func (w staffed) channel(spec standin.Channel, overwrites ...standin.Overwrite) permissions.ID {
	spec.Overwrites = slices.Concat(overwrites, []standin.Overwrite{{ID: w.Discord.Bot(), Allow: view}})
	return w.Discord.AddChannel(w.Guild, spec)
}

func (w staffed) private(overwrites ...standin.Overwrite) permissions.ID {
	return w.channel(standin.Channel{Name: "staff"}, append(overwrites, standin.Overwrite{ID: w.Guild, Deny: view})...)
}

func (w staffed) rule(channel permissions.ID, read any) bottest.Reply {
	w.T.Helper()
	return w.owner.Run("config channels", args{"channel": channel, "read": read, "write": read})
}

// reads checks exactly which of the mod, the admin, the head and ann can read a channel.
func (w staffed) reads(channel permissions.ID, readers ...bottest.User) {
	w.T.Helper()
	for _, u := range []bottest.User{w.mod, w.admin, w.head, w.ann} {
		want := slices.ContainsFunc(readers, func(reader bottest.User) bool { return reader.ID == u.ID })
		if w.Discord.Permissions(u.ID, channel).Has(view) != want {
			w.T.Fatalf("user %s reads: %t, under %+v", u.ID, !want, w.Discord.Channel(channel).Overwrites)
		}
	}
}

func TestARuleOnAPrivateChannelSaysWhoGains(t *testing.T) {
	w := staff(t)
	channel := w.private()
	page := w.rule(channel, 3).Says("Mods (rank 3) may now read #staff", "**Read:** Heads (rank 6), Admins (rank 5) and Mods").Lacks("no longer", "lose").
		Click("Confirm").Says("Mods (rank 3) may now read #staff")
	w.reads(channel, w.mod, w.admin, w.head)

	page.Click("Remove rule").Says("Mods (rank 3) may no longer read #staff").Lacks("EVERYONE", "may now").Click("Confirm")
	w.reads(channel)

	undo := w.owner.Run("config audit", nil).Click(fmt.Sprint("Undo #", w.Policy().Version())).Says("may now read #staff")
	w.reads(channel)
	undo.Click("Confirm").Says("Undone")
	w.reads(channel, w.mod, w.admin, w.head)
}

func TestASyncWithAnOpenCategoryIsForgotten(t *testing.T) {
	w := staff(t)
	category := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "open", Type: standin.Category})
	channel := w.channel(standin.Channel{Name: "staff", Parent: category}, standin.Overwrite{ID: w.Guild, Deny: view}, standin.Overwrite{ID: w.mod.ID, Deny: view})
	found := w.Discord.Channel(channel).Overwrites
	w.rule(channel, 3).Click("Confirm")

	w.Discord.SyncWithCategory(channel)
	w.Eventually("the rule is back", func() bool { return len(w.Discord.Channel(channel).Overwrites) == 6 })
	w.rule(channel, "none").Lacks("EVERYONE").Click("Confirm")
	for _, want := range found {
		if got, _ := w.Discord.Channel(channel).Overwrite(want.ID); got != want {
			t.Errorf("got %+v, want %+v as first found", got, want)
		}
	}
	w.reads(channel)
}

func TestAStricterChangeByHandStays(t *testing.T) {
	w := staff(t)
	guests := w.Role("Guests", 0)
	channel := w.channel(standin.Channel{Name: "chat"}, standin.Overwrite{ID: guests, Allow: send})
	w.mod.In(channel).Run("lock", nil).Says("Channel locked")
	for _, role := range []permissions.ID{guests, w.heads} { // one that the lock cleared, one that it spared
		w.Discord.SetOverwrite(channel, standin.Overwrite{ID: role, Deny: send})
	}
	w.mod.In(channel).Run("unlock", nil).Says("Channel unlocked")
	for _, role := range []permissions.ID{guests, w.heads} {
		if got, _ := w.Discord.Channel(channel).Overwrite(role); got.Deny != send || got.Allow != 0 {
			t.Errorf("the deny became %+v", got)
		}
	}
}

func TestNoLayerLiftsADeny(t *testing.T) {
	w := staff(t)
	muted := w.Role("Muted", 0)
	channel := w.channel(standin.Channel{Name: "plans"}, standin.Overwrite{ID: w.mod.ID, Deny: view}, standin.Overwrite{ID: muted, Deny: send})
	w.rule(channel, 3).Says("The allow for Heads, Admins or Mods beats Discord's deny for Muted").Click("Confirm")
	w.owner.Run("config members", args{"user": w.mod.ID, "rank": 3}).Says("Saved").Lacks("may now read")
	w.owner.Run("config channels", args{"channel": channel}).Pick("Add participants", w.mod.ID).Says("Saved")
	w.reads(channel, w.admin, w.head)
}

func TestARankForEveryoneKeepsAPrivateChannelPrivate(t *testing.T) {
	w := staff(t)
	channel := w.private()
	w.rule(channel, 1).Click("Confirm")
	w.admin.Run("config roles", args{"role": w.Guild, "rank": 1}).Says("Saved").Lacks("EVERYONE may", "no longer read")
	w.Settle()
	w.reads(channel, w.mod, w.admin, w.head)
	w.owner.Run("config doctor", nil).Lacks("meant to be secret")
}

func TestLettingEveryoneIntoAHiddenChannelWaitsForConfirmAcrossARestart(t *testing.T) {
	w := staff(t)
	channel := w.channel(standin.Channel{Name: "plans"})
	w.rule(channel, 1).Click("Confirm")
	preview := w.admin.Run("config roles", args{"role": w.Guild, "rank": 1}).Says("EVERYONE may read #plans", "until you confirm")
	w.Restart()
	w.reads(channel, w.mod, w.admin, w.head)
	preview.As(w.head).Click("Confirm").Says("someone else's")
	preview.Click("Confirm").Says("Saved", "EVERYONE may read #plans")
	w.reads(channel, w.mod, w.admin, w.head, w.ann)
}

func TestAClickThatOpensACommandToEveryoneWaitsForConfirm(t *testing.T) {
	w := staff(t)
	before := w.Policy()
	preview := w.owner.Run("config commands", args{"command": "ban"}).Select("Set the rank it needs", "0").Says("EVERYONE gains /ban", "until you confirm")
	wantUnchanged(w.world, before)
	w.owner.Run("config commands", args{"command": "kick", "rank": 4})
	preview = preview.Click("Confirm").Says("Please look again")

	w.owner.Run("config commands", args{"command": "ban", "rank": 4})
	preview.Click("Confirm").Says("has changed since the preview")
	w.ann.Run("ban", args{"user": w.Join("bob").ID}).Denied(permissions.CodeRank)
}

func TestConfirmLooksAgainWhenDiscordHasChanged(t *testing.T) {
	w := staff(t)
	channel := w.channel(standin.Channel{Name: "plans"})
	preview := w.rule(channel, 3).Lacks("may now read")
	w.Discord.SetOverwrite(channel, standin.Overwrite{ID: w.Guild, Deny: view})
	preview.Click("Confirm").Says("Please look again", "may now read #plans")
	w.reads(channel)
}

func TestAMembersRolesCountInAForecast(t *testing.T) {
	w := staff(t)
	w.owner.Run("config members", args{"user": w.mod.ID, "rank": 4, "duration": "1h"})
	w.owner.Run("config members", args{"user": w.ann.ID, "rank": 4, "duration": "1h"})
	w.rule(w.channel(standin.Channel{Name: "plans"}), 3).Lacks(phrase.User(w.mod.ID)+" may no longer", phrase.User(w.mod.ID)+" lose", "without their roles")
}

func TestARuleSaysWhenItTakesAChannelOutOfSync(t *testing.T) {
	w := staff(t)
	category := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "lobby", Type: standin.Category})
	gallery := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "gallery", Type: standin.MediaChannel, Parent: category})
	w.rule(gallery, 3).Says("takes #gallery out of sync with its category").Click("Confirm")
	w.reads(gallery, w.mod, w.admin, w.head)
	w.owner.Run("config doctor", nil).Says("keeps #gallery out of sync with its category")
	w.rule(gallery, 5).Lacks("out of sync")
}

func TestNoSavedEditIsLostToAnOpenForm(t *testing.T) {
	w := staff(t)
	open := func(u bottest.User) bottest.Reply {
		return u.Run("config ranks", nil).Select("Choose a rank to rename or delete", "1 · Trusted").Click("Rename or describe")
	}
	first, second, third, fourth := open(w.owner), open(w.admin), open(w.head), open(w.head)
	first.Submit(fields{"name": "Regular"}).Says("Saved")
	second.Submit(fields{"description": "Here a while"}).Says("Saved")
	third.Submit(fields{"name": "Veteran"}).Says("Someone else changed", "Veteran")
	if got, _ := w.Policy().RankName(1); got.Name != "Regular" || got.Description != "Here a while" {
		t.Errorf("the rank is %+v", got)
	}
	w.owner.Run("config ranks", nil).Select("Choose a rank to rename or delete", "1 · Regular").Click("Delete").Click("Confirm")
	fourth.Submit(fields{"description": "Back"}).Says("was deleted")

	reading := w.owner.Run("config channels", args{"read": 2})
	w.owner.Run("config channels", args{"write": 5}).Click("Confirm")
	reading.Click("Confirm").Says("Please look again").Click("Confirm")
	wantRules(w.world, permissions.ChannelRule{Channel: w.General, Read: 2, Write: 5})
}
