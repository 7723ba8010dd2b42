//go:build unix

package e2e

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

const (
	killsPerDatabase = 25
	editors          = 3
	rolesPerEdit     = 5
)

// editor moves its own roles from rank to rank, all of them in each edit.
type editor struct {
	roles     []permissions.ID
	panels    []bottest.Reply // of ranks 1 and up
	tries     int
	confirmed map[int64]permissions.Rank // by the number of the change
}

// stream edits until ctx ends, and calls saved after each confirmation.
func (e *editor) stream(ctx context.Context, t *testing.T, saved func()) {
	for ctx.Err() == nil {
		e.tries++
		i := e.tries % len(e.panels)
		reply, err := e.panels[i].SelectIDs(ctx, "Add roles", e.roles...)
		if err != nil {
			if ctx.Err() == nil {
				t.Error(err)
			}
			return
		}
		var number int64
		if _, err := fmt.Sscanf(reply.Embeds[0].Footer.Text, "Change #%d", &number); err == nil {
			if _, twice := e.confirmed[number]; twice {
				t.Errorf("change #%d was confirmed twice", number)
			}
			e.confirmed[number] = permissions.Rank(i + 1)
			saved()
		}
	}
}

func TestSIGKILLDuringEdits(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w, random := newWorld(t, database), rand.New(rand.NewPCG(1, 2))
		bot := w.start()
		team := make([]editor, editors)
		for i := range team {
			team[i].confirmed = map[int64]permissions.Rank{}
			for range rolesPerEdit {
				team[i].roles = append(team[i].roles, w.Role("Role", 0))
			}
			for rank := 1; rank <= 7; rank++ {
				team[i].panels = append(team[i].panels, w.Owner().Run("config roles", args{"rank": rank}))
			}
		}

		for range killsPerDatabase {
			// The kill comes at a random moment after the first confirmation.
			victim, delay := bot, time.Duration(random.Int64N(int64(40*time.Millisecond)))
			arm := sync.OnceFunc(func() { time.AfterFunc(delay, victim.kill) })
			ctx, cancel := context.WithCancel(t.Context())
			var streams sync.WaitGroup
			for i := range team {
				streams.Go(func() { team[i].stream(ctx, t, arm) })
			}
			func() {
				defer streams.Wait()
				defer cancel()
				victim.exits(-1)
			}()
			bot = w.start()
		}
		bot.stop()
		checkHistory(t, w, team)
	})
}

// checkHistory replays the audit log. An edit that reached only the rules or
// only the log would break the chain from each change to the next.
func checkHistory(t *testing.T, w *world, team []editor) {
	t.Helper()
	_, store := w.open()
	policy := get(store.Policy(t.Context(), w.Guild))(t)
	entries, total, err := store.Audit(t.Context(), permissions.AuditQuery{Guild: w.Guild})
	must(t, err)
	if int64(total) != policy.Version() || total < killsPerDatabase {
		t.Fatalf("the audit log has %d entries, and the policy is at version %d", total, policy.Version())
	}
	slices.Reverse(entries)

	replayed := map[permissions.Key]permissions.Rule{}
	for i, entry := range entries {
		if entry.Number != int64(i+1) || len(entry.Changes) != rolesPerEdit {
			t.Fatalf("entry %d is %+v", i+1, entry)
		}
		for _, change := range entry.Changes {
			key := change.Rule().Key()
			if replayed[key] != change.Before {
				t.Fatalf("change #%d starts from %+v, but the log before it led to %+v", entry.Number, change.Before, replayed[key])
			}
			replayed[key] = change.After
		}
	}
	stored := map[permissions.Key]permissions.Rule{}
	for _, rule := range permissions.Rules[permissions.Assignment](policy) {
		stored[rule.Key()] = rule
	}
	if diff := cmp.Diff(replayed, stored); diff != "" {
		t.Errorf("the rules (-audit log +stored):\n%s", diff)
	}

	confirmed := 0
	for _, e := range team {
		confirmed += len(e.confirmed)
		for number, rank := range e.confirmed {
			for _, role := range e.roles {
				want := permissions.Rule(permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: rank})
				if number > int64(total) || !slices.ContainsFunc(entries[number-1].Changes, func(c permissions.Change) bool { return c.After == want }) {
					t.Errorf("the confirmed change #%d lacks %+v", number, want)
				}
			}
		}
	}
	t.Logf("%d edits were stored, and %d of them confirmed before a kill", total, confirmed)
}
