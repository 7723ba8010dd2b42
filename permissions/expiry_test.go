package permissions

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestACachedPolicyLastsOneTTLFromItsOwnLoad(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newCache(time.Minute, func(_ context.Context, guild ID) (*Policy, error) { return NewPolicy(guild) })
		getAfter := func(fakeTime time.Duration, wantLoads uint64) {
			t.Helper()
			time.Sleep(fakeTime)
			synctest.Wait()
			if _, err := c.get(t.Context(), 1, loadTimeout); err != nil || c.loads.Load() != wantLoads {
				t.Fatalf("got %d loads and %v, want %d", c.loads.Load(), err, wantLoads)
			}
		}
		getAfter(0, 1)
		getAfter(59*time.Second, 1)
		getAfter(time.Second, 2)

		// A dropped policy's timer must not end its successor.
		getAfter(30*time.Second, 2)
		c.drop(0)
		getAfter(0, 3)
		getAfter(59*time.Second, 3)
		getAfter(time.Second, 4)
	})
}
