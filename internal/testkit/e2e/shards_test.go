//go:build unix

package e2e

import (
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// fleet starts three processes at once on an empty PostgreSQL database, to run
// four shards. It returns each beside a world whose server is on its first shard.
func fleet(t *testing.T, subscriptions string) (worlds []*world, bots []*process) {
	t.Helper()
	w := newWorld(t, dbtest.Postgres(t)).with("RANKGATE_SHARDS_COUNT", "4").with("RANKGATE_BOT_REQUIRE_SUBSCRIPTION", subscriptions)
	for i, ids := range []string{"0", "1", "2,3"} {
		if i > 0 {
			w = w.withServer("Server of " + ids)
		}
		if shard := w.Guild.Shard(4); shard != i {
			t.Fatalf("server %d is on shard %d", i, shard)
		}
		worlds = append(worlds, w.with("RANKGATE_SHARDS_IDS", ids))
	}
	for _, w := range worlds {
		bots = append(bots, w.launch())
	}
	for _, bot := range bots {
		bot.logs("gateway connected")
	}
	w.Eventually("each shard is connected once", func() bool { return slices.Equal(w.Discord.Connected(), []int{0, 1, 2, 3}) })
	return worlds, bots
}

func TestProcessesSeeEachOthersChanges(t *testing.T) {
	t.Parallel()
	worlds, _ := fleet(t, "true")
	// Shard 0 serves DMs, so the owner reaches the first process and the last.
	last, onFirst := worlds[2], worlds[0].BotOwner()
	last.Discord.AddMember(last.Guild, onFirst.ID)
	onLast := last.As(onFirst.ID)
	sees := func(w *world, code permissions.Code) {
		t.Helper()
		w.within(time.Second, "the change has reached shard "+w.env["RANKGATE_SHARDS_IDS"], answers(w.Join("ann"), code))
	}

	for _, w := range worlds {
		sees(w, permissions.CodeSubscription) // so the policy is cached
		onFirst.Run("owner subscription", args{"guild": w.Guild.String(), "active": true}).Worked()
		sees(w, "")
		w.importing(rulesFile(pingNeedsRank3)).exits(0)
		sees(w, permissions.CodeRank)
	}
	onLast.Run("owner maintenance", args{"enabled": true}).Worked()
	for _, w := range worlds {
		sees(w, permissions.CodeMaintenance)
	}
	onFirst.Run("owner maintenance", args{"enabled": false}).Worked()
	for _, w := range worlds {
		sees(w, permissions.CodeRank)
		onLast.Run("owner subscription", args{"guild": w.Guild.String(), "active": false}).Worked()
		sees(w, permissions.CodeSubscription)
	}
}

func TestEachProcessEndsOnlyItsOwnTimedSanctions(t *testing.T) {
	t.Parallel()
	worlds, bots := fleet(t, "false")
	here, there := worlds[0], worlds[1]
	banned := func(w *world, user permissions.ID) bool {
		_, is := w.Discord.Banned(w.Guild, user)
		return is
	}
	locked := func() bool { return len(there.Discord.Channel(there.General).Overwrites) > 0 }

	far := there.Join("far").ID
	there.Owner().Run("ban", args{"user": far, "duration": "1h"}).Worked()
	there.Owner().Run("lock", args{"duration": "1h"}).Worked()
	bots[1].stop()
	// Their hour passes while their process is down.
	db, _ := there.open()
	for table, column := range map[string]string{"jobs": "due_at", "cases": "expires_at", "locks": "ends_at"} {
		must(t, db.Read(t.Context()).Table(table).Where("guild_id = ?", there.Guild).Update(column, models.At(time.Now())).Error)
	}

	for _, w := range []*world{here, worlds[2]} {
		near := w.Join("near").ID
		w.Owner().Run("ban", args{"user": near, "duration": "1s"}).Worked()
		w.Eventually("a ban on a running shard has ended", func() bool { return !banned(w, near) })
	}
	if !banned(there, far) || !locked() {
		t.Fatalf("another shard's process stepped in: banned %t, locked %t", banned(there, far), locked())
	}
	there.start()
	there.Eventually("their own process has caught up", func() bool { return !banned(there, far) && !locked() })
}
