package moderation_test

import (
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// BenchmarkCases times each /cases command, from the interaction to the reply, in a
// server with 100,000 cases: a twentieth each of open reports and of expired timeouts,
// and 1,000 about one member.
func BenchmarkCases(b *testing.B) {
	for name, database := range map[string]func(testing.TB) string{"sqlite": dbtest.SQLite, "postgres": dbtest.Postgres} {
		b.Run(name, func(b *testing.B) {
			w := bottest.Start(b, bottest.Options{Database: database(b)})
			mod, ann := w.Ranked("mod", 3), w.Join("ann")
			w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3})
			fillCases(b, w, mod.ID, ann.ID)

			for _, c := range []struct {
				name, command string
				options       args
			}{
				{"view", "cases view", args{"number": 50_000}},
				{"search", "cases search", nil},
				{"search user", "cases search", args{"user": ann.ID}},
				{"search moderator and type", "cases search", args{"moderator": mod.ID, "type": "warn"}},
				{"active", "cases active", nil},
			} {
				b.Run(c.name, func(b *testing.B) {
					for b.Loop() {
						mod.Run(c.command, c.options).Says("#")
					}
				})
			}
		})
	}
}

func fillCases(b *testing.B, w *bottest.World, moderator, regular permissions.ID) {
	b.Helper()
	opened := models.At(w.Clock.Now().Add(-48 * time.Hour))
	for batch := range 100 {
		cases := make([]models.Case, 1000)
		for i := range cases {
			c := models.Case{
				GuildID: w.Guild, Number: int64(batch*1000 + i + 1), Kind: models.CaseWarn, State: models.CaseDone,
				UserID: permissions.ID(1000 + (batch*1000+i)%20_000), ModeratorID: moderator, Reason: "Posted the same link in every channel", OpenedAt: opened,
			}
			switch {
			case i%100 == 0:
				c.UserID = regular
			case i%20 == 1:
				c.Kind, c.ActiveUntil = models.CaseReport, 1<<40
			case i%20 == 2:
				c.Kind, c.ExpiresAt, c.ActiveUntil = models.CaseTimeout, opened+3600, opened+3600
			}
			cases[i] = c
		}
		if err := w.Parts.DB.Write(b.Context(), func(tx *gorm.DB) error { return tx.Create(cases).Error }); err != nil {
			b.Fatal(err)
		}
	}
}
