//go:build unix

package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// The files in each folder of testdata. TestRecord makes them, and only the
// last may ever change: when a release reads more out of the same data.
const (
	sqliteFile   = "rankgate.sqlite"
	dumpFile     = "postgres.sql"
	exportFile   = "export.yaml"
	contentsFile = "contents.txt"
)

func TestMigrationsAreNeverEdited(t *testing.T) {
	t.Parallel()
	want := map[string]string{
		"00001_policy.sql":     "809f83029f0a30dd719358c7daf4a5dafc5ac37bae8e4614ebd9d9ea72db22f2",
		"00002_cases.sql":      "5f7ddce38464becc4242304993a407fa6dc1889254e7f7ac86fa6bafcd5c05ce",
		"00003_overwrites.sql": "f7fb80f41d763d0368c555cfecd00931857770f8a930705034eb3bbba3277ee1",
		"00004_access.sql":     "65d815ce946b14e568a16b16c02259cb282779cd7cd0577c5766a2ab6cd5ab74",
		"00005_upgraded.sql":   "484c39f9944396ae6f2b107fa562499679ad54c7e1cb3916025e15813046a43a",
		"00006_staff.sql":      "f9073a3e573b845aafa8b52640775cd291d295fe9e1da8a7761456df660fb98e",
		"00007_casework.sql":   "01b7b152a97902d532b50c50727284c08babe32fcf393712e09abf8e8ac25b3f",
		"00008_web.sql":        "79bffbf9efa292fbfeff9d4428fb133a45679456d22cb48893b794bc1470bb0f",
	}
	got := map[string]string{}
	for _, path := range get(filepath.Glob(filepath.Join(checkout, "models/migrations/*")))(t) {
		got[filepath.Base(path)] = fmt.Sprintf("%x", sha256.Sum256(get(os.ReadFile(path))(t)))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("Databases have already run these files. Put a change in a new one, and list its SHA-256 here (-listed +found):\n%s", diff)
	}
}

// eachRelease runs a test for each folder of testdata, with a way to read its files.
func eachRelease(t *testing.T, test func(t *testing.T, read func(name string) string)) {
	t.Helper()
	for _, entry := range get(os.ReadDir("testdata"))(t) {
		t.Run(entry.Name(), func(t *testing.T) {
			test(t, func(name string) string {
				return string(get(os.ReadFile(filepath.Join("testdata", entry.Name(), name)))(t))
			})
		})
	}
}

func TestDatabasesOfEveryReleaseOpen(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, read func(string) string) {
		t.Run("sqlite", func(t *testing.T) {
			s := newRecordedWorld(t, dbtest.SQLite(t))
			must(t, os.WriteFile(s.env["DATABASE_URL"], []byte(read(sqliteFile)), 0o600))
			s.carriesOn(read(contentsFile))
		})
		t.Run("postgres", func(t *testing.T) {
			s := newRecordedWorld(t, dbtest.Postgres(t))
			restore := exec.Command(dbtest.Program(t, "psql"), "--no-psqlrc", "--set=ON_ERROR_STOP=1",
				"--file="+filepath.Join(s.dir, s.write(dumpFile, read(dumpFile))), s.env["DATABASE_URL"])
			if out, err := restore.CombinedOutput(); err != nil {
				t.Fatalf("restore the dump: %v\n%s", err, out)
			}
			s.carriesOn(read(contentsFile))
		})
	})
}

// carriesOn has the binary migrate a recorded database, checks all that it then
// holds, and has the bot go on from there.
func (s recordedWorld) carriesOn(contents string) {
	s.T.Helper()
	s.succeeds("check")
	read := s.contents()
	if !linesSinceV2.MatchString(contents) {
		read = linesSinceV2.ReplaceAllString(read, "")
	}
	if diff := cmp.Diff(contents, read); diff != "" {
		s.T.Fatalf("the database (-recorded +read):\n%s", diff)
	}

	id, mod := s.ids, s.user("mod")
	s.Discord.SetOverwrite(id["events"], standin.Overwrite{ID: id["helpers"]}) // as the lock left it
	s.Discord.Ban(s.Guild, id["eve"], s.Discord.Bot(), "as the recorded bot left it")
	bot := s.start()
	mod.Run("ping", nil).Denied(permissions.CodeMaintenance)
	s.BotOwner().Run("owner maintenance", args{"enabled": false}).Worked()
	s.user("carl").Run("ping", nil).Denied(permissions.CodeSuspended)
	s.user("carl").Run("whoami", nil).Says("Abuse of /report")
	s.user("bob").In(id["events"]).Run("cases view", args{"number": 1}).Says("荒らし")
	s.user("bob").Run("whoami", nil).Says("1 warning", "荒らし")
	mod.Run("cases active", nil).Says("Rude", id["eve"].String(), id["carl"].String(), "#events is locked").Lacks(id["dora"].String(), "timed out")
	mod.Run("warn", args{"user": id["bob"], "reason": "Again"}).Says("2nd warning")
	contains(s.T, s.Discord.DMs(id["bob"])[0].Text(), "Night shift 🌙")

	mod.In(id["events"]).Run("unlock", nil).Worked()
	if got, _ := s.Discord.Channel(id["events"]).Overwrite(id["helpers"]); got.Allow != standin.SendMessages || got.Deny != 0 {
		s.T.Errorf("unlocking left %+v, which is not the recorded baseline", got)
	}
	if linesSinceV2.MatchString(contents) {
		s.Owner().Run("config api", nil).Says("**deploy** · write")
	}
	s.Owner().Run("config audit", args{"user": id["admin"]}).Click("Undo #14").Says("Undone")
	bot.stop()
}

func TestExportsOfEveryReleaseImport(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, read func(string) string) {
		// The export says just what the database that it came from holds.
		old := newRecordedWorld(t, dbtest.SQLite(t))
		must(t, os.WriteFile(old.env["DATABASE_URL"], []byte(read(sqliteFile)), 0o600))
		old.importing(read(exportFile)).exits(0).prints("Nothing to change")

		fresh := newRecordedWorld(t, dbtest.SQLite(t))
		fresh.importing(read(exportFile)).exits(0).prints("Imported as change #1")
		fresh.wantExport(old.export())
	})
}
