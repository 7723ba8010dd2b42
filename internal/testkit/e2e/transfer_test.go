//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

// rulesFile returns a file with two ranks and the given sections.
func rulesFile(sections ...string) string {
	return "format: rankgate\nversion: 1\nranks: [{rank: 0, name: Member}, {rank: 3, name: Moderator}]\n" + strings.Join(sections, "\n") + "\nend: true\n"
}

const pingNeedsRank3 = "requirements: [{command: ping, rank: 3}]"

func (w *world) export() string {
	w.T.Helper()
	return w.succeeds("export", "--guild", w.Guild.String()).stdout.String()
}

// importing starts the import of a file with that content.
func (w *world) importing(content string, flags ...string) *process {
	w.T.Helper()
	return w.launch(append([]string{"import", "--guild", w.Guild.String(), w.write("rules.yaml", content)}, flags...)...)
}

func (w *world) wantExport(want string) {
	w.T.Helper()
	if diff := cmp.Diff(want, w.export()); diff != "" {
		w.T.Fatalf("the export (-want +got):\n%s", diff)
	}
}

func TestImportBesideARunningBot(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w := newWorld(t, database)
		mods := w.Role("Mods", 0)
		ann, mod := w.Join("ann"), w.Join("mod", mods)
		w.start()
		ann.Run("ping", nil).Worked() // so the policy is cached
		before, file := w.export(), rulesFile("assignments: [{role: mods, rank: 3}]", pingNeedsRank3)

		w.importing(file, "--dry-run").exits(0).prints("Mods", "/ping", "nothing was changed")
		w.wantExport(before)

		w.importing(file).exits(0).prints("Imported as change #1")
		w.within(2*time.Second, "the bot sees the import", answers(ann, permissions.CodeRank))
		mod.Run("ping", nil).Worked()

		after := w.export()
		contains(t, after, fmt.Sprintf("{role: Mods <%s>, rank: 3}", mods), "{command: general.ping, rank: 3}")
		if diff := cmp.Diff(after, string(w.Owner().Run("config export", nil).Files[0].Data)); diff != "" {
			t.Errorf("the exports differ (-command line +dashboard):\n%s", diff)
		}
		w.importing(after).exits(0).prints("Nothing to change")

		w.Owner().Run("config audit", nil).Click("Undo #1").Says("Undone")
		w.wantExport(before)
	})
}

func TestTransferWithoutAToken(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "").with("DISCORD_TOKEN", "")
	mods := w.Role("Mods", 0)
	w.fails("export", "--guild", w.Guild.String()).logs("holds no rules for server")
	w.fails("export", "--guild", "Gophers").logs("--guild", "Developer Mode")
	w.importing(rulesFile("assignments: [{role: Mods, rank: 3}]")).exits(1).logs("nothing was imported", "Line 4", "Give its ID")
	byID := fmt.Sprintf("assignments: [{role: %s, rank: 3}]", mods)
	w.importing(rulesFile(byID)).exits(1).logs(`add a line "server:"`)

	w.importing(rulesFile("server: "+w.Guild.String(), byID, pingNeedsRank3)).exits(0).
		prints("Imported as change #1", mods.String()).logs("there is no token")
	exported := w.export()
	contains(t, exported, fmt.Sprintf(`{role: "%s", rank: 3}`, mods))
	w.importing(exported).exits(0).prints("Nothing to change")
	if requests := w.Discord.Requests(); len(requests) > 0 {
		t.Errorf("without a token it sent %+v", requests)
	}
}

func TestBadFilesChangeNothing(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	good := rulesFile(pingNeedsRank3)
	w.importing(good).exits(0)
	before := w.export()
	for _, bad := range []struct{ content, cause string }{
		{"", "empty"},
		{"services:\n  bot: {image: rankgate}\n", "not a rankgate"},
		{good + strings.Repeat("#", policyfile.MaxSize), "2 MiB"},
		{strings.TrimSuffix(good, "end: true\n"), "end: true"},
		{rulesFile("requirements: [{command: kik, rank: 3}]"), "kick"},
	} {
		w.importing(bad.content).exits(1).logs("nothing was imported from rules.yaml", bad.cause)
	}
	w.fails("import", "--guild", w.Guild.String(), "gone.yaml").logs("gone.yaml", "no such file")
	w.wantExport(before)
}

// Package tux is tested with a catalog of its own. This holds its table against
// the commands that the bot really has.
func TestImportTuxMovesEveryCounterpart(t *testing.T) {
	t.Parallel()
	w, source := newWorld(t, ""), dbtest.Postgres(t)
	mods := w.Role("Mods", 0)
	table := string(get(os.ReadFile(filepath.Join(checkout, "internal/app/transfer/tux/commands.go")))(t))
	pairs := regexp.MustCompile(`\{name: "(.+?)", tux: "(.+?)"`).FindAllStringSubmatch(table, -1)
	if len(pairs) == 0 || len(pairs) != strings.Count(table, "tux: ") {
		t.Fatalf("could read only %d rows of the table of counterparts", len(pairs))
	}

	rows := string(get(os.ReadFile(filepath.Join(checkout, "internal/app/transfer/tux/testdata/schema.sql")))(t)) + fmt.Sprintf(`
		INSERT INTO guild VALUES (%[1]s);
		INSERT INTO permission_ranks (id, guild_id, rank, name) VALUES (1, %[1]s, 3, 'Mod');
		INSERT INTO permission_assignments (guild_id, role_id, permission_rank_id) VALUES (%[1]s, %[2]s, 1);
		INSERT INTO permission_commands (guild_id, command_name, required_rank) VALUES (%[1]s, 'jail', 2)`, w.Guild, mods)
	var want []string
	for _, pair := range pairs {
		rows += fmt.Sprintf(", (%s, '%s', 3)", w.Guild, pair[2])
		want = append(want, fmt.Sprintf("{command: %s, rank: 3}", pair[1]))
	}
	tux := get(pgx.Connect(t.Context(), source))(t)
	defer tux.Close(t.Context())
	get(tux.Exec(t.Context(), rows))(t)

	before := w.export()
	w.succeeds("import-tux", "--from", source, "--dry-run").prints("1 of 1 server would change", "jail")
	w.wantExport(before)
	w.succeeds("import-tux", "--from", source).prints("Changed 1 of 1 server", fmt.Sprintf("1 role, %d commands", len(pairs)))
	contains(t, w.export(), want...)
	w.succeeds("import-tux", "--from", source).prints("Changed 0 of 1 server")

	w.start()
	mod := w.Join("mod", mods)
	mod.Run("warn", args{"user": w.Join("ann").ID, "reason": "spam"}).Worked()
	mod.Run("config overrides", nil).Denied(permissions.CodeUnconfigured)
}

func TestADryRunSaysWhenAFileOpensASecretChannel(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	file := func(read int) string {
		return fmt.Sprintf("format: rankgate\nversion: 1\nranks:\n  - {rank: 0, name: Member}\n"+
			"channels:\n  - {channel: general, read: %d, write: 3}\nend: true\n", read)
	}
	w.write("secret.yaml", file(3))
	w.write("open.yaml", file(0))
	w.succeeds("import", "--guild", w.Guild.String(), "secret.yaml")
	w.succeeds("import", "--guild", w.Guild.String(), "--dry-run", "open.yaml").prints("EVERYONE may read #general")
}
