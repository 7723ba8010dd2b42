package app_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

func TestHeavyWorkTakesTurns(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		const small, large = 10, 10_000
		heavy := app.NewHeavyWork()
		start := func(ctx context.Context, guild permissions.ID, rules int, want error) (context.Context, func()) {
			t.Helper()
			policy, err := permissions.NewPolicy(guild)
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(ctx, time.Second)
			t.Cleanup(cancel)
			inTurn, done, err := heavy.Start(ctx, app.Actor{Server: &guilds.Guild{ID: guild}, Policy: policy}, rules)
			if !errors.Is(err, want) {
				t.Fatalf("work on %d rules in server %d: got %v, want %v", rules, guild, err, want)
			}
			return inTurn, done
		}
		waits := context.DeadlineExceeded

		first, endFirst := start(t.Context(), 1, small, nil)
		first, endLarge := start(first, 1, large, nil)
		start(t.Context(), 2, large, nil)
		_, endNested := start(first, 1, large, nil)
		endNested()

		start(t.Context(), 1, small, waits)
		start(t.Context(), 3, large, waits)
		start(t.Context(), 3, small, nil)

		endLarge()
		endFirst()
		start(t.Context(), 1, large, nil)
	})
}
