package moderation_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// warning returns a case for storing directly.
func (w *world) warning(user, moderator permissions.ID, reason string) *models.Case {
	return &models.Case{
		GuildID: w.Guild, Kind: models.CaseWarn, State: models.CaseDone,
		UserID: user, ModeratorID: moderator, Reason: reason, OpenedAt: models.At(w.Clock.Now()),
	}
}

func (w *world) store(c *models.Case) error {
	return w.Parts.DB.WriteGuild(w.T.Context(), c.GuildID, c.Open)
}

func TestCasesAreNumberedWithoutGapsAcrossCommandsAndProcesses(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		other, err := models.Open(t.Context(), w.Config.Database.URL.Reveal())
		w.must(err)
		defer other.Close()

		const each = 12
		var group errgroup.Group
		for i := range each {
			member := w.Join(fmt.Sprint("member", i))
			group.Go(func() error {
				_, err := w.mod.Actor.Run(t.Context(), "warn", args{"user": member.ID, "reason": "raid", "silent": true})
				return err
			})
			group.Go(func() error {
				return other.WriteGuild(t.Context(), w.Guild, w.warning(w.ann.ID, w.mod.ID, "raid").Open)
			})
		}
		w.must(group.Wait())
		cases := w.cases()
		same(t, "cases", len(cases), 2*each)
		same(t, "the last number", cases[len(cases)-1].Number, 2*each)
	})
}

func TestCasesStayInTheirServerAndGoWithIt(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		w.mod.Run("warn", args{"user": w.ann.ID, "reason": "private"}).Worked()
		w.mod.Run("modprofile", args{"name": "Owl"}).Worked()
		guild := w.Discord.AddGuild(standin.Guild{Name: "Elsewhere"})
		channel := w.Discord.AddChannel(guild.ID, standin.Channel{Name: "general"})
		owner := w.As(guild.Owner).In(channel)
		owner.Run("cases view", args{"number": 1}).Says("no case #1")
		owner.Run("cases edit", args{"number": 1, "reason": "mine"}).Says("no case #1")
		owner.Run("cases search", nil).Says("No cases")
		owner.Run("warn", args{"user": w.Discord.Join(guild.ID, "bob"), "reason": "rude"}).Says("Case #1")

		w.Settle()
		w.must(w.Parts.DB.Write(t.Context(), func(tx *gorm.DB) error { return tx.Delete(&models.Guild{ID: w.Guild}).Error }))
		same(t, "cases left", len(w.cases()), 1)
		same(t, "profiles left", w.Parts.DB.Read(t.Context()).Find(&[]models.ModProfile{}).RowsAffected, 0)
	})
}

func TestTheSchemaRefusesMalformedCases(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		for name, spoil := range map[string]func(*models.Case){
			"an unknown kind":       func(c *models.Case) { c.Kind = "scold" },
			"no state":              func(c *models.Case) { c.State = "" },
			"no user":               func(c *models.Case) { c.UserID = 0 },
			"no moderator":          func(c *models.Case) { c.ModeratorID = 0 },
			"a warning with an end": func(c *models.Case) { c.ExpiresAt = c.OpenedAt },
			"a long reason":         func(c *models.Case) { c.Reason = strings.Repeat("x", 1001) },
		} {
			c := w.warning(w.ann.ID, w.mod.ID, "")
			if spoil(c); w.store(c) == nil {
				t.Errorf("stored a case with %s", name)
			}
		}
	})
}

func TestSearchFiltersAndPages(t *testing.T) {
	onBoth(t, func(_ *testing.T, w *world) {
		for range 12 {
			w.must(w.store(w.warning(w.ann.ID, w.mod.ID, strings.Repeat("*", 1000))))
		}
		bob := w.Join("bob")
		w.Owner().Run("kick", args{"user": bob.ID}).Worked()

		w.mod.Run("cases search", nil).Says("13 cases", "**#13**", "**#4**").Lacks("**#3**", "more.")
		w.mod.Run("cases search", args{"type": "kick"}).Says("1 case", "**#13**")
		w.mod.Run("cases search", args{"moderator": w.Owner().ID}).Says("1 case", "**#13**")
		w.mod.Run("cases search", args{"user": bob.ID, "type": "warn"}).Says("No cases")
		w.mod.Unchecked().Run("cases search", args{"type": "scold"}).Says("no such type")
		w.mod.Run("cases view", args{"number": 1}).Says(strings.Repeat(`\*`, 1000))

		first := w.mod.Run("cases search", args{"user": w.ann.ID, "moderator": w.mod.ID, "type": "warn"})
		w.Restart()
		second := first.Click("Next").Says("12 cases", "**#2**", "**#1**", "Page 2 of 2").Lacks("**#3**")
		w.Put(permissions.Requirement{Pattern: "moderation.cases", Rank: 4})
		second.Click("Previous").Denied(permissions.CodeRank)
	})
}

func TestModeratorsEditTheirOwnCasesAndThoseOfLowerRanks(t *testing.T) {
	onBoth(t, func(t *testing.T, w *world) {
		peer, senior := w.Ranked("peer", 3), w.Ranked("senior", 4)
		w.mod.Run("warn", args{"user": w.ann.ID, "reason": "first"}).Worked()
		w.Owner().Run("warn", args{"user": w.ann.ID, "reason": "the owner's"}).Worked()

		peer.Run("cases edit", args{"number": 1, "reason": "peer's"}).Denied(permissions.CodeAuthority)
		senior.Run("cases edit", args{"number": 2, "reason": "senior's"}).Denied(permissions.CodeAuthority)
		w.mod.Run("cases edit", args{"number": 1, "reason": "second"}).Says("second", "**Before:** first")
		senior.Run("cases edit", args{"number": 1, "reason": "third"}).Worked()

		w.mod.Run("cases view", args{"number": 1}).Says("third", "By <@"+w.mod.ID.String(), "Edited by <@"+senior.ID.String())
		w.mod.Run("cases view", args{"number": 2}).Says("the owner's").Lacks("Edited")
		same(t, "posts", w.logged("(edited)"), 2)
	})
}
