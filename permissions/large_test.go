package permissions_test

import (
	"testing"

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
