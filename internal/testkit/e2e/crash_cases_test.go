//go:build unix

package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
)

func TestSIGKILLDuringABanLosesNoCase(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w := newWorld(t, database)
		ann, owner := w.Join("ann"), w.Owner()
		bot := w.start()

		fault := w.Discord.Inject(standin.Fault{Method: http.MethodPut, Path: "/guilds/*/bans/*", Hold: true, AfterApply: true})
		get(owner.Actor.Start(t.Context(), "ban", args{"user": ann.ID, "reason": "raid", "duration": "1w"}))(t)
		w.Eventually("Discord has the ban", func() bool {
			_, banned := w.Discord.Banned(w.Guild, ann.ID)
			return banned
		})
		bot.kill()
		fault.Release()

		w.start()
		owner.Run("cases view", args{"number": 1}).Says("(ann)", "raid")
		// The case's job gives a lost request some seconds to land. They pass.
		db, _ := w.open()
		now := time.Now()
		must(t, db.Read(t.Context()).Table("jobs").Where("due_at < ?", models.At(now.Add(time.Minute))).Update("due_at", models.At(now)).Error)
		w.Eventually("the case is settled", func() bool { return strings.Contains(owner.Run("cases active", nil).Text(), "is banned until") })
		owner.Run("cases search", nil).Says("1 case\n")
		owner.Run("cases view", args{"number": 1}).Says("The DM arrived")
	})
}
