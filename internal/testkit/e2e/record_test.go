//go:build unix

package e2e

import (
	"flag"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
)

var record = flag.String("record", "", "have the bot make a new `folder` of testdata, such as v2")

// century keeps timed things running for as long as the files are in use.
const century = "36500d"

// unportable matches the lines of a dump that an older psql or server refuses,
// or that describe the machine.
var unportable = regexp.MustCompile(`(?m)^(\\(un)?restrict |SET transaction_timeout |-- Dumped ).*\n`)

// TestRecord makes the data that later releases must open:
//
//	go test ./internal/testkit/e2e -run TestRecord -record v2
//
// Read the new contents.txt before committing it.
func TestRecord(t *testing.T) {
	if *record == "" {
		t.Skip("runs only with -record")
	}
	dir := filepath.Join("testdata", *record)
	if _, err := os.Stat(dir); err == nil {
		t.Fatalf("%s exists, and recorded data never changes: name a new version", dir)
	}
	sqlite, postgres := newRecordedWorld(t, dbtest.SQLite(t)), newRecordedWorld(t, dbtest.Postgres(t))
	sqlite.fill()
	postgres.fill()

	dump := exec.Command(dbtest.Program(t, "pg_dump"), "--no-owner", "--no-privileges", "--column-inserts", postgres.env["DATABASE_URL"])
	files := map[string][]byte{
		sqliteFile: get(os.ReadFile(sqlite.env["DATABASE_URL"]))(t),
		dumpFile:   unportable.ReplaceAll(get(dump.Output())(t), nil),
		exportFile: []byte(sqlite.export()),
	}
	files[contentsFile] = []byte(sqlite.contents())
	if diff := cmp.Diff(string(files[contentsFile]), postgres.contents()); diff != "" {
		t.Fatalf("the databases differ (-sqlite +postgres):\n%s", diff)
	}
	must(t, os.MkdirAll(dir, 0o755))
	for name, data := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o644))
	}
}

// fill has the bot write every kind of row, and stops it.
func (s recordedWorld) fill() {
	s.T.Helper()
	s.env["RANKGATE_WEB_URL"] = "https://gate.example.org" // which nothing calls
	bot := s.start()
	s.BotOwner().Run("owner subscription", args{"guild": s.Guild.String(), "active": true, "duration": century}).Worked()
	s.BotOwner().Run("owner subscription", args{"guild": s.ids["former"].String(), "active": true}).Worked()
	s.Owner().Run("config api", args{"name": "deploy", "access": "write"}).Says("rg_")
	s.fillRules()
	s.fillCases()
	s.fillCasework()
	s.user("mod").In(s.ids["events"]).Run("lock", args{"duration": century, "reason": "Between events"}).Worked()
	s.Owner().Run("config channels", args{"channel": s.ids["vault"], "write": 5}).Click("Confirm").Says("not in step")
	s.Owner().Run("config import", args{"file": standin.File{Name: "rules.yaml", Data: []byte(rulesFile(pingNeedsRank3))}}).Says("until you confirm")
	s.BotOwner().Run("owner maintenance", args{"enabled": true}).Worked()

	db := get(models.Open(s.T.Context(), s.env["DATABASE_URL"]))(s.T)
	defer db.Close()
	count := func(table, where string, values ...any) (n int64) {
		must(s.T, db.Read(s.T.Context()).Table(table).Where(where, values...).Count(&n).Error)
		return n
	}
	s.Eventually("the bot has nothing left to do", func() bool {
		return count("jobs", "failures = 0 AND due_at < ?", models.At(time.Now().Add(time.Hour))) == 0 && count("stuck_channels", "TRUE") == 1
	})
	s.Discord.RemoveBot(s.ids["former"])
	s.Eventually("the bot has noted its removal", func() bool { return count("guilds", "removed_at > 0") == 1 })
	bot.stop()
}

func (s recordedWorld) fillRules() {
	s.T.Helper()
	id, owner := s.ids, s.Owner()
	s.importing(`format: rankgate
version: 1
ranks:
  - {rank: 0, name: Member, description: Everyone in the server}
  - {rank: 2, name: Helper}
  - {rank: 3, name: Moderator}
  - {rank: 5, name: Admin}
assignments: [{role: mods, rank: 3}, {role: admins, rank: 5}]
requirements: [{command: moderation, rank: 3}, {command: channel, rank: 3}, {command: config, rank: 5}]
end: true
`).exits(0)
	s.Eventually("the bot sees the import", func() bool { return s.user("admin").Run("config ranks", nil).Footer() != "denied: unconfigured" })
	owner.Run("config ranks", nil).Click("Create").Submit(bottest.Fields{"number": "10", "name": "Älteste ☕", "description": "It's \"theirs\""}).Says("Saved")
	owner.Run("config roles", args{"role": id["helpers"], "rank": 3}).Click("Undo").Says("Undone")
	for _, edit := range []struct {
		by, command string
		args        args
	}{
		{"owner", "config settings", args{"log_channel": id["log"]}},
		{"owner", "config roles", args{"role": id["helpers"], "rank": 2}},
		{"owner", "config members", args{"user": id["ann"], "rank": 2}},
		{"owner", "config members", args{"user": id["ann"], "rank": 3, "duration": century}},
		{"owner", "config commands", args{"command": "purge", "rank": 2, "channel": id["chat"]}},
		{"owner", "config commands", args{"command": "slowmode", "rank": 2, "channel": id["lobby"]}},
		{"owner", "config overrides", args{"subject": id["bob"], "command": "cases view", "effect": "allow", "duration": century, "reason": "Archivist"}},
		{"owner", "config overrides", args{"subject": id["helpers"], "command": "*", "effect": "deny", "channel": id["log"]}},
		{"admin", "config overrides", args{"subject": s.Guild, "command": "help", "effect": "deny", "channel": id["events"]}},
	} {
		s.user(edit.by).Run(edit.command, edit.args).Says("Saved")
	}
	owner.Run("config channels", args{"channel": id["staff"], "read": 3, "write": 5}).Click("Confirm").
		Pick("Add participants", id["helpers"], id["bob"]).Says("Saved")
}

func (s recordedWorld) fillCases() {
	s.T.Helper()
	id, mod := s.ids, s.user("mod")
	mod.Run("modprofile", args{"name": "Night shift 🌙"}).Worked()
	mod.Run("warn", args{"user": id["bob"], "reason": "Spam"}).Worked()
	s.Discord.Ban(s.Guild, id["finn"], id["owner"], "Banned by hand")
	s.Eventually("that has its case", func() bool { return strings.Contains(mod.Run("cases search", nil).Text(), "Banned by hand") })
	for _, step := range []struct {
		command string
		args    args
	}{
		{"cases edit", args{"number": 1, "reason": "Spam, twice: 荒らし"}},
		{"timeout", args{"user": id["bob"], "duration": "7d"}},
		{"untimeout", args{"user": id["bob"]}},
		{"suspend", args{"user": id["bob"], "reason": "A mix-up"}},
		{"unsuspend", args{"user": id["bob"]}},
		{"suspend", args{"user": id["carl"], "reason": "Abuse of /report", "duration": century}},
		{"channel suspend", args{"user": id["bob"], "reason": "Off topic"}},
		{"kick", args{"user": id["dora"], "silent": true}},
		{"ban", args{"user": id["dora"], "reason": "Came back"}},
		{"unban", args{"user": id["dora"], "reason": "Appealed"}},
		{"ban", args{"user": id["eve"], "reason": "Raid", "duration": century}},
		{"ban", args{"user": id["finn"], "duration": century}},
	} {
		mod.Run(step.command, step.args).Worked()
	}
	s.user("ann").Run("report", args{"user": id["carl"], "reason": "Rude"}).Worked()
	s.Discord.Inject(standin.Fault{Method: http.MethodDelete, Path: "/guilds/*/members/*", Status: http.StatusForbidden, Code: 50013, Times: 1})
	mod.Run("kick", args{"user": id["carl"], "reason": "Refused by Discord"})
}

// fillCasework adds the rows that only a channel's staff and the handling of cases write.
func (s recordedWorld) fillCasework() {
	s.T.Helper()
	id, owner, mod := s.ids, s.Owner(), s.user("mod")
	owner.Run("config settings", args{"appeal": "Write to the mods"}).Says("Saved")
	inChat := owner.In(id["chat"])
	inChat.Run("channel appoint", args{"user": id["ann"], "as": "owner"}).Says("Saved")
	inChat.Run("channel appoint", args{"user": id["ann"], "as": "helper", "duration": century}).Says("Saved")
	inChat.Run("slowmode", args{"interval": "10", "duration": century}).Worked()
	owner.In(id["staff"]).Run("channel mode", args{"mode": "secret"}).Says("Saved")
	owner.Run("lock", args{"channel": id["thread"], "duration": century}).Worked()

	mod.Run("cases note", args{"user": id["bob"], "text": "Means well"}).Worked()
	message := s.Discord.Post(id["chat"], standin.Post{Author: id["carl"], Content: "Buy **now**"})
	warning := mod.In(id["chat"]).OnMessage("Warn author", message).Submit(bottest.Fields{"reason": "Adverts"}).Worked()
	number := regexp.MustCompile(`#(\d+)`).FindStringSubmatch(warning.Text())[1]
	mod.Run("cases void", args{"number": get(strconv.Atoi(number))(s.T), "reason": "A quote"}).Says("Voided")
}
