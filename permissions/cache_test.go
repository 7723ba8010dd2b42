package permissions_test

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// afterQuery calls fn whenever the database has begun to answer a query.
func (f fixture) afterQuery(fn func()) {
	callbacks, hook := f.db.Read(f.tb.Context()).Callback(), func(*gorm.DB) { fn() }
	check(f.tb, errors.Join(callbacks.Row().After("*").Register("test", hook), callbacks.Query().After("*").Register("test", hook)))
}

// stall holds back the answer to the next query until release is called.
func (f fixture) stall() (stalled <-chan struct{}, release func()) {
	var taken atomic.Bool
	began, released := make(chan struct{}), make(chan struct{})
	f.afterQuery(func() {
		if !taken.Swap(true) {
			close(began)
			<-released
		}
	})
	release = sync.OnceFunc(func() { close(released) })
	f.tb.Cleanup(release)
	return began, release
}

func TestASlowLoadCannotPutAnOldPolicyBack(t *testing.T) {
	tighten := byOwner(put(needs(ban.Name, 0, 5)))
	for name, edit := range map[string]func(f, other fixture){
		"own edit":        func(f, _ fixture) { f.apply(tighten) },
		"forget one":      func(f, other fixture) { other.apply(tighten); f.Forget(guild) },
		"forget them all": func(f, other fixture) { other.apply(tighten); f.Forget(0) },
	} {
		t.Run(name, func(t *testing.T) {
			dbtest.Each(t, func(t *testing.T, url string) {
				f, other := open(t, url), open(t, url)
				f.apply(byOwner(put(needs(ban.Name, 0, 0))))
				stalled, release := f.stall()
				slow := make(chan Decision, 1)
				go func() {
					policy, _ := f.Policy(t.Context(), guild) // Check would not outwait a slow edit
					slow <- policy.Decide(Request{Command: ban}, start)
				}()
				<-stalled

				edit(f, other)
				wantDecision(t, f.decide(Member{}, ban), StepRequirement, CodeRank, needs(ban.Name, 0, 5))
				release()
				wantDecision(t, <-slow, StepRequirement, "", needs(ban.Name, 0, 0)) // so the load was of the old policy
				wantDecision(t, f.decide(Member{}, ban), StepRequirement, CodeRank, needs(ban.Name, 0, 5))
			})
		})
	}
}

func TestColdCallersShareOneLoad(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		f.apply(byOwner(put(needs(ban.Name, 0, 0))))
		stalled, release := f.stall()

		// The caller who starts the load gives up, which must not fail the others.
		ctx, cancel := context.WithCancel(t.Context())
		go func() { <-stalled; cancel() }()
		got, err := f.Check(ctx, guild, Request{Command: ban})
		if got.Allowed || got.Code != CodeUnavailable || !errors.Is(err, context.Canceled) {
			t.Errorf("the impatient caller got %+v, %v", got, err)
		}

		var started, done sync.WaitGroup
		for range 200 {
			started.Add(1)
			done.Go(func() {
				started.Done()
				if got, err := f.Check(t.Context(), guild, Request{Command: ban}); !got.Allowed || err != nil {
					t.Errorf("got %+v, %v", got, err)
				}
			})
		}
		started.Wait()
		release()
		done.Wait()
		if cached, loads := f.Stats().Cached, f.Stats().Loads; cached != 1 || loads != 1 {
			t.Errorf("%d policies cached by %d loads, want 1 by 1", cached, loads)
		}
	})
}

func TestAWarmCheckNeitherAllocatesNorQueries(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		f := open(t, url)
		var queries atomic.Int64
		f.afterQuery(func() { queries.Add(1) })
		store, busy, request := busyServer(t, f.db, 500, time.Now().Add(time.Hour))
		warm := queries.Load()
		if warm == 0 {
			t.Fatal("queries are not being counted")
		}
		stranger := Request{Command: request.Command, Place: request.Place}
		allocations := testing.AllocsPerRun(200, func() {
			for _, r := range [...]Request{request, stranger, {Command: purge}} {
				if _, err := store.Check(t.Context(), busy, r); err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocations != 0 || queries.Load() != warm {
			t.Errorf("%v allocations a run and %d queries, want none", allocations, queries.Load()-warm)
		}
	})
}
