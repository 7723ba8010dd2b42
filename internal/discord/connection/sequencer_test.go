package connection

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/bwmarrin/discordgo"
)

// sessionEvents returns a READY and the events after it, each with its session as its data.
func sessionEvents(session string, count int) []*discordgo.Event {
	events := make([]*discordgo.Event, count)
	for i := range events {
		events[i] = &discordgo.Event{Type: "OTHER", Sequence: int64(i + 1), RawData: fmt.Appendf(nil, `{"session_id":%q}`, session)}
	}
	events[0].Type = "READY"
	return events
}

func TestEventsComeInOrderWhateverOrderTheyArriveIn(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var got, want []*discordgo.Event
		q := newSequencer(func(e *discordgo.Event) { got = append(got, e) })
		for _, session := range []string{"first", "second", "third"} {
			events := sessionEvents(session, 1+random.IntN(8))
			want = append(want, events...)
			for _, i := range random.Perm(len(events)) {
				q.add(session, events[i])
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: %d of %d events came, or in another order", seed, len(got), len(want))
		}
	}
}

func TestAMissingEventHoldsUpTheOthersOnlyBriefly(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		delivered := make(chan int64, 5)
		q, events := newSequencer(func(e *discordgo.Event) { delivered <- e.Sequence }), sessionEvents("only", 5)
		start := time.Now()
		for _, i := range []int{0, 3, 2} {
			q.add("only", events[i])
		}
		got := []int64{<-delivered, <-delivered, <-delivered}
		waited := time.Since(start)
		q.add("only", events[1])
		q.add("only", events[4])
		if got = append(got, <-delivered, <-delivered); !slices.Equal(got, []int64{1, 3, 4, 2, 5}) || waited != gapPatience {
			t.Errorf("got %v, the first three after %s", got, waited)
		}
	})
}
