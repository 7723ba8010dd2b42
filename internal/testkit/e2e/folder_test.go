//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestTheFolderNamesTheTokenTheDatabaseAndTheOwners(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "").with("DISCORD_TOKEN", "")
	ann := w.Join("ann")
	database := dbtest.Postgres(t)
	w.write(".env", "DISCORD_TOKEN="+w.Discord.Token()+"\nDATABASE_URL="+database+"\n")
	w.write("config.yml", "bot.owners: "+ann.ID.String())
	_, address, _ := strings.Cut(strings.TrimSuffix(database, "?sslmode=disable"), "@")
	w.succeeds("check").prints("files read: config.yml, .env", "database: ok (postgres) at "+address)
	for range 2 { // a database that this release has filled is no upgrade
		bot := w.start().logs(`files="config.yml, .env"`, "database="+address)
		ann.Run("owner status", nil).Worked()
		w.Owner().Run("config commands", args{"command": "ping", "rank": 3})
		bot.stop()
	}
	if slices.Contains(w.files(), "rankgate.db") {
		t.Error("it made a SQLite file")
	}
}

func TestAnUpgradeKeepsItsDatabaseAndItsOwners(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	ann := w.Join("ann")
	w.write("rankgate.db", string(get(os.ReadFile(filepath.Join("testdata", "v1", sqliteFile)))(t)))
	w.write(".env", "DATABASE_URL=other.db\nRANKGATE_BOT_OWNERS="+ann.ID.String())
	for range 2 {
		bot := w.start().logs("database.url (.env, line 1) is ignored", "To switch", "bot.owners (.env, line 2) is ignored", "/rankgate.db")
		ann.Run("owner status", nil).Denied(permissions.CodeOwnerOnly)
		bot.stop()
	}
	w.succeeds("check").prints("/rankgate.db").logs("warning: database.url")
	if slices.Contains(w.files(), "other.db") {
		t.Error("it made the other database")
	}
	must(t, os.Rename(filepath.Join(w.dir, "rankgate.db"), filepath.Join(w.dir, "old.db")))
	w.succeeds("check").prints("/other.db", "owned by "+ann.ID.String())
}

func TestAnUnusedDefaultDatabaseHoldsNobodyBack(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	w.succeeds("check").prints("files read: none", "/rankgate.db")
	w.write(".env", "DATABASE_URL=other.db")
	w.succeeds("check").prints("/other.db")
}

func TestAPlaceholderMakesNoFile(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "${DATABASE_URL}")
	w.fails().logs("database.url (from DATABASE_URL)", "placeholder")
	if files := w.files(); len(files) > 0 {
		t.Errorf("it left %q", files)
	}
}

func TestOverdueTimersAreListed(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		w := newWorld(t, database)
		ann, bob, cy := w.Join("ann").ID, w.Join("bob").ID, w.Join("cy").ID
		bot := w.start()
		w.Owner().Run("ban", args{"user": ann, "duration": "1h"}).Worked()
		w.Owner().Run("suspend", args{"user": cy, "reason": "rest", "duration": "1h"}).Worked()
		w.Owner().Run("lock", args{"duration": "1h"}).Worked()
		w.Owner().Run("ban", args{"user": bob, "duration": "1w"}).Worked()
		bot.stop()
		db, _ := w.open()
		for table, column := range map[string]string{"jobs": "due_at", "rules": "expires_at"} {
			soon := db.Read(t.Context()).Table(table).Where(column+" BETWEEN 1 AND ?", models.At(time.Now().Add(2*time.Hour)))
			must(t, soon.Update(column, models.At(time.Now())).Error)
		}
		w.succeeds("check").prints("overdue timer: the ban of " + ann.String())
		in := " guild=" + w.Guild.String() + " target="
		w.start().logs("timers=3", "ends=ban"+in+ann.String(), "ends=lock"+in+w.General.String(), "ends=suspension"+in+cy.String())
	})
}

func TestProcessesBehindAPoolerSeeEachOthersChanges(t *testing.T) {
	t.Parallel()
	first := newWorld(t, dbtest.Pooled(t)+"&pgbouncer=true").with("RANKGATE_SHARDS_COUNT", "2").with("RANKGATE_SHARDS_IDS", "0")
	second := first.withServer("Second").with("RANKGATE_SHARDS_IDS", "1")
	first.start().stop()
	first.start()
	second.start()
	ann := second.Join("ann")
	second.Eventually("the rules are cached", answers(ann, ""))
	second.importing(rulesFile(pingNeedsRank3)).exits(0)
	second.within(3*time.Second, "the edit has arrived", answers(ann, permissions.CodeRank))
	first.BotOwner().Run("owner maintenance", args{"enabled": true}).Worked()
	second.within(3*time.Second, "maintenance has arrived", answers(ann, permissions.CodeMaintenance))
}

func TestAnAccidentalStartHoldsNobodyBack(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	bot := w.start()
	w.Owner().Run("ping", nil).Worked()
	bot.stop()
	w.write(".env", "DATABASE_URL=other.db")
	w.succeeds("check").prints("/other.db")
}

func TestAFileNamedByMistakeOpensOnceRenamed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "undefined")
	w.write("undefined", string(get(os.ReadFile(filepath.Join("testdata", "v1", sqliteFile)))(t)))
	w.fails("check").logs("missing value", "rename it")
	must(t, os.Rename(filepath.Join(w.dir, "undefined"), filepath.Join(w.dir, "mine.db")))
	w.with("DATABASE_URL", "mine.db").succeeds("check").prints("/mine.db")
}

func TestAMisplacedPasswordIsNeverPrinted(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	_, address, _ := strings.Cut(strings.TrimSuffix(dbtest.Postgres(t), "?sslmode=disable"), "@")
	for _, url := range []string{
		"postgres://rankgate@" + address + "&password=s3cret",
		"jdbc:postgresql://" + address + ";user=rankgate;password=s3cret",
		"postgres://rankgate%3As3cret@" + address,
	} {
		wrong := w.with("DATABASE_URL", url)
		for _, said := range []string{wrong.fails().output(), wrong.fails("check").output(), w.fails("import-tux", "--from", url, "--dry-run").output()} {
			if !strings.Contains(said, "malformed") || strings.Contains(said, "s3cret") {
				t.Errorf("%s gives %q", url, said)
			}
		}
	}
}
