package owner_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestServersOfOneNameAreToldApart(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{})
	twin := w.Discord.AddGuild(standin.Guild{Name: "Gophers\u200b"}).ID
	w.Discord.AddGuild(standin.Guild{Name: "Gardeners"})
	w.Restart()

	got := w.BotOwner().Complete("owner leave", "guild", args{"guild": "g"})
	want := []string{"Gardeners", fmt.Sprintf("Gophers (ID %s)", w.Guild), fmt.Sprintf("Gophers (ID %s)", twin)}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASubscriptionStatesItsLengthOrHasNoEnd(t *testing.T) {
	t.Parallel()
	root := bottest.Start(t, bottest.Options{}).BotOwner()
	root.Run("owner subscription", args{"guild": "gophers", "active": true, "duration": "30d"}).Says(":f> (30 days).")
	root.Run("owner subscription", args{"guild": "gophers", "active": true, "duration": "lifetime"}).Says("is subscribed.")
}
