//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

func TestTheBotLiftsAnImportedTempban(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w, source := newWorld(t, database), dbtest.Postgres(t)
		overdue, running, replaced, jailed := w.Join("ann").ID, w.Join("bob").ID, w.Join("cat").ID, w.Join("dan").ID
		for _, user := range []permissions.ID{overdue, running, replaced} {
			w.Discord.Ban(w.Guild, user, w.Owner().ID, "spam")
		}
		banned := func(user permissions.ID) bool {
			_, is := w.Discord.Banned(w.Guild, user)
			return is
		}
		tux := get(pgx.Connect(t.Context(), source))(t)
		defer tux.Close(t.Context())
		schema := string(get(os.ReadFile(filepath.Join(checkout, "internal/app/transfer/tux/testdata/schema.sql")))(t))
		get(tux.Exec(t.Context(), schema+fmt.Sprintf(`
			INSERT INTO guild_config VALUES (%[1]s, %[2]s);
			INSERT INTO cases (guild_id, case_number, case_type, case_user_id, created_at, case_expires_at) VALUES
				(%[1]s, 11, 'TEMPBAN', %[3]s, '2020-01-01', '2020-01-09'), (%[1]s, 12, 'TEMPBAN', %[4]s, '2020-01-01', '2999-01-01'),
				(%[1]s, 13, 'TEMPBAN', %[5]s, '2020-01-01', '2020-01-08'), (%[1]s, 14, 'BAN', %[5]s, '2020-01-02', NULL),
				(%[1]s, 15, 'JAIL', %[6]s, '2020-01-03', NULL)`, w.Guild, w.Channel("mod-log"), overdue, running, replaced, jailed)))(t)

		w.with("DISCORD_TOKEN", "").succeeds("import-tux", "--from", source, "--dry-run").prints(jailed.String(), "there is no token")
		imported := w.succeeds("import-tux", "--from", source)
		imported.prints("the log channel, 4 cases, 2 tempban timers", fmt.Sprintf("dan (%s)", jailed))

		w.start()
		w.Eventually("the overdue tempban is lifted", func() bool { return !banned(overdue) })
		w.Owner().Run("cases view", args{"number": 12}).Says("spam")
		w.Owner().Run("cases view", args{"number": 15}).Says("case #11 ran out")
		w.succeeds("import-tux", "--from", source).prints("Changed 0 of 1 server")
		if !banned(running) || !banned(replaced) {
			t.Errorf("only these bans are left: %+v", w.Discord.Bans(w.Guild))
		}
	})
}
