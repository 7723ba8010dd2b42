package permissions_test

import (
	"context"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

func TestALargePolicyIsLoadedAgainOnlyOnceItHasChanged(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db := open(t, url).db
		store, busy, _ := busyServer(t, db, 500, never)
		current := func() *Policy {
			store.Recheck(busy)
			policy, err := store.Policy(t.Context(), busy)
			check(t, err)
			return policy
		}
		edit := func(s *Store, rule Rule) {
			_, err := s.Apply(t.Context(), Edit{Guild: busy, Editor: owner, Action: "test", Plan: func(d *Draft) error { return d.Put(rule) }})
			check(t, err)
		}
		if first := current(); current() != first {
			t.Error("an unchanged policy was loaded again")
		}

		// Another process edits, and its notice is lost.
		theirs, ours := roleRank(1, 1), roleRank(2, 2)
		edit(NewStore(db, &Catalog{}, StoreOptions{}), theirs)
		edit(store, ours)
		kept := current()
		store.Forget(busy)
		if loaded := current(); kept.Rule(theirs.Key()) == nil || loaded == kept || len(Diff(kept, loaded)) > 0 || loaded.Version() != kept.Version() {
			t.Errorf("the kept policy lacks an edit, or differs from the stored one by %v", Diff(kept, loaded))
		}
	})
}

func TestForgetHoldsAgainstALoadOrEditThatBeganBeforeIt(t *testing.T) {
	edit := Edit{Editor: owner, Action: "test", Plan: func(d *Draft) error { return d.Put(roleRank(1, 1)) }}
	for name, use := range map[string]func(*Store, context.Context, Edit) (Outcome, error){"load": (*Store).Preview, "edit": (*Store).Apply} {
		t.Run(name, func(t *testing.T) {
			db := open(t, dbtest.SQLite(t)).db
			store, busy, _ := busyServer(t, db, 500, never)
			_, err := store.Policy(t.Context(), busy)
			check(t, err)
			// A change by hand leaves the version as it is.
			check(t, db.Read(t.Context()).Exec("DELETE FROM rules WHERE kind = 'requirement'").Error)

			forget := sync.OnceFunc(func() { store.Forget(busy) })
			check(t, db.Read(t.Context()).Callback().Row().Register("forget", func(*gorm.DB) { forget() }))
			edit.Guild = busy
			_, err = use(store, t.Context(), edit)
			check(t, err)

			policy, err := store.Policy(t.Context(), busy)
			check(t, err)
			if deleted := Rules[Requirement](policy); len(deleted) > 0 {
				t.Errorf("%d deleted rules are still in force", len(deleted))
			}
		})
	}
}
