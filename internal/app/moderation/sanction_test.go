package moderation_test

import (
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestASanctionNeedsNoInteraction(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	mod, ann := w.Ranked("mod", 3), w.Join("ann")
	w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3})

	result, err := w.Parts.Sanctions.Ban(t.Context(), mod.Acting(), moderation.Request{User: ann.ID, Reason: "spam", Duration: time.Hour}, 0)
	if err != nil {
		t.Fatal(err)
	}
	if c := result.Case; c.Number != 1 || c.State != models.CaseDone || c.ModeratorRank != 3 || result.DM != moderation.Delivered {
		t.Errorf("got %+v", result)
	}
	if ban, banned := w.Discord.Banned(w.Guild, ann.ID); !banned || !strings.HasPrefix(ban.Reason, "mod (") {
		t.Errorf("Discord holds %+v", ban)
	}
}
