package permissions_test

import (
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// Loads that fail half way run between the others, and another process edits between the rounds.
func TestLoadsThatShareAStatementSeeTheirOwnServerAsItIsNow(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		const servers, broken = 20, ID(99)
		f, other := open(t, url), open(t, url)
		require := func(server ID, rank Rank) {
			other.apply(Edit{Guild: server, Editor: owner, Action: "test", Plan: put(needs(ban.Name, 0, rank))})
		}
		require(broken, 1)
		check(t, other.db.Write(t.Context(), func(tx *gorm.DB) error {
			return tx.Model(&models.Rule{}).Where("guild_id = ? AND pattern <> ''", broken).Update("pattern", "NOT A NAME").Error
		}))

		for round := range Rank(3) {
			rankOf := func(server ID) Rank { return round + Rank(server%3) }
			for server := ID(1); server <= servers; server++ {
				require(server, rankOf(server))
			}
			f.Forget(0)
			var loads sync.WaitGroup
			for server := ID(1); server <= servers; server++ {
				loads.Go(func() {
					if _, err := f.Policy(t.Context(), broken); err == nil {
						t.Error("a malformed rule was loaded")
					}
					want := needs(ban.Name, 0, rankOf(server))
					if policy, err := f.Policy(t.Context(), server); err != nil || policy.Rule(want.Key()) != want {
						t.Errorf("in round %d, server %d lacks %v: %v", round, server, want, err)
					}
				})
			}
			loads.Wait()
		}
	})
}
