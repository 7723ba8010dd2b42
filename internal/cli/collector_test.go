package cli

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func currentGCPercent() int {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

func TestTheCollectorTightensAsServersArriveAndNeverLoosens(t *testing.T) {
	defer debug.SetGCPercent(currentGCPercent())
	synctest.Test(t, func(t *testing.T) {
		shares := []float64{0, 0.25, 0.75, 0, 0.5, 1} // a shard drops out after the third
		var percents []int
		paceCollector(t.Context(), func() float64 {
			percents = append(percents, currentGCPercent())
			return shares[len(percents)-1]
		})
		percents = append(percents, currentGCPercent())
		if want := []int{200, 200, 200, 106, 106, 106, 55}; !slices.Equal(percents, want) {
			t.Errorf("GOGC was %v, want %v", percents, want)
		}
	})
}

func TestPacingEndsWithAStartThatIsGivenUp(t *testing.T) {
	defer debug.SetGCPercent(currentGCPercent())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	paceCollector(ctx, func() float64 { return 0 })
	if got := currentGCPercent(); got != gcPercent {
		t.Errorf("GOGC is left at %d", got)
	}
}

func TestPacingEndsOnceNoMoreServersCome(t *testing.T) {
	defer debug.SetGCPercent(currentGCPercent())
	synctest.Test(t, func(t *testing.T) {
		// Half of the servers come within a minute, and the rest are in an outage.
		began := time.Now()
		paceCollector(t.Context(), func() float64 { return min(time.Since(began).Minutes(), 1) / 2 })
		if took, got := time.Since(began), currentGCPercent(); took != time.Minute+arrivalPatience || got != gcPercent {
			t.Errorf("after %s, GOGC is left at %d", took, got)
		}
	})
}
