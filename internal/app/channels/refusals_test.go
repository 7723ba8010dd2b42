package channels_test

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
)

func TestAnOnboardingChannelCanStillBeLocked(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetOnboarding(w.General, true)
	w.Owner().Run("config channels", bottest.Args{"read": 1, "write": 1}).Click("Confirm").
		Says("onboarding channel", "Once the bot can set the channel's permissions: Anyone of rank 0 may no longer read").Lacks("- Anyone of rank 0 may no longer read")
	w.Owner().Run("config roles", bottest.Args{"role": w.guests, "rank": 1}).Says("may now write").Lacks("- Guests (rank 1) may now read")
	w.has(w.guest, view|send)

	w.mod.Run("lock", nil).Says("Channel locked", "onboarding channel")
	w.has(w.guest, view)
	w.has(w.mod, view|send)
	w.Owner().Run("config doctor", nil).Says("Server Settings → Onboarding")
}

func TestAnOverwriteThatSetsManagePermissionsHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.guests, Allow: send | standin.ManageRoles})
	ann, bob := w.Join("ann"), w.Join("bob", w.mods)
	w.mod.Run("lock", nil).Says("The overwrite for Guests also sets **Manage Permissions**", "in the channel itself", "may still be able to write")
	w.has(ann, view)
	w.has(bob, view|send)
	w.Owner().Run("channel suspend", bottest.Args{"user": bob.ID, "reason": "spam"}).Says("was suspended")
	w.has(bob, view)

	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.Discord.Guild(w.Guild).BotRole, Allow: standin.ManageRoles})
	w.Eventually("the cure has worked", func() bool { return !w.Discord.Permissions(w.guest.ID, w.General).Has(send) })
}

func TestASuspensionThatDiscordWouldRefuseSendsNoDM(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.guest.ID, Allow: standin.ManageRoles})
	w.mod.Run("channel suspend", bottest.Args{"user": w.guest.ID, "reason": "spam"}).Says("Nobody was suspended", "Manage Permissions")
	if dms := w.Discord.DMs(w.guest.ID); len(dms) > 0 {
		t.Errorf("they were told: %+v", dms)
	}
}

func TestAVoiceChannelWithoutConnectIsRefusedBeforehand(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	for _, kind := range []standin.ChannelType{standin.VoiceChannel, standin.StageChannel} {
		voice := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "voice", Type: kind, Overwrites: []standin.Overwrite{{ID: w.Guild, Deny: standin.Connect}}})
		w.mod.In(voice).Run("lock", nil).Says("Nothing was locked", "**Connect**")
		w.mod.In(voice).Run("channel suspend", bottest.Args{"user": w.guest.ID, "reason": "spam"}).Says("Nobody was suspended", "**Connect**")
		w.Owner().Run("config channels", bottest.Args{"channel": voice, "read": 3}).Says("Nothing was changed", "**Connect**")
	}
	if w.writes() > 0 || len(w.Discord.DMs(w.guest.ID)) > 0 {
		t.Error("the bot went ahead")
	}
}

func TestARuleOnAChannelHiddenFromTheBotPromisesNothingYet(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	vault := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "vault", Overwrites: []standin.Overwrite{{ID: w.Guild, Deny: view}}})
	w.Owner().Run("config channels", bottest.Args{"channel": vault, "read": 3}).
		Says("cannot see the channel", "Once the bot can set the channel's permissions: Mods (rank 3) may now read").Lacks("___hidden___", "- Mods (rank 3) may now").
		Click("Confirm").Says("cannot see the channel")

	w.Discord.SetOverwrite(vault, standin.Overwrite{ID: w.Discord.Bot(), Allow: view})
	w.Eventually("Mods can read", func() bool { return w.Discord.Permissions(w.mod.ID, vault).Has(view) })
}

func TestASuspendedMemberWhoComesBackIsMutedOnSight(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.mod.Run("channel suspend", bottest.Args{"user": w.guest.ID, "reason": "spam"}).Worked()
	w.Settle()
	w.Discord.RemoveMember(w.Guild, w.guest.ID)
	w.Discord.DeleteOverwrite(w.General, w.guest.ID)
	w.Settle()
	if w.logged(putBack) != 0 {
		t.Error("the log says that it was put back")
	}

	w.Restart()
	w.Settle()
	w.Discord.AddMember(w.Guild, w.guest.ID, w.guests)
	w.guest.In(w.log).Run("ping", nil)
	w.Eventually("they are muted", func() bool { return !w.Discord.Permissions(w.guest.ID, w.General).Has(send) })
}

func TestBaselinesOfTheFirstReleaseRestoreWhatTheyDid(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	w.Stop()

	// It stored only what it had changed, and lifted the denies of those whom a rule admits.
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.mods, Allow: view | writing})
	w.original[w.mods] = standin.Overwrite{ID: w.mods, Allow: view, Deny: send}
	db, err := models.Open(t.Context(), w.Config.Database.URL.Reveal())
	if err != nil {
		t.Fatal(err)
	}
	migration, err := os.ReadFile("../../../models/migrations/00004_access.sql")
	if err != nil {
		t.Fatal(err)
	}
	conversions := regexp.MustCompile("(?m)^UPDATE .*").FindAllString(string(migration), -1)
	err = db.Write(t.Context(), func(tx *gorm.DB) error {
		return errors.Join(
			tx.Exec("UPDATE baselines SET existed = TRUE, held = ?, allowed = 0, denied = ? WHERE subject_id = ?", int64(writing), int64(send), w.mods).Error,
			tx.Exec("UPDATE baselines SET held = allowed WHERE subject_id = ?", w.guests).Error,
			tx.Exec("UPDATE baselines SET withdrawn = 0, imposed = 0, channel_wide = 0").Error,
			tx.Exec(strings.Join(conversions, " ")).Error,
		)
	})
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}

	w.Restart()
	w.Settle()
	w.has(w.guest, 0)
	w.remove(w.secret())
	w.Settle()
	w.restored()
}
