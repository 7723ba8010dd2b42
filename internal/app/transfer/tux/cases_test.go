package tux_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// day returns the start of a day of January 2020.
func day(n int) models.Unix { return models.At(time.Date(2020, 1, n, 0, 0, 0, 0, time.UTC)) }

// row adds a case to Tux's server 1, opened on a day and ending on another, or with 0 never.
func row(number int, kind string, user, opened, ends int) string {
	return fmt.Sprintf(`; INSERT INTO cases (case_number, case_type, case_user_id, created_at, case_expires_at)
		VALUES (%d, '%s', %d, DATE '2019-12-31' + %d, DATE '2019-12-31' + NULLIF(%d, 0))`, number, kind, user, opened, ends)
}

func set(change string, number int) string {
	return fmt.Sprintf("; UPDATE cases SET %s WHERE case_number = %d", change, number)
}

// act stores a case of rankgate's own, as a sanction does.
func (w *world) act(kind models.CaseKind, user permissions.ID, opened, ends models.Unix) {
	w.t.Helper()
	c := models.Case{GuildID: 1, Kind: kind, UserID: user, ModeratorID: 9, OpenedAt: opened, ExpiresAt: ends}
	w.check(w.Cases.OpenPending(w.t.Context(), &c, opened.Time()))
	w.check(w.Cases.Close(w.t.Context(), &c, models.CaseDone, opened.Time()))
}

func (w *world) stored() (cases []models.Case) {
	w.t.Helper()
	w.check(w.db.Read(w.t.Context()).Order("number").Find(&cases).Error)
	return cases
}

func (w *world) jobs(kind storage.JobKind) (jobs []storage.Job) {
	w.t.Helper()
	w.check(w.db.Read(w.t.Context()).Where("kind = ?", kind).Find(&jobs).Error)
	return jobs
}

// timers gives the day of each user's unban.
type timers map[permissions.ID]int

func (w *world) wantActive(wantTimers timers, want ...int64) {
	w.t.Helper()
	var got []int64
	for _, c := range w.stored() {
		if c.ActiveUntil != 0 {
			got = append(got, c.Number)
		}
	}
	gotTimers := timers{}
	for _, job := range w.jobs(storage.JobUnban) {
		gotTimers[job.TargetID] = job.DueAt.Time().Day()
	}
	if diff := cmp.Diff(want, got) + cmp.Diff(wantTimers, gotTimers, cmpopts.EquateEmpty()); diff != "" {
		w.t.Errorf("active cases and timers (-want +got):\n%s", diff)
	}
}

func TestCasesComeOverOnce(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, commands+"(1, 'cases', 2), (1, 'cases modify', 4)"+
			row(3, "TEMPBAN", 50, 1, 9)+row(5, "WARN", 51, 2, 9)+set("case_status = false", 5)+
			row(6, "JAIL", 52, 3, 0)+row(7, "JAIL", 53, 3, 0)+row(8, "UNJAIL", 53, 4, 0)+row(9, "WARN", 0, 4, 0))
		says := []string{
			"2 cases, 1 tempban timer", "will lift 1 tempban", `2 cases of type "JAIL"`, "1 case without a user",
			"1 jailed member", "\n    52\n  note", "there is no token",
		}
		w.DryRun = true
		w.run(says...)
		var servers int64
		w.check(w.db.Read(t.Context()).Model(&models.Guild{}).Count(&servers).Error)
		if servers != 0 {
			t.Error("a dry run stored the server")
		}

		w.DryRun = false
		w.run(says...)
		w.run("Changed 0 of 1")
		ban := models.Case{
			GuildID: 1, Number: 3, Kind: models.CaseBan, State: models.CaseDone, UserID: 50, ModeratorID: 7, ModeratorRank: 3,
			Reason: "spam", OpenedAt: day(1), ExpiresAt: day(9), ActiveUntil: 1 << 40, Source: caseinfo.FromTux, SourceID: 1,
		}
		warning := models.Case{
			GuildID: 1, Number: 5, Kind: models.CaseWarn, State: models.CaseDone, UserID: 51, ModeratorID: 7, ModeratorRank: 3,
			Reason: "spam", OpenedAt: day(2), Closure: caseinfo.Voided, Source: caseinfo.FromTux, SourceID: 2,
		}
		if diff := cmp.Diff([]models.Case{ban, warning}, w.stored()); diff != "" {
			t.Errorf("cases (-want +got):\n%s", diff)
		}
		w.wantActive(timers{50: 9}, 3)
		if posts := w.jobs(storage.JobCase); len(posts) > 0 {
			t.Errorf("cases are to be posted: %+v", posts)
		}
	})
}

func TestTakenNumbersGoAfterAllOthers(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, row(1, "WARN", 51, 1, 0)+row(2, "WARN", 52, 2, 0)+row(4, "WARN", 53, 3, 0)+
			row(4, "WARN", 54, 4, 0)+row(9, "WARN", 55, 5, 0)+set("case_number = NULL", 9))
		w.act(models.CaseWarn, 60, day(6), 0)
		w.act(models.CaseWarn, 61, day(6), 0)
		for _, w.DryRun = range []bool{true, false} {
			w.run("new numbers for 4 cases", "#1-2 are #5-6", "#4 is #7", "one without a number is #8")
		}
		w.run("Changed 0 of 1")
		got := map[int64]permissions.ID{}
		for _, c := range w.stored() {
			got[c.Number] = c.UserID
		}
		if diff := cmp.Diff(map[int64]permissions.ID{1: 60, 2: 61, 4: 53, 5: 51, 6: 52, 7: 54, 8: 55}, got); diff != "" {
			t.Errorf("users by case (-want +got):\n%s", diff)
		}
	})
}

func TestOnlyTheLastWordIsActive(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, row(11, "TEMPBAN", 50, 1, 9)+row(12, "BAN", 50, 2, 9)+
			row(13, "TEMPBAN", 51, 1, 9)+row(14, "UNBAN", 51, 2, 0)+
			row(15, "HACKBAN", 52, 1, 0)+row(16, "TEMPBAN", 52, 2, 9)+set("case_processed = true", 16)+
			row(17, "TEMPBAN", 53, 1, 9)+row(18, "BAN", 53, 2, 0)+set("case_status = false", 18)+
			row(19, "TIMEOUT", 53, 1, 9)+row(20, "TIMEOUT", 54, 1, 9)+row(21, "UNTIMEOUT", 54, 2, 0)+
			row(22, "TIMEOUT", 55, 1, 0)+row(23, "TEMPBAN", 55, 1, 0)+
			row(24, "TEMPBAN", 60, 2, 9)+row(25, "TEMPBAN", 61, 2, 9)+row(26, "TEMPBAN", 62, 2, 9)+
			row(27, "UNBAN", 63, 2, 0)+row(28, "TEMPBAN", 63, 3, 9)+row(29, "BAN", 64, 2, 0)+row(30, "TEMPBAN", 65, 2, 9))
		w.act(models.CaseBan, 60, day(1), 0)
		w.act(models.CaseUnban, 61, day(3), 0)
		w.act(models.CaseBan, 62, day(3), day(20))
		w.act(models.CaseBan, 63, day(1), 0)
		w.act(models.CaseBan, 64, day(1), day(20))
		seen := models.Case{GuildID: 1, Kind: models.CaseBan, UserID: 65, Source: caseinfo.FromDiscord, OpenedAt: day(2) + 1}
		w.check(w.Cases.Record(t.Context(), &seen, false, time.Now()))

		w.run("3 tempban timers", "(case #11) gets no timer: a later case in Tux", "(case #23) gets no timer: Tux has no end",
			"(case #24) gets no timer: rankgate's case #1 ", "(case #25) gets no timer: rankgate's case #2 ")
		w.run("Changed 0 of 1")
		w.wantActive(timers{53: 9, 62: 20, 63: 9, 65: 9}, 1, 3, 12, 17, 19, 23, 28, 29, 30)
	})
}

func TestASecondRunFollowsTuxAndBringsNoTimerBack(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, "")
		for n := 1; n <= 9; n++ {
			w.exec(row(n, "TEMPBAN", 50+n, 1, 9))
		}
		w.run("9 tempban timers")
		w.check(w.Cases.CancelTimer(t.Context(), w.stored()[0]))
		w.act(models.CaseUnban, 52, day(9), 0)
		w.exec(set("case_processed = true", 3) + set("case_status = false", 4) + set("case_expires_at = '2020-01-15'", 5) +
			row(10, "TEMPBAN", 56, 2, 12) + row(11, "BAN", 57, 2, 0) + row(12, "UNBAN", 58, 2, 0))
		for _, w.DryRun = range []bool{true, false} {
			w.run("3 cases, 1 tempban timer, 6 updated cases", "#10 is #13")
		}
		w.run("Changed 0 of 1")
		w.wantActive(timers{55: 15, 56: 12, 59: 9}, 5, 9, 11, 13)
		if c := w.stored()[3]; c.Closure != caseinfo.Voided {
			t.Errorf("a case that is no longer valid is %+v", c)
		}
	})
}

func TestOddRowsDoNotStopTheImport(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, row(1, "WARN", 50, 2, 0)+row(2, "TIMEOUT", 50, 3, 0)+row(3, "WARN", 50, 4, 0)+row(4, "WARN", 50, 5, 0)+
			set("case_reason = repeat('é', 2000)", 1)+set("case_type = NULL", 4)+
			set("created_at = NULL, case_expires_at = 'infinity', case_moderator_id = -1", 2)+
			set(`case_reason = E'a\x07ÿb'`, 3))
		// Tux's database then sends ÿ as a byte that is not UTF-8, as one without an encoding can.
		from, err := url.Parse(w.From)
		w.check(err)
		from.RawQuery += "&client_encoding=LATIN1"
		w.From = from.String()
		w.run("3 cases", "1 reason cut", "1 case had no date", `1 case of type ""`)
		cases := w.stored()
		if cases[0].Reason != strings.Repeat("\uFFFD", 999)+"…" || cases[2].Reason != "a\uFFFDb" {
			t.Errorf("the reasons are %q and %q", cases[0].Reason, cases[2].Reason)
		}
		if c := cases[1]; c.OpenedAt != day(2) || c.ActiveUntil != 0 || c.ModeratorRank != int(permissions.AboveAllRanks) {
			t.Errorf("the timeout is %+v", c)
		}
	})
}

func TestTheLogChannelFollowsTuxUntilItIsSetHere(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), usual+"; INSERT INTO guild_config VALUES (1, 70, 71, 72)")
	want := func(rule permissions.Rule, edits int64) {
		t.Helper()
		if p := w.policy(1); p.Rule(permissions.LogChannel{}.Key()) != rule || p.Version() != edits {
			t.Errorf("after %d edits the log channel is %v, want %v", p.Version(), p.Rule(permissions.LogChannel{}.Key()), rule)
		}
	}
	w.run("2 commands, the log channel", "skipped the report log channel 71", "skipped the jail role 72")
	want(permissions.LogChannel{Channel: 70}, 1)
	w.exec("UPDATE guild_config SET mod_log_id = NULL")
	w.run("removed the log channel")
	want(nil, 2)
	w.exec("UPDATE guild_config SET mod_log_id = 73")
	w.run("server 1: the log channel")
	want(permissions.LogChannel{Channel: 73}, 3)
	w.put(permissions.LogChannel{Channel: 80})
	w.run("73: it is set differently")
	want(permissions.LogChannel{Channel: 80}, 4)
}

func TestAMissingTableIsSkippedAndRemovesNothing(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), usual+"; INSERT INTO guild_config VALUES (1, 70)"+row(1, "TEMPBAN", 50, 1, 9))
	w.run()
	for _, table := range []string{"cases", "guild_config", "permission_commands", "permission_ranks", "permission_assignments"} {
		w.exec("DROP TABLE " + table)
		w.run("note: skipped the table "+table, "Changed 0 of 1")
	}
	w.wantActive(timers{50: 9}, 1)
}

// manyCases fills Tux with cases of several types, three to a user.
func manyCases(n int) string {
	return fmt.Sprintf(`INSERT INTO cases (case_number, case_type, case_user_id, case_expires_at)
		SELECT n, (ARRAY['WARN', 'TIMEOUT', 'BAN', 'UNBAN', 'TEMPBAN'])[n %% 5 + 1]::case_type_enum, 100 + n / 3, '2020-01-09'
		FROM generate_series(1, %d) n`, n)
}

func TestCasesBeyondOneBatch(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, manyCases(2500))
		w.act(models.CaseWarn, 60, day(1), 0)
		w.run("2500 cases", "#1 is #2501")
		w.run("Changed 0 of 1")
		if n := len(w.stored()); n != 2501 {
			t.Errorf("there are %d cases", n)
		}
	})
}

func BenchmarkImportOf100000Cases(b *testing.B) {
	for name, target := range map[string]func(testing.TB) string{"SQLite": dbtest.SQLite, "PostgreSQL": dbtest.Postgres} {
		b.Run(name, func(b *testing.B) {
			for range b.N {
				b.StopTimer()
				w := newWorld(b, target(b), manyCases(100_000))
				b.StartTimer()
				w.run("100000 cases")
			}
		})
	}
}
