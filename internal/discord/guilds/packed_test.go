package guilds

import (
	"testing"
	"weak"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// rapid fills in every field, so this fails for one that is added but not packed.
func TestPackingLosesNothing(t *testing.T) {
	for seed := range 100 {
		want := rapid.Make[Guild]().Example(seed)
		server := pack(&want)
		server.unpacked = weak.Pointer[Guild]{}
		if diff := cmp.Diff(&want, server.guild(), cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("unpacked (-want +got):\n%s", diff)
		}

		asked := []snowflake.ID{want.ID}
		for _, channel := range want.Channels {
			asked = append(asked, channel.ID)
		}
		for _, id := range asked {
			channel, exists := want.Channel(id)
			if got, found := server.channel(id); found != exists || !cmp.Equal(got, channel, cmpopts.EquateEmpty()) {
				t.Fatalf("channel %d is %+v, %v; want %+v, %v", id, got, found, channel, exists)
			}
		}
	}
}
